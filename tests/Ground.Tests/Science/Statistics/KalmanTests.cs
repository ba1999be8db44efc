using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class KalmanTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_filter_forecasts_as_conditioning_on_all_earlier_images_does(int order)
    {
        // With no more images than its order, or a covariance that is Markov, the filter is exact.
        const int Modes = 3,
            Cells = 12,
            Images = 3;
        const double Noise = 0.3;
        var random = new Random(order);
        Matrix<double> basis = Gaussian(Cells, Modes).QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Thin).Q,
            fast = Gaussian(Modes, Modes),
            slow = Gaussian(Modes, Modes);
        Matrix<double>[] lagged =
        [
            .. Enumerable
                .Range(0, Images + 1)
                .Select(lag =>
                    (Math.Pow(0.4, lag) * fast.TransposeAndMultiply(fast))
                    + (Math.Pow(order == 1 ? 0.4 : 0.9, lag) * slow.TransposeAndMultiply(slow))
                ),
        ];
        (int Image, int Cell, double Value)[] seen =
        [
            .. from image in Enumerable.Range(0, Images)
            from cell in Enumerable.Range(0, Cells)
            where cell >= 5 * image
            select (image, cell, random.Gaussian()),
        ];
        var loadings = new Dense<float>([.. basis.ToRowMajorArray().Select(value => (float)value)], Cells, Modes);
        var filter = new ModeFilter(ModeDynamics.From([.. lagged.Take(order + 1).Select(Fields.Dense)]), Noise);

        foreach (int image in Enumerable.Range(0, Images))
        {
            filter.Assimilate(
                ModeObservation.Of(
                    loadings,
                    [
                        .. Enumerable.Repeat(float.NaN, 5 * image),
                        .. seen.Where(one => one.Image == image).Select(one => (float)one.Value),
                    ]
                )
            );
            filter.Advance();
        }

        Matrix<double> among = Matrix<double>.Build.Dense(seen.Length, seen.Length, (i, j) =>
            (basis.Row(seen[i].Cell) * lagged[Math.Abs(seen[i].Image - seen[j].Image)] * basis.Row(seen[j].Cell))
            + (i == j ? Noise : 0)
        );
        Matrix<double> ahead = Matrix<double>.Build.DenseOfColumnVectors(
            seen.Select(one => lagged[Images - one.Image] * basis.Row(one.Cell))
        );
        Vector<double> expected =
            ahead * among.Solve(Vector<double>.Build.DenseOfEnumerable(seen.Select(one => one.Value)));
        Assert.Equal(expected, filter.Amplitudes.ToArray(), (a, b) => Math.Abs(a - b) < 2e-3);

        Matrix<double> Gaussian(int rows, int columns) =>
            Matrix<double>.Build.Dense(rows, columns, (_, _) => random.Gaussian());
    }

    [Fact]
    public void Dynamics_are_the_Yule_Walker_solution()
    {
        // The autocovariances of x = 0.5 x' + 0.3 x'' + noise, at unit variance.
        const double First = 0.5 / (1 - 0.3),
            Second = (0.5 * First) + 0.3;
        Dense<double>[] lagged = [new([1], 1, 1), new([First], 1, 1), new([Second], 1, 1)];

        ModeDynamics white = ModeDynamics.From(lagged[..2]),
            coloured = ModeDynamics.From(lagged);

        Assert.Equal(First, white.Transition[0, 0], 12);
        Assert.Equal(1 - (First * First), white.Noise[0, 0], 12);
        Assert.Equal([0.5, 0.3], coloured.Transition[0].ToArray(), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(1 - (0.5 * First) - (0.3 * Second), coloured.Noise[0, 0], 12);
    }

    [Fact]
    public void Coloured_noise_forecasts_better_where_a_slow_drift_lies_under_fast_weather()
    {
        SeaSeries fast =
                new SyntheticSea(8, 10, 400) { Persistence = 0, StepDays = 8 }
                    .Make()
                    .Truth,
            slow =
                new SyntheticSea(8, 10, 400)
                {
                    Persistence = 0.95,
                    StepDays = 8,
                    Seed = 2,
                }
                    .Make()
                    .Truth;
        SeaSeries series = Fields.Series(fast.Sea, 400, 8, (image, cell) =>
            fast.Values[image, cell] + slow.Values[image, cell]
        ) with
        {
            Days = fast.Days,
        };
        AnomalyHistory history = AnomalyHistory.Of(series, 250, 400, Job.Quiet()).History;
        GneitingModel correlation = history.FitCorrelation(null, Job.Quiet());

        Assert.InRange(Error(noiseOrder: 3), 0.19, 0.98 * Error(noiseOrder: 0));

        double Error(int noiseOrder)
        {
            Dense<float> forecasts = ReducedKalman.Predict(history, correlation, 12, noiseOrder, Job.Quiet());
            return series
                .All()
                .Where(place => place.Image >= 250)
                .Select(place => forecasts[place.Image, place.Cell] - history.Anomalies.At(place))
                .Rms();
        }
    }
}
