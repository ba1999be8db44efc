using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Numerics.Lite.Tests.Planning;

public class DepthLimitTests
{
    private static readonly Sea Open = Priors.Sea(24, 24);
    private static readonly Prior Uncharted = Priors.Random(Open, new(1));

    [Fact]
    public void No_leg_crosses_water_that_is_too_shallow_or_unknown()
    {
        int sailed = 0;
        Seeded.Check(25, random =>
        {
            Prior prior = Charted(
                (_, _) =>
                    random.Next(14) switch
                    {
                        0 => 29.9f,
                        1 => float.NaN,
                        _ => 30 + random.Next(100),
                    }
            );
            GeoPoint start = Enumerable
                .Range(250, 50)
                .Select(Open.Centre)
                .First(place => prior.SeaFloor!.DepthAt(place) >= 30);
            Plan plan = Planner.Plan(new Estimator(prior).Belief, Request(start));
            sailed += plan.Waypoints.Count > 0 ? 1 : 0;
            Assert.All(Along(start, plan), place => Assert.True(prior.SeaFloor!.DepthAt(place) >= 30, $"{place}"));
        });
        Assert.InRange(sailed, 20, 25);
    }

    [Fact]
    public void An_ordered_route_goes_through_the_gap_in_a_reef()
    {
        Prior prior = Charted((row, column) => column == 12 && row is not (19 or 20) ? 5 : 100);
        Plan plan = Planner.Obey(prior, Request(At(4, 4)), At(4, 20));

        Assert.Equal(PlanReason.OrderedToPoint, plan.Reason);
        Assert.Equal(100, Along(At(4, 4), plan).Min(prior.SeaFloor!.DepthAt));
        Assert.Equal(PlanReason.DestinationRefused, Planner.Obey(prior, Request(At(4, 4)), At(4, 12)).Reason);
    }

    [Fact]
    public void A_vehicle_in_the_shoals_leaves_them_without_crossing_a_shallower_bar()
    {
        // Deep water is nearer to the west, but behind a bar.
        Prior prior = Charted(
            (_, column) =>
                column switch
                {
                    7 => 3,
                    >= 8 and < 14 => 15,
                    _ => 100,
                }
        );
        Plan plan = Planner.Obey(prior, Request(At(12, 8)), destination: null);

        Assert.Equal(PlanReason.ReturningToSafeWater, plan.Reason);
        Assert.Equal(15, Along(At(12, 8), plan).Min(prior.SeaFloor!.DepthAt));
        Assert.Equal(100, prior.SeaFloor.DepthAt(plan.Waypoints[^1]));
    }

    [Fact]
    public void With_a_minimum_depth_and_no_chart_no_water_is_safe() =>
        Assert.Equal(PlanReason.NoSafeLeg, Planner.Plan(new Estimator(Uncharted).Belief, Request(At(12, 12))).Reason);

    private static GeoPoint At(int row, int column) => Open.Grid.Centre((row * 24) + column);

    private static Prior Charted(Func<int, int, float> depthM) =>
        Uncharted.WithSeaFloor(
            new(Open.Grid, Enumerable.Range(0, 24 * 24).Select(pixel => depthM(pixel / 24, pixel % 24)).ToArray())
        );

    private static PlanRequest Request(GeoPoint from) =>
        new(from, Priors.Start, 300)
        {
            Work = 300,
            Limits = new() { MinDepthM = 30 },
        };

    private static IEnumerable<GeoPoint> Along(GeoPoint start, Plan plan) =>
        from leg in plan.Waypoints.Prepend(start).Zip(plan.Waypoints)
        from step in Enumerable.Range(0, 501)
        select new GeoPoint(
            double.Lerp(leg.First.Lat, leg.Second.Lat, step / 500.0),
            double.Lerp(leg.First.Lon, leg.Second.Lon, step / 500.0)
        );
}
