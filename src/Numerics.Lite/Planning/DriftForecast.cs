using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>What a forecast needs to know of a vehicle.</summary>
/// <param name="SpeedMps">Its speed through the water.</param>
/// <param name="ArrivalKm">How near a waypoint it turns for the next.</param>
/// <param name="NavigationErrorKm">How far it may be from where it reckons that it is.</param>
/// <param name="Cadence">The longest time between its decisions.</param>
internal sealed record DriftingVehicle(double SpeedMps, double ArrivalKm, double NavigationErrorKm, TimeSpan Cadence);

/// <summary>
/// Foresees where the current will carry a vehicle. A route is sound if the vehicle can follow it until it has
/// decided twice more, and could then still keep out of trouble. Any thread may ask.
/// </summary>
internal sealed class DriftForecast
{
    // Speeds and currents are estimates, so the vehicle is taken to be slower than it says. It is slower still when
    // routes are judged, so that it leaves before there is cause for alarm.
    private const double SpeedShareForAlarm = 0.9;
    private const double SpeedShareForLeaving = 0.8;

    // A hazard itself keeps a sliver of its margin, against rounding. A route that only grazes its margin is sound.
    private const double HazardShareOfMargin = 0.01;
    private const double SoundShareOfMargin = 0.8;

    // A track that passes within this share of the vehicle's room for error may as well hit, so it raises the alarm.
    private const double NearMissShare = 0.5;
    private const double LeastWarningHours = 1.0 / 60;

    // A measured current says little of the sea two days or fifty kilometres away.
    private const double MostHours = 48;
    private const double MostKm = 50;

    private const int Bearings = 16;
    private const double LongestEscapeKm = 24;
    private const double ShortestEscapeKm = 0.3;

    private readonly Prior _prior;
    private readonly DriftingVehicle _vehicle;
    private readonly SafeWater _hazards;
    private readonly SafeWater _nearMisses;
    private readonly SafeWater _margins;
    private readonly double _horizonHours;

    public DriftForecast(Prior prior, Limits limits, DriftingVehicle vehicle)
    {
        _prior = prior;
        _vehicle = vehicle;

        // A track turns early as the vehicle does, so its margins need no room for that.
        _hazards = new(prior, limits, vehicle.NavigationErrorKm, HazardShareOfMargin);
        _nearMisses = new(prior, limits with { StandOffKm = 0 }, vehicle.NavigationErrorKm, NearMissShare);
        _margins = new(prior, limits, vehicle.NavigationErrorKm, SoundShareOfMargin);
        _horizonHours = Math.Min(MostHours, MostKm / (3.6 * vehicle.SpeedMps));
    }

    private GeoGrid Grid => _prior.Sea.Grid;

    private double ToleranceHours => _horizonHours / 100;

    public bool IsAground(GeoPoint place) => !_hazards.ClearsGround(Grid.ToGrid(place), Grid.ToGrid(place));

    /// <summary>Whether the pack has a place as sea, however shallow.</summary>
    public bool IsAtSea(GeoPoint place) => _prior.Sea.CellAt(place) >= 0;

    public bool IsInBounds(GeoPoint place) => _hazards.IsInBounds(Grid.ToGrid(place));

    /// <summary>
    /// Whether a straight leg keeps its margins or, if it starts within one, at least meets no hazard.
    /// </summary>
    public bool IsWayClear(GeoPoint from, GeoPoint to) => IsWayClear(Grid.ToGrid(from), Grid.ToGrid(to));

    /// <summary>
    /// The plan if it is sound, or else the course that keeps the vehicle out of trouble for longest.
    /// </summary>
    public Plan Review(Plan plan, GeoPoint from, Current? measured)
    {
        if (IsAground(from))
        {
            return plan;
        }

        DriftTrack start = Start(_hazards, from, measured, SpeedShareForLeaving);
        TimeLeft planned = Follow(start, plan.Waypoints);
        if (planned == TimeLeft.Unlimited)
        {
            return plan;
        }

        (GridPoint[] escape, TimeLeft escaping) = BestEscape(start);
        return planned.IsBetterThan(escaping, ToleranceHours)
            ? plan
            : new(PlanReason.FightingCurrent, [.. escape.Select(Grid.ToGeo)], TimeSpan.Zero, 0);
    }

    /// <summary>For a vehicle that we steer along a route, and will steer out of trouble as well as we can.</summary>
    public TimeLeft Steered(GeoPoint from, Current? measured, IReadOnlyList<GeoPoint> route) =>
        Warn(from, measured, SpeedShareForAlarm, track => Follow(track, route));

    /// <summary>For a vehicle that makes for a waypoint of its own, whatever lies in the way.</summary>
    public TimeLeft BoundFor(GeoPoint from, Current? measured, GeoPoint waypoint) =>
        Warn(from, measured, SpeedShareForAlarm, track => track.Sail([Grid.ToGrid(waypoint)], 0, _horizonHours).Left);

