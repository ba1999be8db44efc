using System.Text.Json;
using ChlEdge.EndToEnd.Tests.Hardware.Simulators;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.EndToEnd.Tests.Hardware;

public sealed class SurfaceOnlyTests
{
    [Theory]
    [MemberData(nameof(Rig.Binaries), MemberType = typeof(Rig))]
    public async Task Each_run_once_takes_in_the_new_readings_and_leaves_the_glider_its_waypoint(string binary)
    {
        await using Bench bench = await Bench.StartAsync(binary);
        SlocumSimulator glider = GliderTests.Glider(
            bench,
            bench.MqttTable,
            "armed = true",
            "kind = \"files\"\nfolder = \"logger\""
        );
        glider.Dives = false;
        Directory.CreateDirectory(bench.Files["logger"]);
        for (int surfacing = 1; surfacing <= 2; surfacing++)
        {
            bench.Files.Write(
                $"logger/dive{surfacing}.csv",
                $"time,lat,lon,chl\n2025-03-01T0{surfacing}:00Z,{glider.Model.Position},1.{surfacing}\n2025-03-01T0{surfacing}:30Z,{glider.Model.Position},1.{surfacing}5\n"
            );

            JsonElement result = (await bench.Run("--once").EndAsync()).Json;

            JsonElement next = result.GetProperty("waypoints")[0];
            Assert.True(glider.Model.IsSteered);
            Assert.InRange(
                glider.Model.Waypoint.DistanceKm(
                    new(next.GetProperty("lat").GetDouble(), next.GetProperty("lon").GetDouble())
                ),
                0,
                0.001
            );
            Assert.Equal(
                (0, 4 * 3600),
                (result.GetProperty("backlog").GetInt32(), result.GetProperty("wake_in_seconds").GetInt32())
            );
            glider.Model.Position = glider.Model.Waypoint;
        }

        Assert.Equal([1.1, 1.15, 1.2, 1.25], bench.Readings.Select(logged => logged.Reading.Chl), (a, b) =>
            Math.Abs(a - b) < 0.01
        );
    }

    [Fact]
    public async Task A_waypoint_that_is_not_read_back_is_withdrawn_and_reported()
    {
        await using Bench bench = await Bench.StartAsync();
        SlocumSimulator glider = GliderTests.Glider(bench, bench.MqttTable, "armed = true\nconfirm_within = \"1s\"");
        glider.Dives = false;
        glider.Model.IsLinked = false;

        Ran ran = (await bench.Run("--once").EndAsync()).Succeeded();

        Assert.Contains("did not read the waypoint back", ran.Error, StringComparison.Ordinal);
        Assert.True(bench.Alerted(AlertKind.Vehicle));
        await bench.UntilAsync(() => !glider.Model.IsSteered);
    }

    [Fact]
    public async Task A_glider_with_no_GPS_is_not_steered_on_its_own_reckoning()
    {
        await using Bench bench = await Bench.StartAsync();
        SlocumSimulator glider = GliderTests.Glider(
            bench,
            bench.MqttTable + "[position]\nkind = \"vehicle\"\nwait = \"2s\"\n",
            "armed = true"
        );
        glider.Dives = false;
        glider.Model.HasGps = false;
        glider.Model.Position = new GeoPoint(-33.1, -74.1);

        JsonElement result = (await bench.Run("--once").EndAsync()).Json;

        Assert.Equal(
            (JsonValueKind.Null, 0),
            (result.GetProperty("lat").ValueKind, result.GetProperty("waypoints").GetArrayLength())
        );
        Assert.True(bench.Status!.Faults.HasFlag(Faults.NoFix));
        LoggedReading kept = Assert.Single(bench.Readings);
        Assert.Equal((Verdict.NoFix, false), (kept.Verdict, kept.Position.IsValid));
        Assert.Empty(glider.Model.Heard);
    }
}
