using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Missions;

/// <summary>A route as it was planned: from where the vehicle then was.</summary>
internal sealed record PlannedRoute(DateTimeOffset Time, IReadOnlyList<GeoPoint> Points);

/// <summary>Keeps a vehicle's route up to date as it sails, and remembers those of its peers.</summary>
internal sealed class RouteReplanner
{
    // A peer that has been silent this long may be anywhere, so its route no longer counts.
    private static readonly TimeSpan PeerPatience = TimeSpan.FromDays(4);

    public PlannedRoute? Own { get; set; }

    public PlannedRoute?[] Peers { get; } = new PlannedRoute?[MissionSettings.Peers];

    public DateTimeOffset? Launched { get; set; }

    public DateTimeOffset? Searched { get; set; }

    public PlanReason Reason { get; set; }

    public (Plan Plan, bool IsNews) Decide(
        Belief belief,
        DriftForecast drift,
        MissionSettings settings,
        DateTimeOffset time,
        GeoPoint position,
        Situation situation
    )
    {
        VehicleSettings vehicle = settings.Vehicle!;
        Launched ??= time;
        double speedKmh = 3.6 * vehicle.SpeedMps;
        double rangeKm =
            situation.Battery is { } battery && double.IsFinite(vehicle.FullRangeKm)
                ? battery * vehicle.FullRangeKm
                : vehicle.FullRangeKm - (speedKmh * Math.Max(0, (time - Launched.Value).TotalHours));
        bool wasSurveying = Reason is PlanReason.BestRoute or PlanReason.KeptRoute or PlanReason.ReturningToSafeWater;
        bool search =
            !wasSurveying || Searched is not { } searched || (time - searched).Duration() >= vehicle.SearchEvery;
        var request = new PlanRequest(position, time, Math.Max(0, rangeKm))
        {
            SpeedMps = vehicle.SpeedMps,
            HorizonKm = vehicle.HorizonKm,
            ReadingSpacingKm = speedKmh * settings.Cadence.TotalHours,
            MeasuredCurrent = situation.Current,
            Limits = vehicle.Limits,
            TrackErrorKm = vehicle.TrackErrorKm,
            Goal = vehicle.Goal,
            MapTime = vehicle.MapTime,
            Previous =
                wasSurveying && Own is { } own
                    ? RouteProgress.WaypointsAhead(own.Points, position, speedKmh * (time - own.Time).TotalHours)
                    : [],
            PeerRoutes =
            [
                .. Peers
                    .OfType<PlannedRoute>()
                    .Where(peer => time - peer.Time < PeerPatience)
                    .Select(peer => peer.Points),
            ],
            Work = search ? vehicle.Work : 0,
            Seed = vehicle.Seed + (ulong)time.ToUnixTimeSeconds(),
        };
        Plan plan = Follow(vehicle, belief, request);
        if (!search && plan.Reason == PlanReason.BestRoute)
        {
            // The old route can no longer be sailed, and its replacement deserves a proper search.
            plan = Follow(vehicle, belief, request with { Work = vehicle.Work });
            search = true;
        }

        plan = drift.Review(plan, position, situation.Current);
        bool surveying = plan.Reason is PlanReason.BestRoute or PlanReason.KeptRoute;
        bool isNews = Own is null || (surveying ? search : plan.Reason != Reason || LeadsElsewhere(plan, Own));
        Own = new(time, [position, .. plan.Waypoints]);
        Reason = plan.Reason;
        Searched = search ? time : Searched;
        return (plan, isNews);
    }

    private static Plan Follow(VehicleSettings vehicle, Belief belief, PlanRequest request) =>
        vehicle.Order == Order.Survey
            ? Planner.Plan(belief, request)
            : Planner.Obey(belief.Prior, request, vehicle.OrderedPoint);

    private static bool LeadsElsewhere(Plan plan, PlannedRoute earlier) =>
        plan.Waypoints.Count > 0 && plan.Waypoints[^1] != earlier.Points[^1];
}
