using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class ModeTests
{
    /// <summary>Three cosines whose amplitudes have standard deviations of 0.8, 0.4 and 0.2, under white noise of 0.05.</summary>
    private static SeaSeries Planted(int images)
    {
        var random = new Random(1);
        double[,] amplitudes = Matrix<double>
            .Build.Dense(images, 3, (_, mode) => 0.8 / (1 << mode) * random.Gaussian())
            .ToArray();
        return Fields.Series(Fields.Water(10, 60), images, 30, (image, cell) =>
            Enumerable.Range(0, 3).Sum(mode => amplitudes[image, mode] * double.CosPi(mode * ((cell % 60) + 0.5) / 60))
            + (0.05 * random.Gaussian())
        );
    }

    [Fact]
    public void Leading_modes_are_the_singular_vectors()
    {
        SeaSeries series = Planted(30);
        Matrix<double> data = series.Values.Matrix(),
            exact = data.TransposeAndMultiply(data).Svd().U;

        Matrix<double> overlaps = LeadingModes.InTime(series.Values, 3).Matrix() * exact;

        Assert.All(Enumerable.Range(0, 3), mode => Assert.Equal(1, Math.Abs(overlaps[mode, mode]), 1e-3));
    }

    [Fact]
    public void A_row_that_depends_on_the_others_becomes_zero()
    {
        var rows = new Dense<float>([3e20f, 4e20f, 0, 6, 8, 0, 1, 1, 1], 3, 3);

        LeadingModes.Orthonormalise(rows);

        Matrix<double> products = rows.Matrix().TransposeAndMultiply(rows.Matrix());
        Assert.InRange((products - Matrix<double>.Build.DenseOfDiagonalArray([1, 0, 1])).FrobeniusNorm(), 0, 1e-6);
    }

    [Fact]
    public void Eofs_find_planted_modes_and_the_noise_under_them()
    {
        SeaSeries series = Planted(200);

        double noise = Eofs.NoiseVariance(series);
        var eofs = Eofs.Fit(series, series.Values, [.. series.Days.Select(_ => 1.0)], 3, noise);

        Assert.Equal(0.05 * 0.05, noise, 6e-4);
        Assert.Equal(0.8, eofs.Modes[0].ToArray().Rms(), 0.1);
        Assert.Equal(0.4 / Math.Sqrt(2), eofs.Modes[1].ToArray().Rms(), 0.04);
        Assert.Equal(0.05, eofs.ResidualSd.Average(), 0.002);
    }

    [Theory]
    [InlineData(12, 1e-3)]
    [InlineData(40, 0.01)]
    public void A_covariance_projected_on_modes_is_the_dense_product(int side, double tolerance)
    {
        Sea sea = Fields.Water(side, side);
        Dense<float> modes = Fields
            .Series(sea, 3, 1, (mode, cell) => double.CosPi(mode * (sea.PointOf(cell).X + 0.5) / side))
            .Values;
        var model = new GneitingModel(SpatialBlock.Exponential, TemporalBlock.Power) { RangeKm = 50, TimeDays = 10 };
        Matrix<double> dense = Matrix<double>.Build.Dense(sea.Cells, sea.Cells, (i, j) =>
            0.5 * Math.Exp(-double.Hypot(sea.EastKm[i] - sea.EastKm[j], sea.NorthKm[i] - sea.NorthKm[j]) / 50)
        );
        Matrix<double> expected = modes.Matrix() * dense * modes.Matrix().Transpose();

        Matrix<double> projected = new ModeCovariance(sea, modes).At(model, 10).Matrix();

        Assert.All(Enumerable.Range(0, 3), mode =>
            Assert.InRange((projected - expected).Row(mode).L2Norm() / expected[mode, mode], 0, tolerance)
        );
    }

    [Fact]
    public void Large_patterns_outlast_small_ones_only_where_space_and_time_interact()
    {
        Sea sea = Fields.Water(15, 15);
        Dense<float> modes = Fields
            .Series(sea, 2, 1, (mode, cell) => double.CosPi(3 * mode * (sea.PointOf(cell).X + 0.5) / 15))
            .Values;
        var separable = new GneitingModel(SpatialBlock.Exponential, TemporalBlock.Power)
        {
            RangeKm = 30,
            TimeDays = 30,
        };

        AnomalyPersistence alike = AnomalyPersistence.Of(sea, modes, separable, 30),
            graded = AnomalyPersistence.Of(sea, modes, separable with { Beta = 1 }, 30);

        Assert.All(alike.ModeDays.Append(alike.ResidualDays), days => Assert.Equal(30 / Math.Log(2), days, 0.01));
        Assert.True(graded.ModeDays[0] > alike.ModeDays[0] && graded.ModeDays[1] < alike.ModeDays[1]);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(30)]
    public void Nothing_decays_faster_than_one_step_of_the_archive(int stepDays)
    {
        Sea sea = Fields.Water(15, 15);
        Dense<float> modes = Fields
            .Series(sea, 2, 1, (mode, cell) => double.CosPi(3 * mode * (sea.PointOf(cell).X + 0.5) / 15))
            .Values;
        var fleeting = new GneitingModel(SpatialBlock.Exponential, TemporalBlock.Power)
        {
            RangeKm = 30,
            TimeDays = 0.1,
        };

        AnomalyPersistence persistence = AnomalyPersistence.Of(sea, modes, fleeting, stepDays);

        Assert.All(persistence.ModeDays.Append(persistence.ResidualDays), days => Assert.Equal(stepDays, days, 1e-9));
    }

    [Fact]
    public void A_prior_has_the_seas_forecast_variance_and_decay_and_an_outlook_every_thirty_days()
    {
        var sea = new SyntheticSea(Images: 145) { NoiseSd = 0.01 };
        (Archive archive, SeaSeries truth) = sea.Make();

        Prior prior = PriorBuilder.Build(archive, sea.TimeOf(144), 100, NullLogger.Instance);

        // Each step keeps 0.7 of an anomaly whose standard deviation is 0.2.
        double variance =
            prior.Modes.Sum(mode => Math.Pow(mode.Log10.ToArray().Rms(), 2))
            + Math.Pow(prior.Residual.SdLog10.ToArray().Rms(), 2);
        Assert.Equal(0.2 * Math.Sqrt(1 - 0.49), Math.Sqrt(variance), 0.03);
        Assert.Equal(0.7, Math.Exp(-30.4 / prior.Modes[0].DecayDays), 0.12);
        float[] last =
        [
            .. truth.Values[143].ToArray().Select(value => value - (float)SyntheticSea.Season(truth.Days[143])),
        ];
        Expectation next = prior.At(archive.Images[144].Time);
        Assert.InRange(
            last.Select(
                    (anomaly, cell) =>
                        (float)(next.Log10(cell) - SyntheticSea.Season(truth.Days[144]) - (0.7 * anomaly))
                )
                .Rms(),
            0,
            0.4 * last.Rms()
        );
        Outlook[] valid = [.. prior.Outlooks.Where(outlook => outlook.Time <= prior.ValidUntil)];
        Assert.Equal((prior.ValidFrom, prior.ValidUntil), (valid[0].Time, valid[^1].Time));
        Assert.All(valid.Zip(valid.Skip(1)), pair =>
            Assert.InRange((pair.Second.Time - pair.First.Time).TotalDays, 1, 30)
        );
    }
}
