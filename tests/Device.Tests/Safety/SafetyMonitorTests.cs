using ChlEdge.Device.Missions;
using ChlEdge.Device.Safety;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Device.Tests.Safety;

public sealed class SafetyMonitorTests : IDisposable
{
    private static readonly Limits Fenced = new()
    {
        Fence = Region.Outline(new(20, 60), new(20, 61), new(21, 61), new(21, 60)),
    };
    private static readonly GeoPoint Inside = new(20.5, 60.5);
    private static readonly GeoPoint TwoKmOutside = new(21.018, 60.5);

    private readonly Scratch _card = new();
    private readonly BenchDrivers _drivers = new(Priors.Start);

    public void Dispose() => _card.Dispose();

    [Fact]
    public void A_waiver_outlasts_a_start_in_which_the_fix_comes_before_the_limits()
    {
        SafetyMonitor before = Breach();
        before.Rearm();

        SafetyMonitor after = Start();
        after.Look(steering: true);
        after.Limits = Fenced;
        after.Look(steering: true);

        Assert.Equal((PlatformFaults.FenceBreached, false), (after.Hazards, after.IsLatched));
    }

    [Fact]
    public void Arming_waives_the_cause_of_the_safe_state_although_a_new_start_has_not_seen_it_yet()
    {
        Breach();

        SafetyMonitor after = Start();
        after.Rearm();
        after.Limits = Fenced;
        after.Look(steering: true);

        Assert.False(after.IsLatched);
    }

    [Fact]
    public void A_waiver_ends_when_the_hazard_has_cleared()
    {
        SafetyMonitor monitor = Breach();
        monitor.Rearm();

        _drivers.PlaceAt(Inside);
        monitor.Look(steering: true);
        _drivers.PlaceAt(TwoKmOutside);
        monitor.Look(steering: true);

        Assert.True(monitor.IsLatched);
    }

    [Theory]
    [InlineData(1.9, true)]
    [InlineData(2.1, false)]
    public void A_breach_is_further_out_than_the_grace(double graceKm, bool latches)
    {
        _drivers.Settings = _drivers.Settings with { GraceKm = graceKm };

        Assert.Equal(latches, Breach().IsLatched);
    }

    private SafetyMonitor Start() => new(_drivers, new(_card.Folder, NullLogger.Instance), NullLogger.Instance);

    private SafetyMonitor Breach()
    {
        SafetyMonitor monitor = Start();
        monitor.Limits = Fenced;
        _drivers.PlaceAt(TwoKmOutside);
        monitor.Look(steering: true);
        return monitor;
    }
}
