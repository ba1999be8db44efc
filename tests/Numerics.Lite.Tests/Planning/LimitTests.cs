using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Numerics.Lite.Tests.Planning;

public class LimitTests
{
    private static readonly Prior Open = Priors.Plain(Priors.Sea(20, 20));
    private static readonly PlanRequest Request = new(new(20.1, 60.1), Priors.Start, 200) { Work = 200 };
    private static readonly GeoPoint FarCorner = new(20.7, 60.7);

    [Fact]
    public void No_plan_breaks_a_limit_on_random_coasts_fences_and_currents()
    {
        List<PlanReason> reasons = [];
        Seeded.Check(250, random =>
        {
            (Prior prior, PlanRequest request) = RandomCase(random);
            Belief belief = new Estimator(prior).Belief;
            Plan plan =
                random.Next(6) == 0
                    ? Planner.Obey(prior, request, Anywhere(prior.Sea, random))
                    : Planner.Plan(belief, request);
            Inspector.Check(prior, request, plan);
            reasons.Add(plan.Reason);

            // A hazard that appears on the route that is being sailed must bind as well.
            if (plan.Waypoints.Count > 2)
            {
                Limits tighter = request.Limits with
                {
                    KeepOuts =
                    [
                        .. request.Limits.KeepOuts,
                        new([
                            [Ring(plan.Waypoints[2], 6, random)],
                        ]),
                    ],
                };
                PlanRequest again = request with
                {
                    Previous = plan.Waypoints,
                    Limits = tighter,
                    Work = random.Next(2) * 100,
                };
                Inspector.Check(prior, again, Planner.Plan(belief, again));
            }
        });

        Assert.InRange(reasons.Count(reason => reason == PlanReason.BestRoute), 80, 250);
        Assert.Superset(
            new HashSet<PlanReason>
            {
                PlanReason.ReturningToSafeWater,
                PlanReason.OrderedToPoint,
                PlanReason.RecoveryCutOff,
                PlanReason.NoSafeLeg,
            },
            reasons.ToHashSet()
        );
    }

    [Theory]
    [InlineData(1000, 200, PlanReason.BestRoute)]
    [InlineData(105, 200, PlanReason.ReserveSpent)]
    [InlineData(1000, 95, PlanReason.ReserveSpent)]
    [InlineData(1000, 80, PlanReason.RecoveryOutOfRange)]
    public void Recovery_91_km_away_takes_101_hours(double hoursLeft, double rangeKm, PlanReason expected)
    {
        Plan plan = Plan(
            Open,
            Request with
            {
                RangeKm = rangeKm,
                Limits = new() { Recovery = new(FarCorner, Priors.Start.AddHours(hoursLeft), TimeSpan.FromHours(12)) },
            }
        );

        Assert.Equal(expected, plan.Reason);
        Assert.Equal(expected == PlanReason.RecoveryOutOfRange, plan.Waypoints.Count == 0);
    }

    [Fact]
    public void A_recovery_point_behind_land_is_named_and_the_vehicle_holds()
    {
        Plan plan = Plan(
            Priors.Plain(Priors.Sea(20, 20, (_, column) => column != 10)),
            Request with
            {
                Limits = new() { Recovery = new(FarCorner, Priors.Start.AddDays(30), default) },
            }
        );
        Assert.Equal((PlanReason.RecoveryCutOff, 0), (plan.Reason, plan.Waypoints.Count));
    }

    [Fact]
    public void The_way_to_a_point_goes_through_the_one_gap_in_a_barrier()
    {
        Prior prior = Priors.Plain(Priors.Sea(20, 20, (row, column) => column != 10 || row == 17));
        Plan plan = Planner.Obey(prior, Request, new(20.1, 60.7));

        Inspector.Check(prior, Request, plan);
        Assert.Equal(PlanReason.OrderedToPoint, plan.Reason);
        Assert.InRange(0.9 * plan.Duration.TotalHours / (2 * Request.From.DistanceKm(new(20.68, 60.4))), 0.97, 1.08);
    }

    [Theory]
    [InlineData(0.1, 0, 0.35)]
    [InlineData(-0.1, 0, 0.15)]
    [InlineData(0, 0.15, 0.2)]
    public void A_leg_east_is_timed_over_ground(double east, double north, double groundMps)
    {
        var end = new GeoPoint(20.1, 60.3);
        Plan plan = Planner.Obey(Open, Request with { MeasuredCurrent = new(east, north) }, end);
        Assert.Equal(Request.From.DistanceKm(end) / (3.6 * groundMps), plan.Duration.TotalHours, 0.01);
    }

