using System.Globalization;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class CovarianceTests
{
    private static IEnumerable<GneitingModel> Families =>
        from spatial in Enum.GetValues<SpatialBlock>()
        from temporal in Enum.GetValues<TemporalBlock>()
        select new GneitingModel(spatial, temporal)
        {
            Nugget = 0.1,
            RangeKm = 40,
            Gamma = 0.8,
            Nu = 1.3,
            TimeDays = 12,
            Alpha = 0.9,
            B = temporal == TemporalBlock.Rational ? 0.3 : 2,
            Tau = 0.85,
            Beta = 0.7,
        };

    [Fact]
    public void Every_block_is_the_papers_formula_as_scipy_evaluates_it()
    {
        // The paper's own parameters, which multiply squared lags.
        string expected = Tool.Python(
            """
            from numpy import exp, log, sqrt
            from scipy.special import kv, gamma
            g, nu, al, h2, u2 = 0.8, 1.3, 0.9, 30**2, 16**2
            c, a = 40**(-2 * g), 12**(-2 * al)
            phis = [lambda t: exp(-c * t**g), lambda t: (sqrt(t) / 40)**nu * kv(nu, sqrt(t) / 40) / (2**(nu - 1) * gamma(nu)),
                    lambda t: (1 + c * t**g)**-nu, lambda t: 2**nu * (exp(sqrt(t) / 40) + exp(-sqrt(t) / 40))**-nu]
            psis = [a * u2**al + 1, log(a * u2**al + 2) / log(2), (a * u2**al + 0.3) / (0.3 * (a * u2**al + 1))]
            print(*(0.9 * 0.85 / psi * phi(h2 / psi**0.7) for phi in phis for psi in psis))
            """
        );

        Assert.Equal(
            expected.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            Families.Select(model => model.Correlation(30, 16)),
            (a, b) => Math.Abs(a - b) < 1e-12
        );
    }

    [Fact]
    public void Every_family_is_positive_definite()
    {
        var random = new Random(1);
        (double X, double Y, int Day)[] points =
        [
            .. Enumerable.Range(0, 50).Select(_ => (random.Between(0, 60), random.Between(0, 60), 4 * random.Next(5))),
        ];

        Assert.All(Families, model =>
            Assert.All(
                Matrix<double>
                    .Build.Dense(50, 50, (i, j) =>
                        (model with { Nugget = 0, Tau = 1 }).Correlation(
                            double.Hypot(points[i].X - points[j].X, points[i].Y - points[j].Y),
                            Math.Abs(points[i].Day - points[j].Day)
                        )
                    )
                    .Evd()
                    .EigenValues,
                value => Assert.True(value.Real > 0)
            )
        );
    }

    [Fact]
    public void A_fit_to_exact_correlations_returns_their_model()
    {
        Assert.All(Families, truth =>
        {
            GneitingFit fit = GneitingFit.Of(Exact(truth), new(truth.Spatial, truth.Temporal));

            Assert.InRange(fit.Misfit, 0, 1e-3);
            Assert.Equal(0.1, fit.Model.Nugget, 0.003);
            Assert.Equal(0.7, fit.Model.Beta, 0.02);
            Assert.Equal(40, fit.Model.RangeKm, 2.0);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    public void The_choice_finds_the_blocks_that_made_the_correlations(int family)
    {
        GneitingModel truth = Families.ElementAt(family),
            staged = GneitingFit.Staged(Exact(truth), Job.Quiet()).Model;

        Assert.Equal((truth.Spatial, truth.Temporal), (staged.Spatial, staged.Temporal));
    }

    [Fact]
    public void Known_parameters_are_recovered_from_a_simulated_field_with_gaps()
    {
        // Many independent runs of 6 images, drawn exactly from the paper's equation 28 with a nugget.
        const int Run = 6,
            Runs = 1500,
            StepDays = 8;
        Sea sea = Fields.Water(11, 11);
        var random = new SplitMix(2);
        int size = Run * sea.Cells;
        Matrix<double> covariance = Matrix<double>.Build.Dense(size, size, (i, j) =>
        {
            int a = i % sea.Cells;
            int b = j % sea.Cells;
            double days = StepDays * Math.Abs((i / sea.Cells) - (j / sea.Cells));
            double km = double.Hypot(sea.EastKm[a] - sea.EastKm[b], sea.NorthKm[a] - sea.NorthKm[b]),
                psi = Math.Pow(days / 15, 2 * 0.8) + 1;
            return 0.04
                * (
                    i == j
                        ? 1
                        : (1 - 0.15)
                            * (days == 0 ? 1 : 0.8)
                            / psi
                            * Math.Exp(-Math.Pow(km / 14, 2 * 0.7) / Math.Pow(psi, 0.6 * 0.7))
                );
        });
        var root = new Dense<float>(
            [.. covariance.Cholesky().Factor.ToRowMajorArray().Select(value => (float)value)],
            size,
            size
        );
        var white = new Dense<float>(
            [.. Enumerable.Range(0, Runs * size).Select(_ => (float)random.NextGaussian())],
            Runs,
            size
        );
        float[] values =
        [
            .. MatrixProduct
                .Of(white, root, Transpose.Right)
                .Span.ToArray()
                .Select(value => random.Next(5) == 0 ? float.NaN : value),
        ];
        double[] days =
        [
            .. Enumerable.Range(0, Run * Runs).Select(image => (double)StepDays * ((image % Run) + (image / Run * 20))),
        ];

        var empirical = EmpiricalCovariance.Of(
            new(sea, days, new(values, days.Length, sea.Cells)),
            5,
            Job.Quiet(),
            pairs: 5000
        );
        GneitingModel fit = GneitingFit.Of(empirical, new(SpatialBlock.Exponential, TemporalBlock.Power)).Model;

        Assert.Equal(0.04, fit.Variance, 0.001);
        Assert.Equal(0.15, fit.Nugget, 0.02);
        Assert.Equal(14, fit.RangeKm, 0.7);
        Assert.Equal(0.7, fit.Gamma, 0.04);
        Assert.Equal(15, fit.TimeDays, 2.0);
        Assert.Equal(0.8, fit.Alpha, 0.08);
        Assert.Equal(0.8, fit.Tau, 0.05);
        Assert.Equal(0.6, fit.Beta, 0.1);
    }

    [Fact]
    public void Lags_count_time_and_not_images_where_dates_are_missing()
    {
        SeaSeries whole = Fields.Series(Fields.Water(2, 2), 60, 1, (image, _) => image % 2 == 0 ? 3 : -3);

        var empirical = EmpiricalCovariance.Of(
            whole.Select(Enumerable.Range(0, 60).Where(image => image % 7 != 3)),
            3,
            Job.Quiet()
        );

        Assert.Equal(9, empirical.Variance, 1e-9);
        Assert.Equal([0, 1, 2, 3], empirical.Points.Select(point => point.Lag).Distinct());
        Assert.All(empirical.Points, point => Assert.Equal(point.Lag % 2 == 0 ? 1 : -1, point.Correlation, 1e-6));
    }

    private static EmpiricalCovariance Exact(GneitingModel truth) =>
        new(
            1,
            8,
            [
                .. from lag in Enumerable.Range(0, 7)
                from km in (double[])[0, 4, 7, 12, 20, 30, 45, 70, 100, 150, 220]
                where km + lag > 0
                select new LagPoint(km, lag, truth.Correlation(km, 8 * lag), 1000),
            ]
        );
}
