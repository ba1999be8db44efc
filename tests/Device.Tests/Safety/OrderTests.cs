using ChlEdge.Device.Configuration;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Tests.Safety;

/// <summary>
/// Orders and limits, in still water round an island that spans 20.26 to 20.38 north and 60.26 to 60.38 east.
/// </summary>
public sealed class OrderTests
{
    private static readonly Sea Sea = Priors.Sea(17, 17, (row, column) => row is < 7 or > 9 || column is < 7 or > 9);
    private static readonly GeoPoint Start = new(20.32, 60.12);

    // The planner refuses every request with this horizon.
    private static readonly VehicleSettings Broken = new() { HorizonKm = -1 };

    [Fact]
    public async Task When_planning_fails_the_old_route_is_given_up_and_a_hold_is_a_hold()
    {
        using Voyage voyage = Launch(Broken);
        voyage.Hull.SetRoute([new(20.6, 60.12)]);

        await voyage.SailAsync(4);
        voyage.Shore.Order(CommandKind.Hold);
        await voyage.SailAsync(8);

        Assert.Equal(0, voyage.Hull.Position.DistanceKm(Start), 0.01);
        Assert.Equal(
            [PlanReason.NoPlan, PlanReason.OrderedToHold],
            voyage.Shore.Heard.OfType<DecisionReport>().Select(decision => decision.Reason)
        );
        Assert.Equal(AlertKind.Planner, Assert.Single(voyage.Shore.Alarms).Kind);
    }

    [Theory]
    [InlineData(20.58, 60.12)]
    [InlineData(20.32, 60.52)]
    public async Task When_planning_fails_it_still_goes_home_and_not_over_land(double lat, double lon)
    {
        var home = new GeoPoint(lat, lon);
        using Voyage voyage = Launch(
            Broken with
            {
                Limits = new() { Recovery = new(home, DateTimeOffset.MaxValue, default) },
            }
        );

        voyage.Shore.Order(CommandKind.GoHome);
        await voyage.SailAsync(70);

        Assert.InRange(voyage.Hull.Position.DistanceKm(home), 0, 0.5);
        Assert.All(voyage.Track, step => Assert.True(Sea.CellAt(step.Place) >= 0));
    }

    [Fact]
    public async Task A_hold_needs_no_pack()
    {
        using var voyage = new Voyage(null, new() { Vehicle = new() }, clock =>
            new(new WavyOcean(), clock, Start, 0.25, 1) { OwnWaypoint = new(21, 60) }
        );

        voyage.Shore.Order(CommandKind.Hold);
        await voyage.SailAsync(12);

        Assert.Equal(0, voyage.Hull.Position.DistanceKm(Start), 0.01);
    }

    [Fact]
    public async Task A_waived_breach_outlasts_a_restart_and_the_vehicle_is_steered_back_in()
    {
        var fence = Region.Outline(new(20.45, 60), new(20.45, 60.6), new(20.62, 60.6), new(20.62, 60));
        using Voyage voyage = Launch(
            new()
            {
                Work = 20,
                HorizonKm = 40,
                Limits = new() { Fence = fence },
            }
        );
        await voyage.SailAsync(5);
        Assert.False(voyage.Loop.Status().Armed);

        voyage.Shore.Order(CommandKind.Arm);
        await voyage.SailAsync(4);
        voyage.Restart(TimeSpan.FromMinutes(1));
        await voyage.SailAsync(24);

        Assert.True(voyage.Loop.Status().Armed);
        Assert.InRange(voyage.Hull.Position.Lat, 20.45, 20.62);
    }

    [Fact]
    public async Task The_contact_that_brings_a_fence_which_excludes_the_vehicle_also_reports_the_safe_state()
    {
        var fence = Region.Outline(new(20.45, 60), new(20.45, 60.6), new(20.62, 60.6), new(20.62, 60));
        using Voyage voyage = Launch(new() { Order = Order.Hold });
        voyage.Shore.Order(new OperatorCommand(CommandKind.Fence, default) { Fence = fence });

        await voyage.WakeAsync();

        Assert.False(voyage.Shore.Heard.OfType<Status>().Last().Armed);
        Assert.False(voyage.Shore.Heard.OfType<DecisionReport>().Last().Armed);
        Assert.Equal([AlertKind.Fence, AlertKind.SafeState], voyage.Shore.Alarms.Select(alarm => alarm.Kind));
    }

    [Fact]
    public async Task A_holding_place_is_given_up_when_a_new_keep_out_lies_on_the_way_back_to_it()
    {
        var ocean = new Tidal { Current = new(0, 0.5) };
        var wall = Region.Outline(new(20.335, 60.05), new(20.335, 60.2), new(20.336, 60.2), new(20.336, 60.05));
        using var voyage = new Voyage(
            Priors.Plain(Priors.Sea(60, 17)),
            new() { Vehicle = new() { Order = Order.Hold } },
            clock => new(ocean, clock, Start, 0.25, 1)
        );
        await voyage.SailAsync(3.9);

        voyage.Shore.Order(new OperatorCommand(CommandKind.Fence, default) { KeepOuts = [wall] });
        ocean.Current = default;
        await voyage.SailAsync(12);

        Assert.InRange(voyage.Hull.Position.Lat, 20.34, 20.36);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(5000)]
    public async Task A_wide_arrival_radius_cuts_no_corner_off_a_keep_out(int arrivalM)
    {
        using var files = new Scratch();
        files.Write(
            "spur.json",
            """{"type":"Polygon","coordinates":[[[60.282,19.9],[60.318,19.9],[60.318,20.358],[60.282,20.358],[60.282,19.9]]]}"""
        );
        string path = files.Write(
            "device.toml",
            $"""
            name = "a"
            [vehicle]
            kind = "ardupilot"
            port = "/dev/null"
            speed_mps = 0.25
            arrival_m = {arrivalM}
            [sensor]
            kind = "files"
            folder = "."
            [limits]
            keep_out = "spur.json"
            """
        );
        MissionSettings mission = new ConfigurationFile(path).Configuration.Mission;
        var beyond = new GeoPoint(20.16, 60.4);
        using var voyage = new Voyage(
            Priors.Plain(Priors.Sea(17, 17)),
            mission with
            {
                Vehicle = mission.Vehicle! with { Order = Order.GoTo, Destination = beyond },
            },
            clock => new(new WavyOcean(), clock, new(20.16, 60.2), 0.25, 1)
        );

        await voyage.SailAsync(110);

        Assert.InRange(voyage.Hull.Position.DistanceKm(beyond), 0, 0.5);
        Assert.DoesNotContain(voyage.Track, step => step.Place is { Lat: < 20.358, Lon: > 60.282 and < 60.318 });
        Assert.Empty(voyage.Shore.Alarms);
    }

    private static Voyage Launch(VehicleSettings vehicle) =>
        new(Priors.Plain(Sea), new() { Vehicle = vehicle }, clock => new(new WavyOcean(), clock, Start, 0.25, 1));

    private sealed class Tidal : IOcean
    {
        public Current Current { get; set; }

        public double Log10Chl(GeoPoint place, DateTimeOffset time) => 0;

        public Current CurrentAt(GeoPoint place) => Current;
    }
}