    [Fact]
    public void A_point_up_a_current_faster_than_the_glider_is_refused() =>
        Assert.Equal(
            PlanReason.DestinationRefused,
            Planner.Obey(Open, Request with { MeasuredCurrent = new(-0.4, 0) }, new(20.1, 60.3)).Reason
        );

    [Theory]
    [InlineData(19, 60.1, 200, PlanReason.OffChart)]
    [InlineData(double.NaN, 60.1, 200, PlanReason.OffChart)]
    [InlineData(20.1, 60.1, 0, PlanReason.RangeSpent)]
    public void With_no_route_it_says_why_and_holds(double lat, double lon, double rangeKm, PlanReason expected)
    {
        Plan plan = Plan(Open, Request with { From = new(lat, lon), RangeKm = rangeKm });
        Assert.Equal((expected, 0), (plan.Reason, plan.Waypoints.Count));
    }

    private static Plan Plan(Prior prior, PlanRequest request) => Planner.Plan(new Estimator(prior).Belief, request);

    private static (Prior Prior, PlanRequest Request) RandomCase(Random random)
    {
        int rows = 10 + random.Next(16);
        int columns = 10 + random.Next(16);
        (int Row, int Column, double Radius)[] islands =
        [
            .. Enumerable
                .Range(0, random.Next(7))
                .Select(_ => (random.Next(rows), random.Next(columns), random.Between(0.5, 4))),
        ];
        GeoPoint southWest = random.GetItems<GeoPoint>(
            [new(20, 60), new(-0.4, 179.6), new(68, -10), new(-55, -0.3)],
            1
        )[0];
        Sea sea = Priors.Sea(
            rows,
            columns,
            (row, column) =>
                row + column == 0
                || islands.All(island => double.Hypot(row - island.Row, column - island.Column) > island.Radius),
            southWest
        );
        double strength = random.Between(0, 0.35);
        CurrentField? field =
            random.Next(2) == 0
                ? new(Priors.Wave(sea, random, 0, strength), Priors.Wave(sea, random, 0, strength))
                : null;
        GeoPoint middle = sea.Grid.Middle;
        var limits = new Limits
        {
            StandOffKm = random.Next(3) * random.Between(0, 2),
            Fence =
                random.Next(3) == 0
                    ? new([
                        [Ring(middle, 60, random), Ring(middle, 8, random)],
                    ])
                    : null,
            KeepOuts =
            [
                .. Enumerable
                    .Range(0, random.Next(3))
                    .Select(_ => new Region([
                        [Ring(Anywhere(sea, random), random.Between(1, 18), random)],
                    ])),
            ],
            Recovery =
                random.Next(3) == 0
                    ? new(
                        Anywhere(sea, random),
                        Priors.Start.AddHours(random.Between(0, 400)),
                        TimeSpan.FromHours(random.Between(0, 24))
                    )
                    : null,
        };
        return (
            Priors.Random(sea, random, currents: field),
            new(Anywhere(sea, random), Priors.Start, random.Between(1, 250))
            {
                Limits = limits,
                MeasuredCurrent =
                    field is null && random.Next(2) == 0
                        ? new(random.Between(-strength, strength), random.Between(-strength, strength))
                        : null,
                Work = random.Next(300),
                Seed = (ulong)random.Next(),
            }
        );
    }

    private static GeoPoint Anywhere(Sea sea, Random random)
    {
        GridPoint centre = sea.PointOf(random.Next(sea.Cells));
        return sea.Grid.ToGeo(new(centre.X + random.Between(-0.49, 0.49), centre.Y + random.Between(-0.49, 0.49)));
    }

    /// <summary>A ragged star, so that it has bays and points.</summary>
    private static GeoPoint[] Ring(GeoPoint centre, double radiusKm, Random random) =>
        [
            .. Enumerable
                .Range(0, 9)
                .Select(i => (Angle: 2 * i / 9.0, Km: radiusKm * random.Between(0.35, 1)))
                .Select(ray => centre.Moved(ray.Km * double.CosPi(ray.Angle), ray.Km * double.SinPi(ray.Angle))),
        ];
}
