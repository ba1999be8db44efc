using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Tests.Safety;

/// <summary>
/// A straight coast that runs north at 60.62 degrees east, and a glider of 0.25 m/s to the west of it.
/// </summary>
public sealed class DriftTests
{
    private const double CoastLon = 60.62;
    private const double KmPerDegreeEast = 103.9;

    private static readonly Sea Sea = Priors.Sea(50, 20, (_, column) => column < 16);
    private static readonly VehicleSettings Glider = new() { Work = 50, HorizonKm = 60 };

    [Theory]
    [InlineData((int)Order.Hold)]
    [InlineData((int)Order.Survey)]
    public async Task A_current_that_it_cannot_stem_is_fought_and_announced_with_the_time_left(int order)
    {
        using Voyage voyage = Launch(Glider with { Order = (Order)order }, kmOut: 8, new(0.3, 0));

        await voyage.SailAsync(50);

        // Heading straight out, it loses 0.05 m/s, and no course does better.
        const double BestHours = 8000 / 0.05 / 3600;
        Alarm[] alarms = [.. voyage.Shore.Alarms.Where(alarm => alarm.Kind == AlertKind.Grounding)];
        Assert.Equal(BestHours, 50 - voyage.Hull.HoursAground, 0.6);
        Assert.Equal(Priors.Start, alarms[0].Time);
        Assert.InRange(alarms[0].Value, 0.6 * BestHours, BestHours);
        Assert.InRange(alarms.Length, 4, 9);
        Assert.All(alarms.Zip(alarms.Skip(1)), pair => Assert.True(pair.Second.Value <= pair.First.Value / 2));
        Assert.Equal(PlanReason.FightingCurrent, voyage.Shore.Heard.OfType<DecisionReport>().First().Reason);
        Assert.True(voyage.Loop.Status().Faults.HasFlag(Faults.Grounding));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_slanting_current_is_escaped_by_giving_up_the_hold(bool measuresCurrent)
    {
        // Stemming it would lose 0.12 m/s, of which 0.057 is shoreward. Its shoreward part alone can be stemmed.
        using Voyage voyage = Launch(Glider with { Order = Order.Hold }, kmOut: 4, new(0.175, 0.325), measuresCurrent);

        await voyage.SailAsync(48);

        Assert.Equal(0, voyage.Hull.HoursAground);
        Assert.InRange(voyage.Track.Min(step => KmOut(step.Place)), 0.8, 4);
        Assert.DoesNotContain(voyage.Shore.Alarms, alarm => alarm.Kind == AlertKind.Grounding);
    }

    [Fact]
    public async Task A_current_that_it_can_stem_changes_nothing()
    {
        using Voyage voyage = Launch(Glider with { Order = Order.Hold }, kmOut: 2, new(0.15, 0));

        await voyage.SailAsync(48);

        Assert.Equal(2, KmOut(voyage.Hull.Position), 0.01);
        Assert.Empty(voyage.Shore.Alarms);
        Assert.Equal(PlanReason.OrderedToHold, Assert.Single(voyage.Shore.Heard.OfType<DecisionReport>()).Reason);
    }

    [Fact]
    public async Task A_disarmed_glider_whose_own_waypoint_is_ashore_is_announced_and_not_steered()
    {
        GeoPoint ashore = Out(-3);
        using var voyage = new Voyage(Priors.Plain(Sea), new() { Vehicle = Glider }, clock =>
            new(new Coastal(default), clock, Out(9), 0.25, 1) { OwnWaypoint = ashore }
        );
        voyage.Shore.Order(CommandKind.Disarm);

        await voyage.SailAsync(1);

        Assert.InRange(Assert.Single(voyage.Shore.Alarms).Value, 9 / 0.9, 1.15 * 9 / 0.9);
        Assert.Equal(ashore, voyage.Hull.Waypoint);
    }

    [Fact]
    public async Task Drift_towards_a_fence_is_announced_before_the_breach()
    {
        var fence = Region.Outline(new(20.5, 60.2), new(20.5, 60.4), new(21.3, 60.4), new(21.3, 60.2));
        using Voyage voyage = Launch(
            Glider with
            {
                Limits = new() { Fence = fence },
            },
            KmOut(new(20.9, 60.35)),
            new(0.4, 0)
        );

        await voyage.SailAsync(12);

        Assert.Equal(
            [AlertKind.Straying, AlertKind.Fence],
            voyage
                .Shore.Alarms.Select(alarm => alarm.Kind)
                .Where(kind => kind is AlertKind.Straying or AlertKind.Fence)
                .Distinct()
        );
        Assert.InRange(
            voyage.Shore.Alarms.First(alarm => alarm.Kind == AlertKind.Straying).Value,
            7,
            0.05 * KmPerDegreeEast / (3.6 * 0.15)
        );
    }

    [Fact]
    public async Task A_board_that_starts_afresh_at_each_waking_does_not_repeat_its_alert()
    {
        using Voyage voyage = Launch(Glider, kmOut: 8, new(0.3, 0));

        for (int surfacing = 0; surfacing < 4; surfacing++)
        {
            await voyage.WakeAsync();
            voyage.Restart(TimeSpan.FromHours(2));
        }

        Assert.Equal(AlertKind.Grounding, Assert.Single(voyage.Shore.Alarms).Kind);
    }

    [Fact]
    public async Task A_minimum_depth_with_no_chart_gives_one_alert_and_a_hold()
    {
        using Voyage voyage = Launch(Glider with { Limits = new() { MinDepthM = 20 } }, kmOut: 20, new(0.1, 0));

        await voyage.SailAsync(48);

        Assert.EndsWith(
            "where it has no chart",
            Assert.Single(voyage.Shore.Alarms).Explanation,
            StringComparison.Ordinal
        );
        Assert.Equal(20, KmOut(voyage.Hull.Position), 0.01);
    }

    [Theory]
    [InlineData(-3, 0)]
    [InlineData(9, 1)]
    public async Task A_disarmed_vehicle_is_in_trouble_in_water_of_unknown_depth_and_not_on_the_quay(
        double kmOut,
        int alerts
    )
    {
        using var voyage = new Voyage(
            Priors.Plain(Sea),
            new() { Vehicle = Glider },
            clock => new(new Coastal(default), clock, Out(kmOut), 0.25, 1),
            armed: false
        );
        voyage.Shore.Order(new OperatorCommand(CommandKind.MinDepth, default) { MinDepthM = 20 });

        await voyage.SailAsync(1);

        Assert.Equal(alerts, voyage.Shore.Alarms.Count(alarm => alarm.Kind == AlertKind.Grounding));
    }

    private static GeoPoint Out(double km) => new(20.9, CoastLon - (km / KmPerDegreeEast));

    private static double KmOut(GeoPoint place) => (CoastLon - place.Lon) * KmPerDegreeEast;

    private static Voyage Launch(VehicleSettings vehicle, double kmOut, Current current, bool measuresCurrent = true) =>
        new(Priors.Plain(Sea), new() { Vehicle = vehicle }, clock =>
            new(new Coastal(current), clock, Out(kmOut), 0.25, 1) { MeasuresCurrent = measuresCurrent }
        );

    private sealed class Coastal(Current current) : IOcean
    {
        public double Log10Chl(GeoPoint place, DateTimeOffset time) => place.Lon < CoastLon ? 0 : double.NaN;

        public Current CurrentAt(GeoPoint place) => current;
    }
}
