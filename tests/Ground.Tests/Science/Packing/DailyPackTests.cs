using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Ground.Tests.Science.Statistics;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Science.Packing;

public class DailyPackTests
{
    private static readonly SyntheticSea Weeks = new(20, 20, 50)
    {
        StepDays = 1,
        Persistence = 0.9,
        Cloud = 0.2,
    };

    [Theory]
    [InlineData(1.0, 12.0)]
    [InlineData(2.5, 40.0)]
    public void The_layers_change_as_fast_as_the_sea_that_they_were_fitted_to(double fastDays, double slowDays)
    {
        SyntheticSea days = Weeks with { Images = 150, NoiseSd = 0 };
        Archive fast = (days with { Persistence = Math.Exp(-1 / fastDays), AnomalySd = 0.1, Seed = 2 }).Make().Archive;
        Archive slow = (days with { Persistence = Math.Exp(-1 / slowDays), AnomalySd = 0.2, Cloud = 0.001 })
            .Make()
            .Archive;
        Archive both = fast with { Images = [.. fast.Images.Zip(slow.Images, Unseasonal)] };

        Prior prior = Build(both, days.TimeOf(150));

        foreach (double lag in (double[])[1, 3, 10])
        {
            double truth = (0.01 * (1 - Math.Exp(-lag / fastDays))) + (0.04 * (1 - Math.Exp(-lag / slowDays)));
            Assert.Equal(1, Math.Sqrt(Semivariance(prior, lag) / truth), 0.2);
        }

        static Image Unseasonal(Image a, Image b)
        {
            float seasons = (float)double.Exp10(2 * SyntheticSea.Season(SeaSeries.DaysOf(a.Time)));
            return a with { Values = [.. a.Values.Zip(b.Values, (x, y) => x * y / seasons)] };
        }
    }

    [Fact]
    public void The_likelihood_has_the_gradient_that_finite_differences_give()
    {
        var random = new Random(1);
        SeaSeries series = SeaSeries.From((Weeks with { AnomalySd = 1 }).Make().Archive);
        var sample = new LikelihoodSample(series, Priors.Wave(series.Sea, random, 0, 0.5), 150, new SplitMix(1));
        var room = new LikelihoodSample.Workspace();
        double[] logs =
        [
            .. Enumerable
                .Range(0, LayerParameters.Count)
                .Select(i => random.Between(-1, 1) + (i is >= 4 and < 8 ? 3 : 0)),
        ];
        double[] gradient = new double[logs.Length];

        sample.Loss(new(logs), gradient, room);

        Assert.All(gradient, (slope, i) => Assert.Equal((LossAt(i, 1e-5) - LossAt(i, -1e-5)) / 2e-5, slope, 1e-5));

        double LossAt(int index, double step) =>
            sample.Loss(
                new([.. logs.Select((value, i) => i == index ? value + step : value)]),
                new double[logs.Length],
                room
            );
    }

    [Fact]
    public void Tomorrow_is_forecast_nearly_as_well_as_the_true_dynamics_allow_and_never_claims_to_do_better()
    {
        (Archive archive, SeaSeries truth) = (Weeks with { Images = 70, Cloud = 0.05 }).Make();
        Prior first = Pack.Decode(Pack.Encode(Build(archive, Weeks.TimeOf(50))));
        List<(double Error, double Sd)> results = [];

        for (int day = 50; day < 70; day += 2)
        {
            Prior prior = PriorBuilder.Update(first, archive, Weeks.TimeOf(day), 7, NullLogger.Instance)!;
            Estimate[] map = new Estimator(prior).Belief.Map(archive.Images[day].Time);
            results.AddRange(
                map.Select((estimate, cell) => (estimate.Log10 - truth.Values[day, cell], estimate.SdLog10))
            );
        }

        double best = double.Hypot(Weeks.AnomalySd * Math.Sqrt(1 - (0.9 * 0.9)), Weeks.NoiseSd);
        Assert.InRange(Math.Sqrt(results.Average(result => result.Error * result.Error)), 0, 1.25 * best);

        // A view tells of the middle of each block alone, so just after a clear image the doubt errs on the wide side.
        Assert.InRange(results.Average(result => result.Sd) / best, 1, 1.4);
    }

