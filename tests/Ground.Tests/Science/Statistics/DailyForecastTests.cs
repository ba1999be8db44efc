using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public class DailyForecastTests
{
    [Theory]
    [InlineData(0.6, 0.1)]
    [InlineData(0.95, 0.1)]
    [InlineData(0.9, 0.6)]
    public void A_few_months_of_daily_images_are_forecast_nearly_as_well_as_can_be(double persistence, double cloud)
    {
        var sea = new SyntheticSea(Images: 120)
        {
            StepDays = 1,
            Persistence = persistence,
            Cloud = cloud,
            NoiseSd = 0.05,
        };

        ForecastResult result = Forecaster.Run(sea.Make().Archive, new() { TestFrom = sea.TimeOf(80) }, Job.Quiet());

        // The error of one who knew yesterday's truth and the season exactly.
        double best = double.Hypot(sea.AnomalySd * Math.Sqrt(1 - (persistence * persistence)), sea.NoiseSd);
        var errors = result.Scores.ToDictionary(score => score.Model, score => score.Rmse);
        Assert.InRange(errors[ForecastModel.Combined] / best, 0.9, cloud > 0.5 ? 1.4 : 1.2);
        Assert.True(errors[ForecastModel.Combined] < errors[ForecastModel.Persistence]);
        Assert.InRange(result.Diagnostics.Coverage!.Value, 0.92, 0.98);
    }

    [Fact]
    public void A_daily_forecast_owes_nothing_to_its_own_image_or_later_ones()
    {
        var sea = new SyntheticSea(Images: 50) { StepDays = 1 };
        Archive archive = sea.Make().Archive;
        Archive altered = archive with
        {
            Images =
            [
                .. archive.Images.Select(
                    (image, i) => i < 44 ? image : image with { Values = [.. image.Values.Select(chl => 2 * chl)] }
                ),
            ],
        };
        var settings = new ForecastSettings { TestFrom = sea.TimeOf(35) };

        FieldEstimates before = Forecaster.Run(archive, settings, Job.Quiet()).Fields;
        FieldEstimates after = Forecaster.Run(altered, settings, Job.Quiet()).Fields;

        Assert.Equal(before.Mean.Values[9].ToArray(), after.Mean.Values[9].ToArray());
        Assert.Equal(before.Sd[9].ToArray(), after.Sd[9].ToArray());
        Assert.NotEqual(before.Mean.Values[10].ToArray(), after.Mean.Values[10].ToArray());
    }

    [Fact]
    public async Task A_default_that_loses_to_persistence_says_so_and_gives_way()
    {
        // Noise from day to day, and then an image that stays as it is.
        var sea = new SyntheticSea(Images: 45)
        {
            StepDays = 1,
            Persistence = 0,
            Cloud = 0,
        };
        Archive archive = sea.Make().Archive;
        float[] last = archive.Images[34].Values;
        using var scratch = new Scratch();
        GridWriter.Write(
            scratch["in.nc"],
            "A sea that freezes",
            archive,
            Layer.Of(archive.Quantity, [.. archive.Images.Select((image, i) => i < 35 ? image.Values : last)])
        );

        Ran ran = await Commands.RunAsync(
            "forecast",
            scratch["in.nc"],
            "--test-from",
            $"{sea.TimeOf(35):yyyy-MM-dd}",
            "--steps",
            "1",
            "--out",
            scratch["out.nc"],
            "--json"
        );

        Assert.True(ran.Json.GetProperty("loses_to_persistence").GetBoolean());
        Assert.Contains("worse than persistence", ran.Error, StringComparison.Ordinal);
        (
            await Commands.RunAsync(
                "forecast",
                scratch["in.nc"],
                "--model",
                "persistence",
                "--out",
                scratch["persisted.nc"]
            )
        ).Succeeded();
        Assert.Equal(
            Fields.Read(scratch["persisted.nc"]).Images[^1].Values,
            Fields.Read(scratch["out.nc"]).Images[^1].Values
        );
    }

    [Fact]
    public void No_short_archive_makes_a_long_forecast_run_away() => Seeded.Check(4, random =>
        {
            // A growing oscillation, which one-step weights carry on for ever.
            var sea = new SyntheticSea(8, 8, 20 + random.Next(20))
            {
                StepDays = 1,
                Cloud = 0.3,
                Seed = (ulong)random.Next(1000),
            };
            Archive archive = sea.Make().Archive;
            archive = archive with
            {
                Images =
                [
                    .. archive.Images.Select(
                        (image, i) =>
                            image with
                            {
                                Values =
                                [
                                    .. image.Values.Select(chl => chl * MathF.Pow(10, 0.02f * MathF.Pow(-1.1f, i))),
                                ],
                            }
                    ),
                ],
            };

            ForecastResult result = Forecaster.Run(archive, new() { Steps = 400 }, Job.Quiet());

            Assert.All(result.Fields.Mean.Values.Span.ToArray(), log10 => Assert.InRange(log10, -4, 4));
        });

    [Fact]
    public void Cells_that_cloud_hides_most_days_are_forecast_too()
    {
        var sea = new SyntheticSea(Images: 40) { StepDays = 1, Cloud = 0 };
        Archive archive = sea.Make().Archive;
        const int Foggy = 100;
        foreach (Image image in archive.Images.Where((_, i) => i % 10 != 0))
        {
            image.Values[Foggy] = float.NaN;
        }

        ForecastResult result = Forecaster.Run(archive, new() { Steps = 1 }, Job.Quiet());

        Assert.True(result.Observed.Sea.CellOf(Foggy) >= 0);
    }
}
