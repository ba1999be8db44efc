using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>A vehicle at one place and time: how long it may sail, and the plans that need no survey.</summary>
internal sealed class TransitPlanner
{
    // A great circle of this length bows less than 50 m from the straight leg that was checked, up to 75 degrees of latitude.
    private const double LongestLegKm = 25;

    private const double ArrivedKm = 0.5;
    private const int RefugesTried = 200;

    private readonly double _batteryHours;

    public TransitPlanner(Waters waters, PlanRequest request, GridPoint start, PathsToPoint? homing = null)
    {
        Waters = waters;
        Request = request;
        Start = start;
        TotalHours = _batteryHours = request.RangeKm / request.SpeedKmh;
        if (request.Limits.Recovery is { } recovery)
        {
            Homing = homing ?? new(waters, waters.Sea.Grid.ToGrid(recovery.Point));
            TotalHours =
                Math.Min(_batteryHours, (recovery.Deadline - request.Time).TotalHours) - recovery.Reserve.TotalHours;
        }
    }

    public Waters Waters { get; }

    public PlanRequest Request { get; }

    public GridPoint Start { get; }

    /// <summary>The ways to the recovery point, if there is one.</summary>
    public PathsToPoint? Homing { get; }

    /// <summary>The sailing time left, after the reserve.</summary>
    public double TotalHours { get; }

    /// <summary>Whether any of it is left over after the way home.</summary>
    public bool HasTimeToSpare => HoursHome(Start) < TotalHours;

    /// <summary>The plan that ends the mission, or null if it has no recovery point.</summary>
    public Plan? GoHome()
    {
        if (Homing is null)
        {
            return null;
        }

        if (Request.From.DistanceKm(Request.Limits.Recovery!.Point) <= ArrivedKm)
        {
            return Plan.Hold(PlanReason.Arrived);
        }

        (List<GridPoint> path, double hours) = Homing.From(Start);
        if (double.IsInfinity(hours))
        {
            return Plan.Hold(PlanReason.RecoveryCutOff);
        }

        if (hours > _batteryHours)
        {
            return Plan.Hold(PlanReason.RecoveryOutOfRange);
        }

        return Sail(hours <= TotalHours ? PlanReason.TimeToReturn : PlanReason.ReserveSpent, path, hours);
    }

    /// <summary>To a point from which the vehicle can still get home.</summary>
    public Plan GoTo(GeoPoint destination)
    {
        if (Request.From.DistanceKm(destination) <= ArrivedKm)
        {
            return Plan.Hold(PlanReason.OrderedToHold);
        }

        GridPoint end = Waters.Sea.Grid.ToGrid(destination);
        (List<GridPoint> path, double hours) = new PathsToPoint(Waters, end).From(Start);
        return
            double.IsFinite(hours)
            && hours + HoursHome(end) is var needed and < double.PositiveInfinity
            && needed <= TotalHours
            ? Sail(PlanReason.OrderedToPoint, path, hours)
            : Plan.Hold(PlanReason.DestinationRefused);
    }

    /// <summary>From past a limit to the safe cell that is quickest to reach; and the vehicle once it is there.</summary>
    public (Plan Plan, TransitPlanner? Onward) Escape()
    {
        (GridPoint refuge, double hours) = Enumerable
            .Range(0, Waters.Sea.Cells)
            .Select(Waters.Sea.PointOf)
            .OrderBy(point => Waters.Km(Start, point))
            .Where(Waters.IsSafe)
            .Take(RefugesTried)
            .Select(point => (Point: point, Hours: Waters.EscapeHours(Start, point)))
            .DefaultIfEmpty((Point: Start, Hours: double.PositiveInfinity))
            .MinBy(way => way.Hours);
        if (double.IsInfinity(hours) || hours > _batteryHours)
        {
            return (Plan.Hold(double.IsInfinity(hours) ? PlanReason.NoSafeLeg : PlanReason.RangeSpent), null);
        }

        Plan escape = Sail(PlanReason.ReturningToSafeWater, [refuge], hours);
        PlanRequest later = Request with
        {
            From = Waters.Sea.Grid.ToGeo(refuge),
            Time = Request.Time + escape.Duration,
            RangeKm = Math.Max(0, Request.RangeKm - (hours * Request.SpeedKmh)),
        };
        return (escape, new(Waters, later, refuge, Homing));
    }

    /// <summary>A path from the start as a plan, with its long legs divided.</summary>
    public Plan Sail(PlanReason reason, List<GridPoint> path, double hours, double gain = 0)
    {
        List<GeoPoint> waypoints = [];
        GridPoint from = Start;
        foreach (GridPoint to in path)
        {
            int pieces = (int)Math.Ceiling(Waters.Km(from, to) / LongestLegKm);
            for (int piece = 1; piece <= pieces; piece++)
            {
                waypoints.Add(Waters.Sea.Grid.ToGeo(from.Towards(to, (double)piece / pieces)));
            }

            from = to;
        }

        return new(reason, waypoints, TimeSpan.FromHours(hours), gain);
    }

    private double HoursHome(GridPoint from) => Homing?.From(from).Hours ?? 0;
}
