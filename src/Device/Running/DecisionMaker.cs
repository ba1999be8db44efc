using ChlEdge.Device.Missions;
using ChlEdge.Device.Missions.Journals;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Moorings;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Running;

/// <summary>
/// Asks the mission for a decision, and has a simpler one ready for a vehicle when that fails or there is no pack. So
/// a vehicle never goes on along a route that its orders or its limits have overtaken.
/// </summary>
internal sealed class DecisionMaker(JournalledMission mission, ILogger log)
{
    // A great circle of this length stays close to the straight leg that was checked.
    private const double LongestLegKm = 25;

    private PlanReason? _lastFallback;

    /// <summary>Whether the mission failed to decide when it was last asked.</summary>
    public bool PlannerFailed { get; private set; }

    /// <summary>None without a pack, or if the limits cannot be laid on it.</summary>
    public DriftForecast? Drift => Attempt("no drift can be forecast", () => mission.Mission?.Drift, out _);

    /// <summary>
    /// None without a time and a place, or while a vehicle that is to survey waits for its first pack.
    /// </summary>
    public Decision? Decide(Situation now)
    {
        Decision? decision = Attempt("no decision could be made", () => mission.Decide(now), out bool failed);
        PlannerFailed = failed;
        if (
            decision is null
            && now is { Time: { } time, Position: { } position }
            && mission.Settings.Vehicle is { } vehicle
            && (failed || vehicle.Order != Order.Survey)
        )
        {
            Plan plan = Fallback(vehicle, time, position, now.Current);
            bool isNews = plan.Reason != _lastFallback;
            _lastFallback = plan.Reason;
            return new(time, position, new(time + mission.Settings.Cadence, SampleReason.Routine))
            {
                Plan = plan,
                IsNews = isNews,
            };
        }

        // The mission does not know that the station last heard of a fallback.
        if (decision is not null && _lastFallback is not null)
        {
            _lastFallback = null;
            return decision with { IsNews = true };
        }

        return decision;
    }

    private static Plan Straight(GeoPoint from, GeoPoint to)
    {
        int legs = Math.Max(1, (int)Math.Ceiling(from.DistanceKm(to) / LongestLegKm));
        GeoPoint[] waypoints =
        [
            .. Enumerable
                .Range(1, legs)
                .Select(leg => new GeoPoint(
                    double.Lerp(from.Lat, to.Lat, (double)leg / legs),
                    GeoPoint.Wrap(from.Lon + (GeoPoint.Wrap(to.Lon - from.Lon) * leg / legs))
                )),
        ];
        return new(PlanReason.OrderedToPoint, waypoints, TimeSpan.Zero, 0);
    }

    /// <summary>
    /// The way round land and keep-outs, with no belief, battery, deadline or current that could be at fault.
    /// </summary>
    private static Plan Detour(Prior prior, VehicleSettings vehicle, DateTimeOffset time, GeoPoint from, GeoPoint to)
    {
        var request = new PlanRequest(from, time, double.PositiveInfinity)
        {
            SpeedMps = vehicle.SpeedMps,
            Limits = vehicle.Limits with { Recovery = null },
            TrackErrorKm = vehicle.TrackErrorKm,
        };
        return Planner.Obey(prior, request, to);
    }

    private Plan Fallback(VehicleSettings vehicle, DateTimeOffset time, GeoPoint position, Current? current)
    {
        Plan plan = Plan.Hold(vehicle.Order == Order.Hold ? PlanReason.OrderedToHold : PlanReason.NoPlan);
        if (Drift is not { } drift)
        {
            return plan;
        }

        if (vehicle.OrderedPoint is { } point)
        {
            Prior prior = mission.Mission!.Estimator.Belief.Prior;
            plan =
                drift.IsInBounds(point) && drift.IsWayClear(position, point)
                    ? Straight(position, point)
                    : Attempt("no way round was found", () => Detour(prior, vehicle, time, position, point), out _)
                        ?? plan;
        }

        return Attempt("no drift can be forecast", () => drift.Review(plan, position, current), out _) ?? plan;
    }

    /// <summary>
    /// Whatever goes wrong, the device must stay in touch, since a command or a new pack may be the cure.
    /// </summary>
    private T? Attempt<T>(string failure, Func<T?> work, out bool failed)
        where T : class
    {
        failed = false;
        try
        {
            return work();
        }
        catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
        {
            log.Warn($"{failure}: {error.Message}");
            failed = true;
            return null;
        }
    }
}
