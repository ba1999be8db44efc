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
            "lat,lon\n36.841666667,238.05\n-0.5,-122.004166667\n" + string.Concat(Enumerable.Repeat("1,1\n", 8)),
            "goto_l10.ma"
        );

        string[] lines = File.ReadAllLines(_scratch["goto_l10.ma"]);
        Assert.Equal("behavior_name=goto_list", lines[0]);
        Assert.Contains("b_arg: num_waypoints(nodim) 8", lines);
        Assert.Equal(["<start:waypoints>", "-12157.0000 3650.5000", "-12200.2500 -30.0000"], lines[^10..^7]);
        Assert.Contains("the last 2 are left out", ran.Succeeded().Error, StringComparison.Ordinal);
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

    private Task<Ran> ExportAsync(string route, string name) =>
        Commands.RunAsync("waypoints", _scratch.Write("route.txt", route), "--out", _scratch[name]);
}