    [Fact]
    public void Doubt_is_greatest_where_cloud_has_lain_and_grows_with_lead_time()
    {
        Archive clear = (Weeks with { Cloud = 0.001 }).Make().Archive;
        Archive archive = Changed(clear, (image, pixel, value) => image >= 40 && pixel % 20 >= 8 ? float.NaN : value);
        Prior prior = Pack.Decode(Pack.Encode(Build(archive, Weeks.TimeOf(50))));
        Belief belief = new Estimator(prior).Belief;

        double Doubt(int column, int lead) =>
            belief.At(prior.Sea.CellOf(200 + column), Weeks.TimeOf(50 + lead)).SdLog10;

        Assert.True(Doubt(18, 0) > 1.5 * Doubt(3, 0));
        Assert.True(Doubt(3, 10) > 1.5 * Doubt(3, 0));
    }

    [Fact]
    public void Wild_pixels_in_the_last_image_leave_the_forecast_as_it_was()
    {
        Archive clean = (Weeks with { Cloud = 0.001 }).Make().Archive;
        Archive wild = Changed(clean, (image, pixel, value) => image == 49 && pixel % 23 == 5 ? 100 * value : value);

        float[] expected = Build(clean, Weeks.TimeOf(50)).Outlooks[0].Log10.ToArray();
        float[] found = Build(wild, Weeks.TimeOf(50)).Outlooks[0].Log10.ToArray();

        Assert.InRange(expected.Zip(found, (a, b) => Math.Abs(a - b)).Max(), 0, 0.08);
    }

    [Fact]
    public void Years_of_months_give_the_seasons_and_weeks_of_days_give_the_speed()
    {
        SyntheticSea months = Weeks with { StepDays = 0, Images = 62, AnomalySd = 0.05 };
        int lastDay = (int)(months.TimeOf(62) - SyntheticSea.Start).TotalDays;
        Archive days = (Weeks with { Images = lastDay, Persistence = 0.75, AnomalySd = 0.1 }).Make().Archive;
        Image[] images =
        [
            .. months.Make().Archive.Images.Concat(days.Images.TakeLast(30)).OrderBy(image => image.Time),
        ];

        Prior prior = Build(days with { Images = images }, months.TimeOf(62), 120);

        // In these four months the season falls by more than 0.3.
        double season = SyntheticSea.Season(SeaSeries.DaysOf(prior.ValidUntil));
        Assert.Equal(season, Enumerable.Range(0, prior.Sea.Cells).Average(prior.At(prior.ValidUntil).Log10), 0.05);
        Assert.Equal(1, Math.Sqrt(Semivariance(prior, 2) / (0.01 * (1 - (0.75 * 0.75)))), 0.2);
        Assert.Equal(16, prior.Views.Count);
    }

    [Fact]
    public void With_months_alone_a_fast_part_is_assumed_and_the_user_is_told()
    {
        var months = new SyntheticSea(8, 8, 30);
        var log = new RecordedLog();

        Prior prior = PriorBuilder.Build(months.Make().Archive, months.TimeOf(30), 28, log);

        Assert.Equal(3, prior.TimeScales!.Fast.DecayDays);
        Assert.Contains(log, line => line.Contains("assumed to have a fast part", StringComparison.Ordinal));
    }

    [Fact]
    public void An_update_sends_only_the_outlooks_and_gives_the_forecast_that_was_made()
    {
        Archive archive = Weeks.Make().Archive;
        byte[] first = Pack.Encode(Build(archive, Weeks.TimeOf(45)));
        Prior updated = PriorBuilder.Update(Pack.Decode(first), archive, Weeks.TimeOf(50), 21, NullLogger.Instance)!;

        byte[] second = Pack.WithOutlooksOf(first, updated);

        Assert.InRange(PackPatch.Make(second, first).Length, 1, Pack.Split(second)[2].Length + 16);
        Assert.Equal(updated.Outlooks[0].Log10.ToArray(), Pack.Decode(second).Outlooks[0].Log10.ToArray(), (a, b) =>
            Math.Abs(a - b) < 0.1
        );
    }

    /// <summary>Half the mean square change of a cell in some days.</summary>
    private static double Semivariance(Prior prior, double lagDays) =>
        prior.Residual.SdLog10.ToArray().Average(sd => sd * sd)
        * new[] { prior.TimeScales!.Fast, prior.TimeScales.Slow }.Sum(layer =>
            layer.Variance * (1 - Math.Exp(-lagDays / layer.DecayDays))
        );

    private static Prior Build(Archive archive, DateTimeOffset from, double days = 21) =>
        PriorBuilder.Build(archive, from, days, NullLogger.Instance);

    private static Archive Changed(Archive archive, Func<int, int, float, float> change) =>
        archive with
        {
            Images =
            [
                .. archive.Images.Select(
                    (image, index) =>
                        image with
                        {
                            Values = [.. image.Values.Select((value, pixel) => change(index, pixel, value))],
                        }
                ),
            ],
        };
}
