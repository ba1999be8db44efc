using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Numerics.Geography;
using MathNet.Numerics.LinearAlgebra;
using static ChlEdge.Ground.Tests.Science.Calibration.MadeSea;

namespace ChlEdge.Ground.Tests.Science.Calibration;

public sealed class MergeTests
{
    [Fact]
    public void The_merge_and_its_uncertainty_equal_simple_kriging_in_gstat()
    {
        var random = new Random(1);
        Archive archive = Monthly(1, 22, 20, (_, x, y) =>
            x + y < 4
                ? double.NaN
                : double.Exp10((0.2 * Math.Sin(x / 1.5) * Math.Cos(y / 2.0)) + (0.04 * random.Gaussian()))
        );
        Matchups matchups = archive.With(
            Enumerable.Range(0, 130).Select(_ => (0, random.Next(22), random.Next(20), random.Between(0.5, 2)))
        );
        Sea sea = matchups.Scenes.Sea;
        MergeResult[] merges =
        [
            .. Enum.GetValues<CorrelationShape>()
                .Select(shape =>
                    Merge(
                        matchups,
                        new()
                        {
                            Shape = shape,
                            IsPlain = true,
                            SensorSd = 0.03,
                        }
                    )
                ),
            Merge(matchups, new()),
        ];

        string Krige(MergeResult merged)
        {
            CovarianceCurve curve = merged.Fit!.Curve;
            ImageErrorModel model = merged.Model;
            double scale = model.FieldScale * model.FieldScale;
            return $"""
                model <- vgm({scale * curve.Sill}, "{curve.Shape.ToString()[..3]}", {curve.RangeKm}, nugget = {scale
                    * curve.Jump}, Err = {model.SensorSd * model.SensorSd})
                if ({model.BiasSd} > 0) model <- vgm({model.BiasSd
                    * model.BiasSd}, "Gau", {model.BiasRangeKm}, add.to = model)
                result <- krige(z ~ 1, ~ x + y, points, cells, model, beta = 0, debug.level = 0)
                cat(sprintf("%.12g", c(result$var1.pred, sqrt(result$var1.var))), "")

                """;
        }

        double[] gstat = R(
            $"""
            suppressMessages(library(gstat))
            cells <- read.table(col.names = c("x", "y"), text = "{string.Join(
                '\n',
                Enumerable.Range(0, sea.Cells).Select(cell => $"{sea.EastKm[cell]} {sea.NorthKm[cell]}")
            )}")
            points <- read.table(col.names = c("x", "y", "z"), text = "{string.Join(
                '\n',
                matchups.Pairs.Select(pair => $"{sea.EastKm[pair.Cell]} {sea.NorthKm[pair.Cell]} {pair.Difference}")
            )}")
            {string.Concat(merges.Select(Krige))}
            """
        );

        Near(
            gstat,
            merges
                .SelectMany(merged =>
                    merged
                        .Correction.Fields[0]
                        .Select((value, cell) => value - matchups.Scenes.Series.Values[0, cell])
                        .Concat(merged.Sd[0])
                )
                .Wide(),
            2e-6
        );
    }

    [Fact]
    public void With_a_series_the_merge_is_equations_11_and_12_on_the_full_matrix()
    {
        Matchups matchups = Lively().With([(40, 3, 4, 2.0), (40, 12, 9, 0.7), (40, 8, 1, 1.3)]);

        MergeResult merged = Merge(matchups, new() { IsPlain = true, SensorSd = 0.05 });

        int cells = matchups.Scenes.Sea.Cells;
        Matrix<double> c = Matrix<double>.Build.Dense(cells, cells, merged.Field.Between),
            h = Matrix<double>.Build.Dense(3, cells, (i, cell) => matchups.Pairs[i].Cell == cell ? 1 : 0);
        Matrix<double> gain =
            c * h.Transpose() * ((h * c * h.Transpose()) + Matrix<double>.Build.DenseDiagonal(3, 0.0025)).Inverse();
        Vector<double> before = Vector<double>.Build.Dense(cells, cell => matchups.Scenes.Series.Values[40, cell]),
            y = Vector<double>.Build.Dense(3, i => matchups.Pairs[i].InSitu);
        Assert.Equal(CovarianceSource.Series, merged.Covariance.Source);
        Near(before + (gain * (y - (h * before))), merged.Correction.Fields.Single().Wide(), 1e-5);
        Near((c - (gain * h * c)).Diagonal().PointwiseSqrt(), merged.Sd[0].Wide(), 1e-5);
    }

    [Fact]
    public void A_series_sensor_noise_is_found_and_kept_out_of_its_covariance()
    {
        CovarianceSummary Fit(double noiseSd) =>
            CovarianceSummary.Of(
                SeriesCovariance.AboutCycle(Scenes.Of(Lively(noiseSd: noiseSd)).Series, out _).For(null),
                CovarianceSource.Series
            );

        CovarianceSummary quiet = Fit(0.01);
        CovarianceSummary noisy = Fit(0.15);

        // Noise that stayed in would take the sd from about 0.15 to 0.21 or more.
        Assert.InRange(noisy.NoiseSd, 0.13, 0.18);
        Assert.InRange(noisy.Sd / quiet.Sd, 0.75, 1.25);
    }