    /// <summary>For a vehicle that goes on over the ground as it has been going, for some time.</summary>
    public TimeLeft Adrift(GeoPoint from, Current overGround, TimeSpan lasting) =>
        Warn(from, overGround, speedShare: 0, track =>
            track.Sail([], 0, Math.Min(_horizonHours, lasting.TotalHours)).Left
        );

    /// <summary>A vehicle that is already within a near miss has as long as it takes to sail that far.</summary>
    private TimeLeft Warn(GeoPoint from, Current? measured, double speedShare, Func<DriftTrack, TimeLeft> sail)
    {
        GridPoint start = Grid.ToGrid(from);
        bool isNearGround = !_nearMisses.ClearsGround(start, start);
        bool isNearBounds = _hazards.IsInBounds(start) && !_nearMisses.IsInBounds(start);
        double hours = Math.Max(
            LeastWarningHours,
            NearMissShare * _vehicle.NavigationErrorKm / (3.6 * _vehicle.SpeedMps)
        );
        TimeLeft present = TimeLeft.Unlimited with
        {
            GroundHours = isNearGround ? hours : double.PositiveInfinity,
            BoundsHours = isNearBounds ? hours : double.PositiveInfinity,
        };
        return present.Sooner(sail(Start(isNearGround ? _hazards : _nearMisses, from, measured, speedShare)));
    }

    private DriftTrack Start(SafeWater hazards, GeoPoint from, Current? measured, double speedShare) =>
        new(hazards, _margins, new(_prior, from, measured), speedShare * 3.6 * _vehicle.SpeedMps, Grid.ToGrid(from));

    private bool IsWayClear(GridPoint from, GridPoint to) =>
        (_margins.IsSafe(from) ? _margins : _hazards).Clears(from, to);

    /// <summary>
    /// A vehicle gets one waypoint at a time, so it stays at the first if its board is off. Both must be safe.
    /// </summary>
    private TimeLeft Follow(DriftTrack start, IReadOnlyList<GeoPoint> waypoints)
    {
        GridPoint[] route = [.. waypoints.Select(Grid.ToGrid)];
        TimeLeft whole = FollowThenEscape(start, route);
        return route.Length > 1 ? whole.Sooner(FollowThenEscape(start, route.AsSpan(0, 1))) : whole;
    }

    private TimeLeft FollowThenEscape(DriftTrack start, ReadOnlySpan<GridPoint> route)
    {
        double committedHours = Math.Min(_horizonHours, 2 * _vehicle.Cadence.TotalHours);
        DriftTrack track = start.Copy().Sail(route, _vehicle.ArrivalKm, committedHours);
        return track.IsAshore ? track.Left : BestEscape(track).Left;
    }

    /// <summary>
    /// One waypoint, or none to hold. Bearings are tried from upstream outwards, and the first of equals wins.
    /// </summary>
    private (GridPoint[] Route, TimeLeft Left) BestEscape(DriftTrack from)
    {
        if (from.CanHoldStation)
        {
            return ([], from.Left);
        }

        (GridPoint[] Route, TimeLeft Left)? best = null;
        foreach (GridPoint[] route in Escapes(from))
        {
            TimeLeft left = KeepUp(from, route);
            if (best is null || left.IsBetterThan(best.Value.Left, ToleranceHours))
            {
                best = (route, left);
            }

            if (left == from.Left)
            {
                break;
            }
        }

        return best!.Value;
    }

    /// <summary>
    /// Each later decision sets the waypoint anew on the same bearing, until the current can be stemmed.
    /// </summary>
    private TimeLeft KeepUp(DriftTrack from, GridPoint[] escape)
    {
        const int MostDecisions = 12;
        double everyHours = Math.Max(_vehicle.Cadence.TotalHours, _horizonHours / MostDecisions);
        GridPoint start = from.Position;
        GridPoint aim = escape.FirstOrDefault(start);
        DriftTrack track = from.Copy();
        while (track is { IsAshore: false, CanHoldStation: false } && track.Hours < _horizonHours)
        {
            var waypoint = new GridPoint(track.Position.X + aim.X - start.X, track.Position.Y + aim.Y - start.Y);
            track.Sail([waypoint], 0, Math.Min(_horizonHours, track.Hours + everyHours));
        }

        return track.Left;
    }

    /// <summary>Each waypoint is in safe water, at the end of a clear leg, in case the current drops.</summary>
    private IEnumerable<GridPoint[]> Escapes(DriftTrack from)
    {
        double upstream = Math.Atan2(-from.CurrentKmh.East, -from.CurrentKmh.North);
        for (int tried = 0; tried < Bearings; tried++)
        {
            int turns = (tried + 1) / 2 * (tried % 2 == 0 ? 1 : -1);
            (double east, double north) = Math.SinCos(upstream + (Math.Tau * turns / Bearings));
            for (double km = LongestEscapeKm; km >= ShortestEscapeKm; km /= 2)
            {
                GridPoint waypoint = from.Moved(km * east, km * north);
                if (_margins.IsSafe(waypoint) && IsWayClear(from.Position, waypoint))
                {
                    yield return [waypoint];
                    break;
                }
            }
        }

        yield return [];
    }
}
