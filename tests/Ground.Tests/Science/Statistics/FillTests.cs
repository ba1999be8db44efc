using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Filling;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class FillTests
{
    [Fact]
    public void Kriging_beats_DINEOF_keeps_what_was_seen_and_gives_honest_intervals()
    {
        (Archive archive, SeaSeries truth) = new SyntheticSea(26, 30, 60).Make();
        var series = SeaSeries.From(archive);
        (int, int)[] gaps = [.. series.All().Where(place => float.IsNaN(series.At(place)))];

        FillResult kriged = GapFill.Run(series, new(), Job.Quiet()),
            dineof = GapFill.Run(series, new(FillMethod.Dineof), Job.Quiet());

        Assert.InRange(Error(dineof), 0, 0.2);
        Assert.InRange(Error(kriged), 0.02, 0.7 * Error(dineof));
        Assert.InRange(kriged.Rmse!.Value / Error(kriged), 0.6, 1.5);
        Assert.InRange(Fields.Coverage(kriged.Fields, truth, gaps), 0.9, 0.985);
        Assert.All(series.All().Except(gaps), place =>
            Assert.True(
                series.At(place) == kriged.Fields.Mean.At(place) && series.At(place) == dineof.Fields.Mean.At(place)
            )
        );

        double Error(FillResult fill) => gaps.Select(place => fill.Fields.Mean.At(place) - truth.At(place)).Rms();
    }

    [Theory]
    [InlineData("Kriging")]
    [InlineData("Dineof")]
    public void A_value_that_was_seen_has_the_pixel_noise_for_its_sd_even_on_a_steep_slope(string method) =>
        Seeded.Check(1, random =>
        {
            double[] slopes = [.. Enumerable.Range(0, 60).Select(_ => Normal.Sample(random, 0, 0.05))];
            SeaSeries series = Fields.Series(Fields.Water(21, 21), 60, 30, (image, cell) =>
                (slopes[image] * ((cell % 21) - 10)) + Normal.Sample(random, 0, 0.02)
            );

            FillResult fill = GapFill.Run(series, new(Enum.Parse<FillMethod>(method)), Job.Quiet());

            // White noise less its own Gaussian blur of one pixel keeps 1 - 2 / (2 pi) + 1 / (4 pi) of its variance.
            Assert.Equal(0.02 * Math.Sqrt(1 - (0.75 / Math.PI)), fill.Fields.Sd[0, (10 * 21) + 10], 0.003);
        });

    [Fact]
    public void An_image_of_nothing_but_cloud_is_told_by_its_neighbours_in_time()
    {
        (_, SeaSeries truth) = new SyntheticSea(Images: 120) { Persistence = 0.9 }.Make();
        SeaSeries series = Fields.Series(truth.Sea, truth.Count, 1, (image, cell) =>
            image % 8 == 3 ? double.NaN : truth.Values[image, cell]
        ) with
        {
            Days = truth.Days,
        };

        SeaSeries filled = GapFill.Filled(series, Job.Quiet());

        // The best possible is 0.2 sqrt((1 - 0.81) / (1 + 0.81)) = 0.065, and the season alone gives 0.2.
        Assert.InRange(
            series.All().Where(place => place.Image % 8 == 3).Select(place => filled.At(place) - truth.At(place)).Rms(),
            0.055,
            0.095
        );
    }

    [Fact]
    public void A_patch_is_dense_simple_kriging()
    {
        var series = SeaSeries.From(
            new SyntheticSea(Images: 24) { Cloud = 0 }
                .Make()
                .Archive
        );
        Sea sea = series.Sea;
        var model = new FillModel(series, Job.Quiet());
        var shape = new FillShape(10, 1, 0.5f, 20, 1);
        ImagePrior prior = model.For(5, new(sea.Cells, model.Patterns));
        int[] cells = [.. Enumerable.Range(0, 43).Select(i => i * 37 % sea.Cells)];
        float[] mean = new float[13],
            variance = new float[13];
        var patch = new KrigingPatch(13, model.Patterns);

        patch.Load(sea, model, prior, series.Values[5], cells, 30);
        patch.Predict(shape, mean, variance);

        Matrix<double> patterns = prior.Patterns.Matrix(),
            covariance = Matrix<double>.Build.Dense(43, 43, (i, j) => Covariance(cells[i], cells[j]));
        Matrix<double> gain = covariance.SubMatrix(30, 13, 0, 30) * covariance.SubMatrix(0, 30, 0, 30).Inverse();
        Vector<double> expected =
            gain * Vector<double>.Build.Dense(30, i => series.Values[5, cells[i]] - prior.Expected[cells[i]]);
        Vector<double> left = (
            covariance.SubMatrix(30, 13, 30, 13) - (gain * covariance.SubMatrix(0, 30, 30, 13))
        ).Diagonal();
        Assert.All(Enumerable.Range(0, 13), i =>
            Assert.Equal(prior.Expected[cells[30 + i]] + expected[i], mean[i], 5e-4)
        );
        Assert.All(Enumerable.Range(0, 13), i => Assert.Equal(left[i] / left[0], variance[i] / variance[0], 0.01));

        double Covariance(int a, int b)
        {
            double pixels =
                double.Hypot(sea.EastKm[a] - sea.EastKm[b], sea.NorthKm[a] - sea.NorthKm[b]) / sea.Grid.PixelKm;
            return (model.Sd[a] * model.Sd[b] / Math.Pow(1 + ((double.Hypot(pixels, 1) - 1) / 10), 2))
                + (0.5 * patterns.Row(a).DotProduct(patterns.Row(b)) / (1 + (pixels / 20)))
                + (a == b ? model.NoiseSd[a] * model.NoiseSd[a] : 0);
        }
    }

    [Fact]
    public void Patches_cover_every_gap_with_a_total_weight_of_one_and_lean_on_seen_cells() =>
        Seeded.Check(15, random =>
        {
            GeoGrid grid = Fields.Water(random.Next(1, 30), random.Next(1, 30)).Grid;
            var sea = new Sea(
                grid,
                [.. Enumerable.Range(0, grid.Pixels).Select(pixel => pixel == 0 || random.Next(5) > 0)]
            );
            float[] image =
                [.. Enumerable.Range(0, sea.Cells).Select(cell => cell == 0 || random.Next(9) == 0 ? 1 : float.NaN)],
                weights = new float[sea.Cells];
            var layout = new PatchLayout(sea);

            layout.Load(image);
            for (int patch = 0; patch < layout.Count; patch++)
            {
                int[] cells = layout.Cells(patch, image, out int supports).ToArray();
                Array.ForEach(cells[supports..], cell => weights[cell] += layout.Weight(patch, cell));
                Assert.True(cells.Length == 0 || supports > 0);
                Assert.Distinct(cells);
                Assert.All(cells[..supports], cell => Assert.Equal(1, image[cell]));
            }

            Assert.All(image.Zip(weights), cell => Assert.Equal(float.IsNaN(cell.First) ? 1 : 0, cell.Second, 1e-5));
        });

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void DINEOF_settles_where_the_iteration_with_a_full_decomposition_does(int passes)
    {
        var random = new Random(3);
        SeaSeries series = Fields.Series(Fields.Water(10, 30), 20, 7, (image, cell) =>
            random.Next(5) == 0
                ? double.NaN
                : (Math.Sin(image / 3.0) * Math.Cos(cell / 40.0))
                    + (0.5 * Math.Cos(image) * Math.Sin(cell / 9.0))
                    + (0.1 * random.Gaussian())
        );
        Matrix<double> gappy = series.Values.Matrix(),
            exact = gappy.Map(value => double.IsNaN(value) ? 0 : value);
        Matrix<double> difference = Matrix<double>.Build.Dense(19, 20, (i, j) => j == i ? -1
            : j == i + 1 ? 1
            : 0);
        Matrix<double> filter = (
            Matrix<double>.Build.DenseIdentity(20) - (0.005 * difference.TransposeThisAndMultiply(difference))
        ).Power(passes);
        var dineof = new Dineof(series, passes);

        dineof.Grow(2);
        for (int iteration = 0; iteration < 40; iteration++)
        {
            dineof.Iterate();
            Matrix<double> modes = (filter * exact.TransposeAndMultiply(exact) * filter).Svd().U.SubMatrix(0, 20, 0, 2);
            exact = (modes * modes.TransposeThisAndMultiply(exact)).MapIndexed(
                (i, j, value) => double.IsNaN(gappy[i, j]) ? value : gappy[i, j],
                Zeros.Include
            );
        }

        Assert.InRange((dineof.Filled.Matrix() - exact).Enumerate().Max(Math.Abs), 0, 1e-4);
    }

    [Fact]
    public void Cross_validation_finds_the_rank_of_a_noisy_series()
    {
        var random = new Random(4);
        Matrix<double> signal =
            Matrix<double>.Build.Dense(60, 5, (_, _) => random.Gaussian())
            * Matrix<double>.Build.Dense(5, 200, (_, _) => random.Gaussian());
        SeaSeries series = Fields.Series(Fields.Water(10, 20), 60, 7, (image, cell) =>
            (cell + (37 * image)) % 200 < 40 ? double.NaN : signal[image, cell] + (0.5 * random.Gaussian())
        );

        FillResult fill = GapFill.Run(series, new(FillMethod.Dineof), Job.Quiet());

        // Centring on means that have gaps adds one pattern, constant in time, to the five.
        Assert.Equal(6, fill.Modes);
        Assert.Equal(0.5, fill.Rmse!.Value, 0.08);
        Assert.Equal([1, 3, 10, 30, 100], fill.Trials.Select(trial => trial.Passes).Distinct());
    }

    [Fact]
    public void The_trial_hides_three_percent_or_a_little_more_under_the_clouds_of_other_images()
    {
        var series = SeaSeries.From(new SyntheticSea(Images: 300).Make().Archive);

        var trial = CloudTrial.Of(series);

        int hidden = GapKernels.Seen(series.Values.Span) - GapKernels.Seen(trial.Shown.Values.Span);
        Assert.Equal(hidden, trial.Hidden.Sum(cloud => cloud.Cells.Length));
        Assert.InRange((double)hidden / GapKernels.Seen(series.Values.Span), 0.03, 0.04);
        Assert.All(trial.Hidden, cloud =>
            Assert.Contains(Enumerable.Range(0, series.Count), donor =>
                cloud.Cells.All(cell => float.IsNaN(series.Values[donor, cell]))
            )
        );
    }

    [Fact]
    public void A_lone_spike_is_an_outlier_and_a_bloom_of_the_same_height_is_not()
    {
        var random = new Random(5);
        SeaSeries series = Fields.Series(Fields.Water(10, 10), 50, 30, (image, cell) => (0.1 * random.Gaussian())
            + (image, cell) switch
            {
                (7, 33) => 2,
                (8, 55) => -2,
                (9, 44 or 45 or 54 or 55) => 2,
                _ => 0,
            });

        (SeaSeries screened, int outliers) = OutlierScreen.Apply(series);

        Assert.Equal([(7, 33), (8, 55)], series.All().Where(place => float.IsNaN(screened.At(place))));
        Assert.Equal(2, outliers);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, 1, 30)]
    [InlineData(1, 40, 3)]
    [InlineData(12, 12, 1)]
    [InlineData(2, 2, 14)]
    public void Tiny_and_constant_archives_fill_without_a_NaN(int rows, int columns, int images)
    {
        var random = new Random(6);
        foreach (
            (FillMethod method, double sd) in from method in Enum.GetValues<FillMethod>()
            from sd in (double[])[0, 0.3]
            select (method, sd)
        )
        {
            SeaSeries series = Fields.Series(Fields.Water(rows, columns), images, 8, (image, cell) =>
                (image + cell) % 4 == 1 ? double.NaN : 2 + (sd * random.Gaussian())
            );

            (SeaSeries mean, Dense<float> spread) = GapFill.Run(series, new(method), Job.Quiet()).Fields;

            Assert.All(mean.Values.Span.ToArray(), value => Assert.Equal(2, value, 1e-3 + (5 * sd)));
            Assert.All(spread.Span.ToArray(), value => Assert.InRange(value, 0, 1e-3 + (5 * sd)));
        }
    }
}
