using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using static ChlEdge.Ground.Tests.Science.Calibration.MadeSea;

namespace ChlEdge.Ground.Tests.Science.Calibration;

public sealed class MatchupTests : IDisposable
{
    // At 10 degrees east on the equator, the March sun is 85 degrees from the zenith at 17:07 UTC.
    private const string Values = """
        time,lat,lon,depth,wind_speed,chl
        2020-03-20T11:50Z,0.40,10.40,1,5,2
        2020-03-20T11:55Z,0.40,10.40,1,5,8
        2020-03-20T13:00Z,0.40,10.40,1,5,1
        2020-03-20T11:30Z,0.40,10.44,1,14,1
        2020-03-21T17:07Z,0.40,10.40,1,5,1
        2020-03-20T11:30Z,0.72,10.72,1,5,1
        2020-03-20T11:30Z,0.60,10.60,1,5,1
        2020-03-20T11:30Z,0.00,10.00,1,5,1
        2020-03-20T11:30Z,5.00,10.40,1,5,1
        2020-03-20T11:30Z,0.40,10.40,1,5,0
        2020-03-20T11:30Z,0.40,10.40,40,5,1
        2020-03-20T11:30Z,0.20,10.08,1,,1
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Every_exclusion_is_listed_with_its_reason_and_a_test_without_data_is_named()
    {
        JsonElement points = (await RunAsync(Overpasses(), Values)).Json.GetProperty("points");

        Assert.Equal(
            [
                "used",
                "used",
                "no_image_in_time",
                "wind",
                "low_sun",
                "under_cloud",
                "cloud_nearby",
                "on_land",
                "off_image",
                "not_positive",
                "too_deep",
                "used",
            ],
            Column(8)
        );
        Assert.Equal(["1.5 hours from the nearest image", "wind of 14 m/s"], Column(9)[2..4]);
        Assert.StartsWith("sun zenith of 85", Column(9)[4], StringComparison.Ordinal);
        Assert.Equal(
            (12, 2, 1),
            (
                points.GetProperty("rows").GetInt32(),
                points.GetProperty("pairs").GetInt32(),
                points.GetProperty("repeats").GetInt32()
            )
        );
        Assert.Equal(1, points.GetProperty("excluded").GetProperty("on_land").GetInt32());
        Assert.Equal(
            "wind, for want of a wind speed (1 value)",
            Assert.Single(points.GetProperty("untested").EnumerateArray()).GetString()
        );
        IsPng(_scratch["out.png"]);
    }

    [Theory]
    [InlineData("--hours", "2", 2)]
    [InlineData("--max-wind", "15", 3)]
    [InlineData("--max-zenith", "88", 4)]
    [InlineData("--max-cloud", "50", 6)]
    [InlineData("--cloud-km", "4", 6)]
    [InlineData("--max-depth", "50", 10)]
    public async Task Each_limit_can_be_moved(string option, string value, int admitted)
    {
        (await RunAsync(Overpasses(), Values, option, value)).Succeeded();

        Assert.Equal([0, 1, admitted, 11], Column(8).Index().Where(row => row.Item == "used").Select(row => row.Index));
    }

    [Fact]
    public async Task A_composite_takes_its_own_period()
    {
        string times = string.Concat(
            (
                (string[])
                    [
                        "2014-12-31T23:59Z",
                        "2015-01-01T00:01Z",
                        "2015-01-31T23:59Z",
                        "2015-02-01T00:00Z",
                        "2015-03-01T00:01Z",
                    ]
            ).Select(time => $"{time},0.1,10.1,1\n")
        );

        (
            await RunAsync(
                Monthly(2, 6, 6, (image, _, _) => image + 1),
                $"time,lat,lon,chl\n{times}",
                "--max-zenith",
                "180"
            )
        ).Succeeded();

        Assert.Equal(["", "1", "1", "2", ""], Column(6));
    }

    [Fact]
    public async Task One_image_cannot_tell_cloud_from_land_unless_it_is_told()
    {
        Archive one = Overpasses() with { Images = [Overpasses().Images[0]] };

        Assert.Contains(
            "Not tested: cloud nearby",
            (await RunAsync(one, Values, json: false)).Succeeded().Output,
            StringComparison.Ordinal
        );
        Assert.Equal(["on_land_or_under_cloud", "used"], Column(8)[5..7]);
        (await RunAsync(one, Values, "--no-land")).Succeeded();
        Assert.Equal(["under_cloud", "cloud_nearby"], Column(8)[5..7]);
    }

    [Fact]
    public async Task Bias_error_and_slope_are_in_log10()
    {
        // In log10 the pairs are (-1, -0.5), (0, 0.3) and (1, 1.1).
        Archive archive = Monthly(1, 3, 2, (_, x, _) => double.Exp10(0.3 + (0.8 * (x - 1))));

        JsonElement fit = (await RunAsync(archive, "lat,lon,chl\n0,10,0.1\n0,10.04,1\n0,10.08,10\n")).Json.GetProperty(
            "agreement"
        );

        Near(
            [0.3, Math.Sqrt(0.35 / 3), 0.8, 0.3, 1],
            ((string[])["bias", "rms_error", "slope", "intercept", "correlation"]).Select(name =>
                fit.GetProperty(name).GetDouble()
            ),
            1e-6
        );
    }

    [Fact]
    public async Task Temperatures_are_compared_in_degrees_even_below_zero_and_against_kelvin()
    {
        JsonElement result = (
            await RunAsync(
                Monthly(1, 3, 3, (_, _, _) => 272.65, Sst with { Units = "kelvin" }),
                "lat,lon,sst\n0,10,-1\n",
                "--var",
                "sst"
            )
        ).Json;

        Assert.Equal("linear", result.GetProperty("scale").GetString());
        Assert.Equal(0.5, result.GetProperty("agreement").GetProperty("bias").GetDouble(), 1e-4);
    }

    /// <summary>Two passes. The western column is land, and the first has a cloud in its north-east.</summary>
    private static Archive Overpasses()
    {
        Archive archive = Monthly(2, 20, 20, (image, x, y) =>
            x == 0 || (image == 0 && x > 15 && y > 15) ? double.NaN : 4
        );
        DateTimeOffset[] times =
        [
            new(2020, 3, 20, 11, 30, 0, TimeSpan.Zero),
            new(2020, 3, 21, 16, 30, 0, TimeSpan.Zero),
        ];
        return archive with
        {
            Images = [.. archive.Images.Zip(times, (image, time) => image with { Start = time, End = time })],
        };
    }

    private Task<Ran> RunAsync(Archive archive, string values, params string[] more) =>
        RunAsync(archive, values, json: true, more);

    private Task<Ran> RunAsync(Archive archive, string values, bool json, params string[] more) =>
        Commands.RunAsync([
            "matchup",
            archive.Save(_scratch["sea.nc"]),
            "--insitu",
            _scratch.Write("ship.csv", values),
            "--out",
            _scratch["out.csv"],
            .. json ? (string[])["--json"] : [],
            .. more,
        ]);

    private string[] Column(int index) =>
        [.. File.ReadLines(_scratch["out.csv"]).Skip(1).Select(line => line.Split(',')[index])];
}
