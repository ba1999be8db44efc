using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Simulation;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Simulation;

public sealed class DailySimulationTests : IDisposable
{
    private static readonly Archive Daily = SyntheticSea.Daily(3);
    private static readonly Lazy<HeldOutSea> Sea = new(() => HoldOut(Daily, cloud: 0.5));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_daily_ocean_moves_through_its_own_images_without_being_asked()
    {
        HeldOutSea sea = Sea.Value;
        var ocean = new ImageOcean(sea.Images, currents: null);

        // A pixel of open water, and the eight around it.
        int[] block = [5, 6, 7, 59, 60, 61, 113, 114, 115];
        Assert.All(Daily.Images.TakeLast(7), image =>
            Assert.Equal(
                Math.Log10(block.Select(pixel => image.Values[pixel]).Order().ElementAt(4)),
                ocean.Log10Chl(Daily.Grid.Centre(60), image.Time),
                1e-6
            )
        );
    }

    [Fact]
    public void An_arriving_pack_knows_no_image_of_its_own_day_or_later()
    {
        DateTimeOffset from = Sea.Value.Updates[2].ValidFrom;
        Image Doubled(Image image) =>
            image.Time < from ? image : image with { Values = [.. image.Values.Select(chl => 2 * chl)] };

        IReadOnlyList<Prior> other = HoldOut(
            Daily with
            {
                Images = [.. Daily.Images.Select(Doubled)],
            },
            cloud: 0.5
        ).Updates;

        Assert.Equal(Sea.Value.Updates[2].Outlooks[0].Log10.ToArray(), other[2].Outlooks[0].Log10.ToArray());
        Assert.NotEqual(Sea.Value.Updates[4].Outlooks[0].Log10.ToArray(), other[4].Outlooks[0].Log10.ToArray());
    }

    [Fact]
    public void The_lawnmower_is_home_by_the_deadline_too()
    {
        GeoPoint home = Daily.Grid.Centre((30 * 54) + 10);
        var scenario = new Scenario
        {
            Days = 6,
            Launch = Daily.Grid.Centre((25 * 54) + 12),
            Vehicle = new() { Limits = new() { Recovery = new(home, Sea.Value.End, TimeSpan.FromHours(12)) } },
        };

        IReadOnlyList<Reading> track = new ScenarioLayout(Sea.Value, scenario).MowTheLawn()[0];

        Assert.InRange(track[^1].Position.DistanceKm(home), 0, 1);
        Assert.InRange(track.Max(reading => reading.Position.DistanceKm(home)), 30, 100);
    }

    [Fact]
    public async Task A_track_that_stays_put_scores_as_holding_station_while_new_packs_reach_the_glider()
    {
        GridWriter.Write(
            _scratch["daily.nc"],
            "A daily sea",
            Daily,
            Layer.Of(Daily.Quantity, [.. Daily.Images.Select(image => image.Values)])
        );
        DateTimeOffset end = Daily.Images[^3].Time;
        string track = _scratch.Write(
            "track.csv",
            $"Time;Latitude;Longitude\n{end:s};31,0;-40,5\n{end.AddDays(-4):s};31,0;-40,5\nnever;;\n"
        );

        Ran ran = await Commands.RunAsync(
            "simulate",
            _scratch["daily.nc"],
            "--track",
            track,
            "--speed",
            "0.25",
            "--sensor-sd",
            "0.01",
            "--images",
            "--cloud",
            "0.7",
            "--out",
            _scratch["a.png"],
            "--json"
        );

        JsonElement report = ran.Json;
        Assert.Equal(end, report.GetProperty("end").GetDateTimeOffset());
        Assert.Equal(3, report.GetProperty("pack_updates").GetInt32());
        Assert.True(
            report.GetProperty("downlink_bytes").GetInt32() > report.GetProperty("pack_bytes").GetInt32() + 500
        );
        Assert.Equal(report.GetProperty("hold_rmse").GetDouble(), report.GetProperty("track_rmse").GetDouble(), 0.002);
        Assert.Contains("1 of 3 rows are left out", ran.Error, StringComparison.Ordinal);
    }

    // R: t.test(c(1, 2, 3, 4), c(2, 2.5, 4.5, 4.2), paired = TRUE) gives -0.8, from -1.7095 to 0.1095.
    [Theory]
    [InlineData(0, "There is no winner")]
    [InlineData(0.2, "The first is better")]
    [InlineData(-2, "The first is worse")]
    public void A_contest_has_a_winner_only_when_the_interval_leaves_out_zero(double handicap, string verdict)
    {
        var contest = new Contest("a", "b");
        foreach ((double with, double without) in ((double[])[1, 2, 3, 4]).Zip([2, 2.5, 4.5, 4.2]))
        {
            contest.Throughout.Add(with, without + handicap);
        }

        Assert.Equal(-0.8 - handicap, contest.Throughout.Difference, 1e-12);
        Assert.Equal(0.9095, contest.Throughout.Margin!.Value, 1e-4);
        Assert.Contains(verdict, contest.Verdict, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.25, 0.0)]
    [InlineData(0.18, 0.5)]
    [InlineData(0.16, 1.0)]
    [InlineData(0.145, 1.75)]
    [InlineData(0.1, null)]
    public void A_glider_is_worth_the_lawnmowers_that_match_its_error(double error, double? worth) =>
        Assert.Equal(
            worth,
            ComparisonResult.Worth(error, [0.2, 0.16, 0.14]) is { } count ? Math.Round(count, 9) : null
        );

    private static HeldOutSea HoldOut(Archive archive, double cloud) =>
        new SeaSource(archive) { Cloud = cloud }.HoldOut(6, near: null, moving: false, NullLogger.Instance, default);
}
