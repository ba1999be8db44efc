using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Numerics.Lite.Tests.Planning;

public class SurveyTests
{
    private const double MiddleLon = 60.58;

    // A channel 125 km long, with the vehicle in its middle.
    private static readonly Sea Sea = Priors.Sea(10, 30);
    private static readonly PlanRequest Request = new(new(20.2, MiddleLon), Priors.Start, 70) { Work = 1500 };
    private static readonly EstimatorSettings Still = new() { Frozen = true, BiasSdLog10 = 0 };

    [Fact]
    public void The_expected_gain_is_what_the_readings_then_remove() => Seeded.Check(5, random =>
        {
            Prior prior = Priors.Random(Sea, random);
            Plan plan = Planner.Plan(new Estimator(prior, Still).Belief, Request with { RangeKm = 150 });
            Assert.Equal(Removed(prior, plan.Waypoints), plan.ExpectedGain, 0.03);
        });

    [Fact]
    public void It_beats_every_one_of_a_hundred_random_routes_of_the_same_length()
    {
        var random = new Random(1);
        Prior prior = Priors.Random(Sea, random);
        double planned = Removed(
            prior,
            Planner.Plan(new Estimator(prior, Still).Belief, Request with { RangeKm = 200, Work = 4000 }).Waypoints
        );
        for (int route = 0; route < 100; route++)
        {
            GeoPoint[] corners = [.. Enumerable.Range(0, 30).Select(_ => Sea.Centre(random.Next(Sea.Cells)))];
            Assert.True(
                planned
                    > Removed(
                        prior,
                        Inspector.Walk(Request.From, corners, 0.1).Take(2000).Where((_, step) => step % 40 == 39)
                    )
            );
        }
    }

    [Fact]
    public void Swapping_stops_one_trial_at_a_time_gives_the_dense_trace() => Seeded.Check(6, random =>
        {
            Prior prior = Priors.Random(Sea, random);
            var lattice = new Lattice(new(prior, Request), Sea.Grid.ToGrid(Request.From), 200, 70);
            var information = new SnapshotInformation(new Estimator(prior, Still).Belief, lattice, Request, 80);
            var score = new SnapshotScore(information);
            int[] nodes = [];
            for (int trial = 0; trial < 150; trial++)
            {
                int[] next =
                [
                    .. nodes.Where(_ => random.Next(8) > 0),
                    .. Enumerable.Range(0, 1 + random.Next(5)).Select(_ => random.Next(lattice.Cells.Length)),
                ];
                Matrix<double> covariance = Matrix<double>.Build.Dense(next.Length, next.Length, (i, j) =>
                    information.Covariance[next[i], next[j]] + (i == j ? information.Noise : 0)
                );
                Matrix<double> influence = Matrix<double>.Build.Dense(next.Length, next.Length, (i, j) =>
                    information.Influence[next[i], next[j]]
                );

                Assert.Equal(
                    covariance.Solve(influence).Trace(),
                    score.Try([.. next.Select(node => new Stop(node, 0))]),
                    1e-3
                );
                if (random.Next(4) > 0)
                {
                    score.Commit();
                    nodes = next;
                }
            }
        });

    [Fact]
    public void One_seed_gives_one_plan_and_no_work_still_gives_a_whole_route()
    {
        Belief belief = Fresh();
        Assert.Equal(Planner.Plan(belief, Request).Waypoints, Planner.Plan(belief, Request).Waypoints);
        Assert.Equal(70 / 0.9, Planner.Plan(belief, Request with { Work = 0 }).Duration.TotalHours, 1e-3);
    }

    [Fact]
    public void It_keeps_its_route_when_the_mirror_image_is_as_good()
    {
        Belief belief = Fresh();
        Plan first = Planner.Plan(belief, Request with { Work = 6000 });
        for (ulong seed = 1; seed <= 6; seed++)
        {
            Plan next = Planner.Plan(belief, Request with { Previous = first.Waypoints, Seed = seed });
            Assert.Equal(PlanReason.KeptRoute, next.Reason);
            Assert.InRange(next.Waypoints[0].DistanceKm(first.Waypoints[0]), 0, 1e-6);
        }
    }

