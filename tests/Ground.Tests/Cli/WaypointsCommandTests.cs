using ChlEdge.Ground.Formats.Waypoints;

namespace ChlEdge.Ground.Tests.Cli;

public sealed class WaypointsCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_goto_list_has_longitude_first_in_degrees_and_minutes_and_at_most_eight()
    {
        Ran ran = await ExportAsync(
            "lat,lon\n36.841666667,238.05\n-0.5,-122.004166667\n"
                + string.Concat(Enumerable.Range(1, 8).Select(lon => $"1,{lon}\n")),
            "goto_l10.ma",
            "--end",
            "stop"
        );

        string[] lines = File.ReadAllLines(_scratch["goto_l10.ma"]);
        Assert.Equal("behavior_name=goto_list", lines[0]);
        Assert.Contains("b_arg: num_waypoints(nodim) 8", lines);
        Assert.Equal(["<start:waypoints>", "-12157.0000 3650.5000", "-12200.2500 -30.0000"], lines[^10..^7]);
        Assert.Contains("the last 2 are left out", ran.Succeeded().Error, StringComparison.Ordinal);
    }

    // A waypoint is written here as its longitude, on the equator. 0.0008 degrees is 89 m.
    [Theory]
    [InlineData("1 2 3 4 5 6 7", "", "-1", "1 2 3 4 5 4 3 2")]
    [InlineData("1 2", "", "-1", "1 2")]
    [InlineData("1 1.0008", "", "-1", "1")]
    [InlineData("1 1.0008 2 2.0008 3", "", "-1", "1 2 3 2")]
    [InlineData("1 1.01 2", "--arrival-m 1200", "-1", "1 2")]
    [InlineData("1 2 3 1", "--end loop", "-1", "1 2 3")]
    [InlineData("1 2 3", "--end stop", "-2", "1 2 3")]
    public async Task A_goto_list_never_runs_out_unless_asked_and_has_no_waypoint_within_reach_of_the_last(
        string route,
        string options,
        string legsToRun,
        string rows
    )
    {
        string table = "lat,lon\n" + string.Concat(route.Split(' ').Select(lon => $"0,{lon}\n"));

        (
            await ExportAsync(table, "goto_l10.ma", options.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        ).Succeeded();

        string[] lines = File.ReadAllLines(_scratch["goto_l10.ma"]);
        Assert.Contains(lines, line =>
            line.StartsWith($"b_arg: num_legs_to_run(nodim) {legsToRun} ", StringComparison.Ordinal)
        );
        Assert.Equal(
            rows.Split(' ').Select(lon => $"{lon}00.0000 0.0000"),
            lines.SkipWhile(line => line != "<start:waypoints>").Skip(1).SkipLast(1)
        );
    }

    [Fact]
    public async Task A_decision_to_hold_becomes_one_waypoint_that_is_never_left()
    {
        Ran ran = await ExportAsync("""{"lat":24.5,"lon":58.25,"waypoints":[]}""", "goto_l10.ma");

        Assert.Contains("stays there", ran.Succeeded().Output, StringComparison.Ordinal);
        Assert.Equal(["<start:waypoints>", "5815.0000 2430.0000"], File.ReadAllLines(_scratch["goto_l10.ma"])[^3..^1]);
    }

    [Theory]
    [InlineData("route.gpx", "LINESTRING (179.5 10.0,-179.5 12.0)")]
    [InlineData("route.geojson", "MULTILINESTRING ((179.5 10.0,180 11),(-180 11,-179.5 12.0))")]
    public async Task GDAL_reads_a_route_across_the_antimeridian(string name, string geometry)
    {
        (
            await ExportAsync("""{"reason":"x","waypoints":[{"lat":10,"lon":179.5},{"lat":12,"lon":180.5}]}""", name)
        ).Succeeded();

        Assert.Contains(
            geometry,
            Tool.Run("ogrinfo", "-ro", "-al", "-q", _scratch[name]).Succeeded().Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Of_the_stations_list_of_decisions_the_latest_is_exported()
    {
        const string Decisions = """
            [{"time":"2025-03-02T04:00:00Z","waypoints":[{"lat":1,"lon":1}]},
             {"time":"2025-03-02T08:00:00Z","waypoints":[{"lat":24.5,"lon":58.25}]},
             {"time":"2025-03-02T08:00:00Z","waypoints":[]}]
            """;

        (await ExportAsync(Decisions, "goto_l10.ma")).Succeeded();

        Assert.Equal(["<start:waypoints>", "5815.0000 2430.0000"], File.ReadAllLines(_scratch["goto_l10.ma"])[^3..^1]);
    }

    [Fact]
    public void A_name_cannot_add_lines_or_markup()
    {
        const string Name = "a\nb_arg: x<y>";

        Assert.DoesNotContain("b_arg: x", WaypointFormat.Slocum.Write(Name, [new(1, 1)]), StringComparison.Ordinal);
        Assert.Contains("x&lt;y&gt;", WaypointFormat.Gpx.Write(Name, [new(1, 1)]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("lat,lon\n36.8,-121.9\n-121.9,36.8\n", "a.gpx", "line 3: latitude -121.9 is beyond 90")]
    [InlineData("lat,lon\n36.8,-121.9\n36.9,\n", "a.gpx", "line 3: it has no longitude")]
    [InlineData("{\"waypoints\":[]}", "a.gpx", "means hold")]
    [InlineData("[]", "a.gpx", "lists no decisions")]
    [InlineData("[[36.8,-121.9]]", "a.gpx", "is not a decision")]
    [InlineData("lat,lon\n36.8,-121.9\n", "a.kml", ".ma, .gpx or .geojson")]
    public async Task A_route_with_a_fault_is_refused_whole(string route, string name, string cause)
    {
        (await ExportAsync(route, name)).Refused(cause);
        Assert.False(File.Exists(_scratch[name]));
    }

    private Task<Ran> ExportAsync(string route, string name, params string[] options) =>
        Commands.RunAsync(["waypoints", _scratch.Write("route.txt", route), "--out", _scratch[name], .. options]);
}
