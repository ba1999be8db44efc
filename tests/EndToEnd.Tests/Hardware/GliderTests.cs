using System.Text.Json;
using ChlEdge.EndToEnd.Tests.Hardware.Simulators;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.EndToEnd.Tests.Hardware;

public sealed class GliderTests
{
    [Theory]
    [MemberData(nameof(Rig.Binaries), MemberType = typeof(Rig))]
    public async Task A_Slocum_is_advised_then_flown_then_handed_back_over_serial_alone(string binary)
    {
        await using Bench bench = await Bench.StartAsync(binary);
        SlocumSimulator glider = Glider(bench, bench.Modem().Table);
        RunningDevice device = bench.Run();

        await bench.UntilAsync(() =>
            bench.Decisions.Any(decision => decision is { Armed: false, Waypoints.Count: > 0 })
        );
        Assert.Empty(glider.Model.Heard);

        bench.Order(CommandKind.Arm);
        await bench.UntilAsync(() =>
            glider.Model.Waypoints.Count >= 2
            && bench.Readings.Any(logged => logged.Reading.Position.DistanceKm(TestSea.Middle) > 2)
        );
        GeoPoint first = glider.Model.Waypoints.First();
        await bench.UntilAsync(() =>
            bench.Decisions.Any(decision =>
                decision.Armed && decision.Waypoints.Any(planned => planned.DistanceKm(first) < 0.1)
            )
        );

        bench.Order(CommandKind.Disarm);
        await bench.UntilAsync(() => !glider.Model.IsSteered && bench.Status is { Armed: false });
        await device.StopAsync();
        Assert.Equal(0.8, bench.Status!.Battery!.Value, 0.02);
        Assert.All(bench.Readings, logged =>
        {
            Assert.Equal(TestSea.Chl(logged.Reading.Position), logged.Reading.Chl, 0.04);
            Assert.InRange(logged.Reading.Time, Priors.Start.AddDays(1), bench.Now());
        });
    }

    [Fact]
    public async Task A_breached_fence_hands_control_back_and_outlasts_a_power_cut_until_the_operator_arms()
    {
        await using Bench bench = await Bench.StartAsync();
        SlocumSimulator glider = Glider(bench, bench.MqttTable + "[limits]\nfence = \"fence.json\"\n", "armed = true");
        bench.Files.Write(
            "fence.json",
            """{"type":"Polygon","coordinates":[[[-74.15,-33.15],[-73.85,-33.15],[-73.85,-32.9],[-74.15,-32.9],[-74.15,-33.15]]]}"""
        );
        glider.Dives = false;
        RunningDevice device = bench.Run();
        await bench.UntilAsync(() => glider.Model.IsSteered);

        glider.Model.Position = new(-32.85, -74);
        await bench.UntilAsync(() =>
            !glider.Model.IsSteered && bench.Alerted(AlertKind.Fence) && bench.Alerted(AlertKind.SafeState)
        );
        device.Kill();
        glider.Model.Position = TestSea.Middle;
        JsonElement resumed = (await bench.Run("--once").EndAsync()).Json;
        Assert.False(glider.Model.IsSteered || resumed.GetProperty("armed").GetBoolean());
        Assert.True(bench.Status!.Faults.HasFlag(Faults.SafeState));

        // Arming while it is still outside lets it be steered back in.
        glider.Model.Position = new(-32.85, -74);
        bench.Run();
        bench.Order(CommandKind.Arm);
        await bench.UntilAsync(() =>
            glider.Model.IsSteered && bench.Status is { Armed: true } status && !status.Faults.HasFlag(Faults.SafeState)
        );
        Assert.InRange(glider.Model.Waypoint.Lat, -33.15, -32.85);
    }

    internal static SlocumSimulator Glider(
        Bench bench,
        string tables,
        string vehicleKeys = "",
        string sensor = "kind = \"glider\"\nname = \"sci_flbbcd_chlor_units\""
    )
    {
        Cable cable = bench.Cable(9600);
        bench.Configure(
            $"""
            {tables}
            [vehicle]
            kind = "slocum"
            port = "{cable.Port}"
            extctl = "{SlocumModel.IniPath}"
            speed_mps = 0.25
            {vehicleKeys}
            [sensor]
            {sensor}
            [battery]
            kind = "vehicle"
            [mission]
            horizon_km = 40
            work = 200
            """
        );

        // At 9600 baud a real line carries only some six cycles a second.
        return bench.Keep(new SlocumSimulator(cable, bench.Now, Rig.Named?.Cables is null ? 16 : 6));
    }
}
