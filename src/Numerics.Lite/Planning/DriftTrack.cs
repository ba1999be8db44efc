using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// A vehicle's forecast track through the current, and when it first meets trouble. Trouble that it starts in counts
/// only once it has got out and comes back. A margin counts only if the current has had a part in it.
/// </summary>
internal sealed class DriftTrack
{
    // Nearer than this, the bearing to a waypoint means nothing.
    private const double ThereKm = 1e-3;
    private const double ShortestStepKm = 0.2;
    private const int Bisections = 8;

    private readonly SafeWater _hazards;
    private readonly SafeWater _margins;
    private readonly ExpectedCurrents _currents;
    private readonly double _speedKmh;
    private bool _wasInBounds;
    private bool _wasInMargins;
    private bool _wasSweptAway;

    public DriftTrack(SafeWater hazards, SafeWater margins, ExpectedCurrents currents, double speedKmh, GridPoint start)
    {
        _hazards = hazards;
        _margins = margins;
        _currents = currents;
        _speedKmh = speedKmh;
        Position = start;
        _wasInBounds = hazards.IsInBounds(start);
        _wasInMargins = margins.IsSafe(start);
    }

    public GridPoint Position { get; private set; }

    public double Hours { get; private set; }

    public TimeLeft Left { get; private set; } = TimeLeft.Unlimited;

    /// <summary>
    /// Only land ends a track. A shoal or a near miss may be got past, and must not hide what lies beyond.
    /// </summary>
    public bool IsAshore => _hazards.Sea.CellAt(Position) < 0;

    public (double East, double North) CurrentKmh => _currents.KmhAt(Math.Max(0, _hazards.Sea.CellAt(Position)));

    public bool CanHoldStation => Length(CurrentKmh) <= _speedKmh;

    private GeoGrid Grid => _hazards.Sea.Grid;

    public DriftTrack Copy() => (DriftTrack)MemberwiseClone();

    public GridPoint Moved(double eastKm, double northKm) =>
        new(Position.X + (eastKm / Grid.PixelWidthKm(Position.Y)), Position.Y + (northKm / Grid.PixelHeightKm));

    /// <summary>
    /// Follows waypoints as a vehicle does, and tries to stay at the last, or here if there are none.
    /// </summary>
    public DriftTrack Sail(ReadOnlySpan<GridPoint> route, double arrivalKm, double untilHours)
    {
        GridPoint start = Position;
        while (Hours < untilHours && !IsAshore)
        {
            while (route.Length > 1 && Length(StepTo(route[0])) <= Math.Max(arrivalKm, ThereKm))
            {
                route = route[1..];
            }

            SailTowards(route.IsEmpty ? start : route[0], untilHours);
        }

        return this;
    }

    private static double Length((double East, double North) step) =>
        Math.Sqrt((step.East * step.East) + (step.North * step.North));

    /// <summary>How much of a leg passes a test that the whole of it fails.</summary>
    private static double ClearShare(GridPoint from, GridPoint to, Func<GridPoint, GridPoint, bool> clears)
    {
        double share = 0;
        for (int halving = 1; halving <= Bisections; halving++)
        {
            double further = share + Math.ScaleB(1, -halving);
            share = clears(from, from.Towards(to, further)) ? further : share;
        }

        return share;
    }

    private (double East, double North) StepTo(GridPoint place) =>
        ((place.X - Position.X) * Grid.PixelWidthKm(Position.Y), (place.Y - Position.Y) * Grid.PixelHeightKm);

    /// <summary>One step, of at most half a pixel, so that no cell's current is missed.</summary>
    private void SailTowards(GridPoint waypoint, double untilHours)
    {
        (double East, double North) current = CurrentKmh;
        (double East, double North) way = StepTo(waypoint);
        double wayKm = Length(way);
        if (wayKm <= ThereKm && CanHoldStation)
        {
            Hours = untilHours;
            return;
        }

        (double East, double North) aim = wayKm <= ThereKm ? (-current.East, -current.North) : way;
        double east = aim.East / Length(aim);
        double north = aim.North / Length(aim);
        double along = (current.East * east) + (current.North * north);
        double across = (current.East * north) - (current.North * east);

        // It crabs to hold its track if it can, and otherwise points at the waypoint.
        bool holdsTrack = Math.Abs(across) < _speedKmh;
        double headwayKmh = holdsTrack ? along + Math.Sqrt((_speedKmh * _speedKmh) - (across * across)) : 0;
        (double East, double North) velocity = holdsTrack
            ? (headwayKmh * east, headwayKmh * north)
            : (current.East + (_speedKmh * east), current.North + (_speedKmh * north));
        _wasSweptAway |= headwayKmh <= 0;
        double stepKm = Math.Min(Grid.PixelHeightKm / 2, headwayKmh > 0 ? wayKm : Math.Max(wayKm / 2, ShortestStepKm));
        double hours = Math.Min(untilHours - Hours, stepKm / Length(velocity));
        MoveTo(Moved(velocity.East * hours, velocity.North * hours), hours);
    }

    private void MoveTo(GridPoint next, double hours)
    {
        bool keepsMargins = _wasInMargins && _margins.Clears(Position, next);
        if (!keepsMargins)
        {
            Left = Left.Sooner(
                new(
                    HoursUntilFailing(_hazards.ClearsGround),
                    _wasInBounds ? HoursUntilFailing(_hazards.ClearsBounds) : double.PositiveInfinity,
                    _wasInMargins && _wasSweptAway ? HoursUntilFailing(_margins.Clears) : double.PositiveInfinity
                )
            );
            _wasInBounds = double.IsInfinity(Left.BoundsHours) && _hazards.IsInBounds(next);
            _wasInMargins = double.IsInfinity(Left.MarginHours) && _margins.IsSafe(next);
        }

        Position = next;
        Hours += hours;

        double HoursUntilFailing(Func<GridPoint, GridPoint, bool> clears) =>
            clears(Position, next) ? double.PositiveInfinity : Hours + (hours * ClearShare(Position, next, clears));
    }
}
