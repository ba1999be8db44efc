using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Numerics.Lite.Tests.Planning;

/// <summary>Sails a plan in steps of 50 m, with none of the planner's geometry, and fails if it breaks a limit.</summary>
internal static class Inspector
{
    private const double StepKm = 0.05;

    public static IEnumerable<GeoPoint> Walk(GeoPoint from, IEnumerable<GeoPoint> waypoints, double stepKm = StepKm)
    {
        yield return from;
        foreach (GeoPoint to in waypoints)
        {
            int steps = (int)Math.Ceiling(from.DistanceKm(to) / stepKm);
            for (int step = 1; step <= steps; step++)
            {
                yield return new(
                    double.Lerp(from.Lat, to.Lat, (double)step / steps),
                    GeoPoint.Wrap(from.Lon + (GeoPoint.Wrap(to.Lon - from.Lon) * step / steps))
                );
            }

            from = to;
        }
    }

    public static bool IsSafe(Sea sea, Limits limits, GeoPoint place) =>
        limits.Fence?.Contains(place) != false
        && !limits.KeepOuts.Any(region => region.Contains(place))
        && sea.CellAt(place) >= 0
        && Enumerable
            .Range(0, 16)
            .All(bearing =>
                sea.CellAt(
                    place.Moved(
                        0.99 * limits.StandOffKm * double.SinPi(bearing / 8.0),
                        0.99 * limits.StandOffKm * double.CosPi(bearing / 8.0)
                    )
                ) >= 0
            );

    public static void Check(Prior prior, PlanRequest request, Plan plan)
    {
        GeoPoint[] track = [.. Walk(request.From, plan.Waypoints)];

        // A vehicle that starts past a limit is excused until its first safe waypoint, but never on land.
        GeoPoint refuge =
            plan.Reason == PlanReason.ReturningToSafeWater
                ? plan.Waypoints.First(place => IsSafe(prior.Sea, request.Limits, place))
                : request.From;
        Assert.DoesNotContain(track[1..], place => prior.Sea.CellAt(place) < 0);
        Assert.DoesNotContain(track.SkipWhile(place => place.DistanceKm(refuge) > 1e-6).Skip(1), place =>
            !IsSafe(prior.Sea, request.Limits, place)
        );

        double hours = track
            .Zip(track.Skip(1), (from, to) => from.DistanceKm(to) / GroundSpeedKmh(prior, request, from, to))
            .Sum();
        double slack = 0.05 + (0.02 * hours),
            batteryHours = request.RangeKm / (3.6 * request.SpeedMps);
        Assert.Equal(hours, plan.Duration.TotalHours, slack);
        Assert.InRange(plan.Duration.TotalHours, 0, batteryHours + 1e-6);
        if (
            request.Limits.Recovery is { } recovery
            && plan.Reason is PlanReason.BestRoute or PlanReason.KeptRoute or PlanReason.TimeToReturn
        )
        {
            Assert.InRange(plan.Waypoints[^1].DistanceKm(recovery.Point), 0, 1e-3);
            Assert.InRange(
                (plan.Duration + recovery.Reserve).TotalHours,
                0,
                Math.Min(batteryHours, (recovery.Deadline - request.Time).TotalHours) + 1e-6
            );
        }
    }

    private static double GroundSpeedKmh(Prior prior, PlanRequest request, GeoPoint from, GeoPoint to)
    {
        (double east, double north) = from.StepTo(to);
        int cell = prior.Sea.CellAt(from.Moved(east / 2, north / 2));
        Current current = prior.Currents is { } field
            ? new(field.EastMps.Span[cell], field.NorthMps.Span[cell])
            : request.MeasuredCurrent ?? default;

        // The ground speed s along a unit vector u solves |s u - current| = speed.
        double along = ((current.EastMps * east) + (current.NorthMps * north)) / double.Hypot(east, north);
        double speed =
            along
            + Math.Sqrt(
                Math.Pow(along, 2)
                    + Math.Pow(request.SpeedMps, 2)
                    - Math.Pow(current.EastMps, 2)
                    - Math.Pow(current.NorthMps, 2)
            );
        Assert.True(speed > 0, $"the leg at {from} cannot be made good");
        return 3.6 * speed;
    }
}
