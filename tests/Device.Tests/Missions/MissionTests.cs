using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Tests.Missions;

public class MissionTests
{
    private static readonly Prior Prior = Priors.Plain(
        Priors.Sea(16, 16, (row, column) => row is < 6 or > 9 || column is < 6 or > 9)
    );
    private static readonly GeoPoint Launch = new(20.1, 60.1),
        Pier = new(20.5, 60.5);
    private static readonly VehicleSettings Glider = new() { Work = 300, HorizonKm = 150 };

    [Fact]
    public void A_glider_surveys_round_an_island_and_is_home_with_its_reserve()
    {
        var recovery = new Recovery(Pier, Priors.Start.AddDays(10), TimeSpan.FromHours(12));
        List<Decision> decisions = Sail(
            new() { Vehicle = Glider with { Limits = new() { Recovery = recovery } } },
            days: 10
        );

        Assert.All(decisions, decision => Assert.True(Prior.Sea.CellAt(decision.Position) >= 0));
        Assert.InRange(
            decisions.Zip(decisions.Skip(1)).Sum(leg => leg.First.Position.DistanceKm(leg.Second.Position)),
            150,
            9.5 * 21.6
        );
        Assert.All(decisions.Where(decision => decision.Time >= Priors.Start.AddDays(9.5)), decision =>
            Assert.InRange(decision.Position.DistanceKm(Pier), 0, 0.5)
        );
        Assert.Equal(PlanReason.Arrived, decisions[^1].Plan!.Reason);
    }

    [Fact]
    public void It_searches_once_a_day_and_mostly_keeps_its_route()
    {
        List<Decision> decisions = Sail(new() { Vehicle = Glider }, days: 6);

        Assert.InRange(decisions.Count(decision => decision.IsNews), 6, 9);
        Assert.All(decisions.Where(decision => !decision.IsNews), decision =>
            Assert.Equal(PlanReason.KeptRoute, decision.Plan!.Reason)
        );
        Assert.All(decisions, decision => Assert.InRange(decision.Plan!.ExpectedGain, 0.01, 1));
    }

    [Fact]
    public void A_mission_restored_at_every_waking_takes_the_same_decisions()
    {
        var settings = new MissionSettings { Vehicle = Glider };
        List<Decision> resumed = Sail(settings, days: 3, mission =>
            Mission.Restore(Prior, settings, mission.Estimator.Save(), mission.SaveState())
        );
        Assert.Equal(
            Sail(settings, days: 3).SelectMany(decision => decision.Plan!.Waypoints),
            resumed.SelectMany(decision => decision.Plan!.Waypoints)
        );
    }

    [Fact]
    public void It_goes_to_an_ordered_point_and_holds_there()
    {
        Decision last = Sail(new() { Vehicle = Glider with { Order = Order.GoTo, Destination = Pier } }, days: 4)[^1];
        Assert.Equal(PlanReason.OrderedToHold, last.Plan!.Reason);
        Assert.InRange(last.Position.DistanceKm(Pier), 0, 0.5);
    }

    [Fact]
    public void A_bloom_raises_one_alert_and_a_spike_raises_none()
    {
        var mission = new Mission(Prior, new() { BloomChl = 5 });
        double[] values = [1, 1.1, 40, 0.9, 1, 30, 31, 29, 30, 32];

        double?[] alerts =
        [
            .. values.Select(
                (chl, hour) =>
                {
                    DateTimeOffset time = Priors.Start.AddHours(hour);
                    mission.Observe(new(time, Launch, chl));
                    return mission.Decide(new(time, Launch, []))!.BloomAlert;
                }
            ),
        ];

        Assert.InRange(Assert.Single(alerts, alert => alert is not null)!.Value, 0.8, 1);
        Assert.NotNull(alerts[7]);
    }

    [Fact]
    public void Without_a_time_or_a_place_there_is_no_decision()
    {
        var mission = new Mission(Prior, new() { Vehicle = Glider });
        Assert.Null(mission.Decide(new(null, Launch, [])));
        Assert.Null(mission.Decide(new(Priors.Start, null, [])));
    }

    [Theory]
    [InlineData(5, 2)]
    [InlineData(17, 1)]
    public void On_a_route_that_doubles_back_the_distance_sailed_tells_which_way_it_is_going(
        double sailedKm,
        int waypointsAhead
    ) =>
        Assert.Equal(
            waypointsAhead,
            RouteProgress.WaypointsAhead([new(20, 60), new(20.1, 60), new(20, 60)], new(20.045, 60), sailedKm).Length
        );

    private static List<Decision> Sail(MissionSettings settings, double days, Func<Mission, Mission>? between = null)
    {
        var clock = new Clock { Now = Priors.Start };
        var glider = new SimulatedPlatform(new WavyOcean(), clock, Launch, 0.25, seed: 1);
        var mission = new Mission(Prior, settings);
        List<Decision> decisions = [];
        for (; clock.Now <= Priors.Start.AddDays(days); clock.Now = decisions[^1].Next.Time)
        {
            Situation situation = glider.Sense(sample: true);
            mission.Observe(situation.Readings[0]);
            decisions.Add(mission.Decide(situation)!);
            glider.Steer(decisions[^1].Plan!.Waypoints);
            mission = between?.Invoke(mission) ?? mission;
        }

        return decisions;
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