    [Fact]
    public void It_drops_a_route_that_is_clearly_worse_or_repeats_a_waypoint()
    {
        GeoPoint near = new(20.2, 60.6),
            twin = new(20.2, 60.6 + 1e-12);
        GeoPoint[] dawdle = [near, twin, .. Enumerable.Range(0, 40).Select(i => i % 2 == 0 ? Request.From : near)];
        Plan plan = Planner.Plan(Fresh(), Request with { Previous = dawdle });

        Assert.Equal(PlanReason.BestRoute, plan.Reason);
        Assert.True(plan.Waypoints.Max(Request.From.DistanceKm) > 30);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void It_goes_to_the_region_of_interest(int side)
    {
        var region = Region.Outline(
            new(20, MiddleLon + (0.25 * side)),
            new(20.4, MiddleLon + (0.25 * side)),
            new(20.4, MiddleLon + side),
            new(20, MiddleLon + side)
        );
        Assert.Equal(side, Side(Planner.Plan(Fresh(), Request with { Goal = Goal.RegionOfInterest(region) })));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void It_goes_where_no_peer_will(int side)
    {
        GeoPoint[] peer = [Request.From, new(20.2, MiddleLon - (0.5 * side))];
        Assert.Equal(side, Side(Planner.Plan(Fresh(), Request with { PeerRoutes = [peer] })));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void Seeking_a_bloom_it_goes_where_the_values_read_were_near_the_threshold(int side)
    {
        var estimator = new Estimator(Priors.Plain(Sea), Still);
        estimator.AssimilateAll([
            new(Priors.Start, new(20.2, MiddleLon + (0.4 * side)), 2.6),
            new(Priors.Start.AddDays(1), new(20.2, MiddleLon - (0.4 * side)), 0.6),
        ]);
        Assert.Equal(side, Side(Planner.Plan(estimator.Belief, Request with { Goal = Goal.Bloom(2.5) })));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void It_revisits_the_side_that_has_gone_stale(int side)
    {
        var estimator = new Estimator(
            Priors.Plain(Sea, decayDays: 20),
            new()
            {
                BiasSdLog10 = 0,
                DriftSdLog10PerDay = 0,
                QuenchingLog10 = 0,
            }
        );
        foreach ((int half, int day) in ((int, int)[])[(side, 0), (-side, 25)])
        {
            estimator.AssimilateAll(
                Enumerable
                    .Range(0, Sea.Cells)
                    .Select(Sea.Centre)
                    .Where(place => Math.Sign(place.Lon - MiddleLon) == half)
                    .Select(place => new Reading(Priors.Start.AddDays(day), place, 1))
            );
        }

        Assert.Equal(side, Side(Planner.Plan(estimator.Belief, Request with { Time = Priors.Start.AddDays(25) })));
    }

    [Fact]
    public void It_saves_the_place_that_matters_for_the_time_that_matters()
    {
        var spot = Region.Outline(new(20.14, 60.7), new(20.26, 60.7), new(20.26, 60.82), new(20.14, 60.82));
        var belief = new Estimator(Priors.Plain(Sea, rangeKm: 10, decayDays: 2), new() { BiasSdLog10 = 0 }).Belief;
        Plan plan = Planner.Plan(
            belief,
            Request with
            {
                RangeKm = 216,
                Goal = Goal.RegionOfInterest(spot, 1000),
                MapTime = Priors.Start.AddDays(10),
                Work = 4000,
            }
        );
        Assert.True(spot.Contains(plan.Waypoints[^1]));
    }

    private static Belief Fresh() => new Estimator(Priors.Plain(Sea), Still).Belief;

    private static int Side(Plan plan) => Math.Sign(plan.Waypoints.Average(point => point.Lon) - MiddleLon);

    /// <summary>The share of the map's variance that goes when the estimator is given a reading in each cell of a route.</summary>
    private static double Removed(Prior prior, IEnumerable<GeoPoint> waypoints)
    {
        Belief belief = new Estimator(prior, Still).Belief;
        double before = Variance();
        foreach (int cell in Inspector.Walk(Request.From, waypoints, 4.3).Skip(1).Select(Sea.CellAt))
        {
            belief.Update(new(Priors.Start, cell, 0, 0.05));
        }

        return 1 - (Variance() / before);

        double Variance() => belief.Map(Priors.Start).Sum(cell => cell.SdLog10 * cell.SdLog10);
    }
}
