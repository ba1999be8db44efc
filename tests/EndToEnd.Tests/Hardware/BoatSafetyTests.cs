using ChlEdge.EndToEnd.Tests.Hardware.Simulators;
using ChlEdge.Link.Messages;

namespace ChlEdge.EndToEnd.Tests.Hardware;

public sealed class BoatSafetyTests
{
    [Theory]
    [MemberData(nameof(Rig.Binaries), MemberType = typeof(Rig))]
    public async Task A_low_battery_stops_a_boat_on_UDP_and_it_stays_stopped_when_the_battery_recovers(string binary)
    {
        await using Bench bench = await Bench.StartAsync(binary);
        BoatSimulator boat = BoatTests.Boat(bench, overUdp: true).Boat;
        RunningDevice device = bench.Run();
        await bench.UntilAsync(() => boat.Target is not null);

        boat.BatteryPercent = 15;

        await bench.UntilAsync(() =>
            device.Said("control is back with the vehicle")
            && bench.Alerted(AlertKind.Battery)
            && bench.Alerted(AlertKind.SafeState)
        );
        int repositions = boat.Repositions;
        boat.BatteryPercent = 60;
        await bench.WakingsAsync(2);
        Assert.Equal((repositions, BoatSimulator.Guided, false), (boat.Repositions, boat.Mode, bench.Status!.Armed));
    }

    [Fact]
    public async Task A_lost_fix_latches_a_safe_state_although_the_autopilot_goes_on_giving_positions()
    {
        await using Bench bench = await Bench.StartAsync();
        BoatSimulator boat = BoatTests
            .Boat(bench, overUdp: false, "stale_after = \"2s\"\nlost_after = \"4s\"\nwait = \"1s\"")
            .Boat;
        RunningDevice device = bench.Run();
        await bench.UntilAsync(() => boat.Target is not null);

        boat.HasGps = false;

        await bench.UntilAsync(() =>
            device.Said("safe state, for a lost fix") && bench.Status is { Position: null, Armed: false }
        );
        Assert.True(bench.Alerted(AlertKind.SafeState));
    }
}
