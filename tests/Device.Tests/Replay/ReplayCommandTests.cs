using System.Text.Json;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Tests.Replay;

public sealed class ReplayCommandTests : IDisposable
{
    private const string OneReading = "time,lat,lon,chl\n2025-03-02T00:00:00Z,20.2,60.2,2\n";

    private readonly Scratch _scratch = new();
    private readonly byte[] _pack = Pack.Encode(
        Priors.Plain(Priors.Sea(12, 12, (row, column) => row < 8 || column < 8))
    );

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task One_reading_moves_its_cell_by_the_Kalman_gain()
    {
        (await Replay(OneReading, "--frozen", "--sensor-sd", "0.1", "--bias-sd", "0")).Succeeded();

        const double Variance = (0.1 * 0.1) + (0.15 * 0.15),
            Gain = Variance / (Variance + (0.1 * 0.1));
        double[][] field = Rows("field.csv", "lat,lon,chl,sd_log10");
        double[] cell = field.Single(row => row is [20.2, 60.2, ..]);
        Assert.Equal(144 - 16, field.Length);
        Assert.Equal(Math.Pow(2, Gain), cell[2], 0.03);
        Assert.Equal(Math.Sqrt(Variance * (1 - Gain)), cell[3], 0.003);
    }

    [Fact]
    public async Task A_plan_goes_on_from_the_last_reading_for_the_distance_asked_and_avoids_a_keep_out()
    {
        string zone = _scratch.Write(
            "zone.geojson",
            """{"type":"Polygon","coordinates":[[[59.9,19.9],[60.15,19.9],[60.15,20.6],[59.9,20.6],[59.9,19.9]]]}"""
        );

        (await Replay(OneReading, "--plan-km", "80", "--keep-out", zone)).Succeeded();

        GeoPoint[] route =
        [
            new(20.2, 60.2),
            .. Rows("waypoints.csv", "lat,lon").Select(row => new GeoPoint(row[0], row[1])),
        ];
        Assert.Equal(80, route.Zip(route.Skip(1), (from, to) => from.DistanceKm(to)).Sum(), 0.1);
        Assert.All(route, point => Assert.True(point.Lon > 60.15));
    }

    [Fact]
    public async Task A_replay_without_a_plan_leaves_no_earlier_route_beside_its_map()
    {
        (await Replay(OneReading, "--plan-km", "30")).Succeeded();
        (await Replay(OneReading)).Succeeded();

        Assert.Equal(
            ["field.csv", "outcomes.csv"],
            Directory.GetFiles(_scratch["out"]).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public async Task Unusable_readings_are_counted_and_named_and_the_rest_go_on()
    {
        Ran ran = await Replay(
            OneReading
                + "2025-03-02T01:00:00Z,30,60.2,1\n2025-03-02T02:00:00Z,20.2,60.2,oops\n2025-03-02T03:00:00Z,20.44,60.44,1\n2025-03-02T04:00:00Z,20.2,60.2,2.1\n",
            "--json"
        );

        JsonElement rejected = ran.Json.GetProperty("rejected");
        Assert.Equal((5, 2), (ran.Json.GetProperty("readings").GetInt32(), ran.Json.GetProperty("used").GetInt32()));
        Assert.Equal(["off_grid", "on_land", "unreadable"], rejected.EnumerateObject().Select(cause => cause.Name));
        Assert.Contains("line 3 was not used: 30,60.2 is off the pack's grid", ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_expired_pack_says_so() =>
        Assert.Contains(
            "expired on 2025-03-29",
            (await Replay(OneReading.Replace("2025-03", "2025-07", StringComparison.Ordinal))).Succeeded().Error,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_damaged_pack_is_refused_and_nothing_is_written()
    {
        _pack[40] ^= 1;
        (await Replay(OneReading)).Refused("checksum");
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    [Theory]
    [InlineData("no place to plan from", "time,lat,lon,chl\n2025-03-02T00:00:00Z,30,60.2,2\n", "--plan-km", "50")]
    [InlineData("--plan-km", OneReading, "--plan-km", "-5")]
    [InlineData("--deadline needs --recovery", OneReading, "--deadline", "2025-04-01")]
    [InlineData("--reserve-hours needs --recovery", OneReading, "--plan-km", "50", "--reserve-hours", "6")]
    [InlineData("--region-weight needs --region", OneReading, "--plan-km", "50", "--region-weight", "5")]
    [InlineData("--stand-off-km needs --plan-km", OneReading, "--stand-off-km", "5")]
    [InlineData("--start needs --plan-km", OneReading, "--start", "20.2,60.2")]
    [InlineData("absent.geojson", OneReading, "--fence", "absent.geojson")]
    public async Task Bad_input_gets_one_line_and_no_output(string cause, string readings, params string[] options)
    {
        (await Replay(readings, options)).Refused(cause);
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    private Task<Ran> Replay(string readings, params string[] options) =>
        Commands.RunAsync([
            "replay",
            "--pack",
            _scratch.Write("sea.chlpack", _pack),
            "--readings",
            _scratch.Write("readings.csv", readings),
            "--out",
            _scratch["out"],
            .. options,
        ]);

    private double[][] Rows(string name, string header)
    {
        string[] lines = File.ReadAllLines(Path.Combine(_scratch["out"], name));
        Assert.Equal(header, lines[0]);
        return [.. lines[1..].Select(line => line.Split(',').Select(double.Parse).ToArray())];
    }
}