    [Fact]
    public void The_lags_by_FFT_equal_the_mean_product_over_every_pair_of_clear_pixels()
    {
        var random = new Random(2);
        Archive archive = Monthly(
            1,
            17,
            12,
            (_, _, _) => random.Next(5) == 0 ? double.NaN : random.Gaussian(),
            Sst,
            south: 40
        );
        GeoGrid grid = archive.Grid;
        float[] image = archive.Images[0].Values;
        double widthKm = grid.PixelWidthKm(5.5);
        int[] clear = [.. Enumerable.Range(0, image.Length).Where(pixel => !float.IsNaN(image[pixel]))];

        Lag[] lags = LagCovariance.Of(grid, [image]);

        double[][] bins =
        [
            .. from a in clear
            from b in clear
            let bin = Math.Round(
                double.Hypot((a % 17) - (b % 17), ((a / 17) - (b / 17)) * grid.PixelHeightKm / widthKm)
            )
            where bin <= 8
            group (double)image[a] * image[b] by bin into products
            orderby products.Key
            select products.ToArray(),
        ];
        Near(bins.Select(products => products.Average()), lags.Select(lag => lag.Covariance), 1e-9);
        Assert.Equal(bins.Select(products => (double)products.Length), lags.Select(lag => lag.Pairs));
    }

    [Theory]
    [InlineData(nameof(CorrelationShape.Exponential))]
    [InlineData(nameof(CorrelationShape.Gaussian))]
    [InlineData(nameof(CorrelationShape.Spherical))]
    public void The_fit_finds_the_shape_range_sill_and_jump_of_a_known_curve(string shape)
    {
        double Curve(double h) =>
            shape switch
            {
                "Exponential" => Math.Exp(-h),
                "Gaussian" => Math.Exp(-h * h),
                _ => h < 1 ? 1 - (1.5 * h) + (0.5 * h * h * h) : 0,
            };

        var fitted = CovarianceCurve.Fit(
            [.. Enumerable.Range(0, 30).Select(km => new Lag(km, (2 * Curve(km / 9.0)) + (km == 0 ? 0.5 : 0), 1000))],
            null,
            pixelKm: 1
        );

        Assert.Equal(shape, fitted.Shape.ToString());
        Near([1, 1, 1], [fitted.RangeKm / 9, fitted.Sill / 2, fitted.Jump / 0.5], 0.03);
    }

    [Fact]
    public void Diffusion_keeps_a_front_sharp_and_leaves_the_Gaussian_noise()
    {
        var random = new Random(3);
        static double Truth(int pixel) => pixel % 50 < 25 ? 18 : 21;
        Archive archive = Monthly(
            1,
            50,
            50,
            (_, x, y) => x + y < 9 ? double.NaN : Truth(x) + (0.1 * random.Gaussian()),
            Sst
        );
        float[] image = archive.Images[0].Values;

        var mean = FrontPreservingMean.Fit(archive.Grid, image);

        double[] residual = [.. image.Zip(mean.Pixels, (seen, smooth) => (double)seen - smooth).Where(double.IsFinite)];
        var moments = new MathNet.Numerics.Statistics.DescriptiveStatistics(residual);
        Near(image.Select((value, pixel) => float.IsNaN(value) ? double.NaN : Truth(pixel)), mean.Pixels.Wide(), 0.15);
        Assert.Equal(0, moments.Mean, 1e-5);
        Near([0, 0], [moments.Skewness, moments.Kurtosis], 0.2);
        Near([moments.Skewness, moments.Kurtosis + 3], [mean.Skewness, mean.Kurtosis], 0.02);
    }

    [Fact]
    public void The_stated_uncertainty_covers_about_95_percent_of_the_truth()
    {
        var random = new Random(4);
        double[] truth = [.. Enumerable.Range(0, 1600).Select(pixel => 0.3 * Math.Sin(pixel / 40 / 8.0))];
        Archive archive = Monthly(1, 40, 40, (_, x, y) =>
            double.Exp10(truth[(y * 40) + x] + (0.2 * Math.Cos(x / 12.0)) + (0.06 * random.Gaussian()))
        );
        Matchups matchups = archive.With(
            Enumerable
                .Range(0, 150)
                .Select(_ => random.Next(1600))
                .Select(pixel => (0, pixel % 40, pixel / 40, double.Exp10(truth[pixel] + (0.03 * random.Gaussian()))))
        );

        MergeResult merged = Merge(matchups, new() { SensorSd = 0.03 });

        Assert.InRange(
            truth
                .Where((value, cell) => Math.Abs(merged.Correction.Fields[0][cell] - value) < 1.96 * merged.Sd[0][cell])
                .Count() / 1600.0,
            0.9,
            0.99
        );
    }

    private static MergeResult Merge(Matchups matchups, MergeSettings settings) =>
        Merger.Merge(matchups, settings, Job.Quiet());
}
