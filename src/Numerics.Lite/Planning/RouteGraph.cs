using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>How long a vehicle may survey, and how long it may sail in all, the way home included.</summary>
internal readonly record struct Endurance(double SurveyHours, double TotalHours);

/// <summary>What a list of places amounts to once the limits have cut it short.</summary>
/// <param name="Waypoints">How many of the places are sailed to, the start included. Zero if a leg is forbidden.</param>
/// <param name="Stops">How many stops were written.</param>
/// <param name="IsFull">Whether the route uses all the time that it may.</param>
internal readonly record struct FollowedRoute(int Waypoints, int Stops, bool IsFull);

/// <summary>
/// The places that a route may join, and the legs between them, each worked out once. The lattice's nodes come
/// first, then the start, then the previous plan's waypoints.
/// </summary>
internal sealed class RouteGraph
{
    // A leg shorter than this joins a place to itself.
    private const double ShortestLegHours = 1e-6;

    private readonly Waters _waters;
    private readonly Lattice _lattice;
    private readonly PathsToPoint? _homing;
    private readonly Endurance _endurance;
    private readonly GridPoint[] _places;

    // For each pair of places, one more than the number of its leg; 0 until it is needed.
    private readonly int[] _legNumbers;
    private readonly Leg?[] _waysHome;
    private readonly List<Leg> _legs = [];
    private readonly List<Stop> _stops = [];

    public RouteGraph(
        Waters waters,
        Lattice lattice,
        PathsToPoint? homing,
        Endurance endurance,
        GridPoint start,
        IEnumerable<GridPoint> previous
    )
    {
        _waters = waters;
        _lattice = lattice;
        _homing = homing;
        _endurance = endurance;
        _places = [.. lattice.Cells.Select(waters.Sea.PointOf), start, .. previous];
        _legNumbers = new int[_places.Length * _places.Length];
        _waysHome = new Leg?[_places.Length];
    }

    public int Start => _lattice.Cells.Length;

    public int Places => _places.Length;

    public GridPoint this[int place] => _places[place];

    public double Hours(int from, int to) => LegBetween(from, to).Hours;

    /// <summary>Follows a list of places for as long as the limits allow, and writes the stops on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FollowedRoute Follow(ReadOnlySpan<int> route, Span<Stop> stops)
    {
        double hours = 0;
        int reached = 1,
            count = 0;
        bool full = false;
        for (; reached < route.Length && !full; reached++)
        {
            Leg leg = LegBetween(route[reached - 1], route[reached]);
            double homeHours = _homing is null ? 0 : WayHome(route[reached]).Hours;
            if (double.IsInfinity(leg.Hours + homeHours) || leg.Hours < ShortestLegHours)
            {
                return default;
            }

            if (_homing is not null && hours + leg.Hours + homeHours > _endurance.TotalHours)
            {
                full = true;
                break;
            }

            count = Append(leg, hours, stops, count);
            hours += leg.Hours;
            full = hours >= _endurance.SurveyHours;
        }

        return new(reached, _homing is null ? count : Append(WayHome(route[reached - 1]), hours, stops, count), full);
    }

    /// <summary>The waypoints of a route that <see cref="Follow"/> has cut: on to home, or else ending where time runs out.</summary>
    public (List<GridPoint> Path, double Hours) Finish(ReadOnlySpan<int> route)
    {
        List<GridPoint> path = [];
        double hours = 0;
        for (int i = 1; i < route.Length; i++)
        {
            GridPoint from = _places[route[i - 1]],
                to = _places[route[i]];
            if (_homing is null && hours + Hours(route[i - 1], route[i]) > _endurance.SurveyHours)
            {
                to = FurthestWithin(from, to, _endurance.SurveyHours - hours);
            }

            path.Add(to);
            hours += _waters.Hours(from, to);
        }

        (List<GridPoint> home, double homeHours) = _homing?.From(_places[route[^1]]) ?? ([], 0);
        return ([.. path, .. home], hours + homeHours);
    }

    private GridPoint FurthestWithin(GridPoint from, GridPoint to, double hours)
    {
        double reached = 0;
        for (double step = 0.5; step > 1e-9; step /= 2)
        {
            reached += _waters.Hours(from, from.Towards(to, reached + step)) <= hours ? step : 0;
        }

        return from.Towards(to, reached);
    }

    private int Append(Leg leg, double startHours, Span<Stop> stops, int count)
    {
        foreach (Stop stop in CollectionsMarshal.AsSpan(_stops).Slice(leg.FirstStop, leg.Stops))
        {
            double hours = startHours + stop.Hours;
            if (hours <= _endurance.SurveyHours && count < stops.Length)
            {
                stops[count++] = new(stop.Node, (float)hours);
            }
        }

        return count;
    }

    private Leg LegBetween(int from, int to)
    {
        ref int number = ref _legNumbers[(from * _places.Length) + to];
        if (number == 0)
        {
            _legs.Add(Survey(_places[from], [_places[to]]));
            number = _legs.Count;
        }

        return _legs[number - 1];
    }

    private Leg WayHome(int place) =>
        _waysHome[place] ??= _homing!.From(_places[place]).Path is { Count: > 0 } path
            ? Survey(_places[place], CollectionsMarshal.AsSpan(path))
            : new(double.PositiveInfinity, 0, 0);

    /// <summary>Times a path, and records a stop for each block that it moves on by.</summary>
    private Leg Survey(GridPoint from, ReadOnlySpan<GridPoint> path)
    {
        int first = _stops.Count;
        double total = 0;
        foreach (GridPoint to in path)
        {
            double hours = _waters.Hours(from, to),
                blocks = Math.Max(Math.Abs(to.X - from.X), Math.Abs(to.Y - from.Y)) / _lattice.Stride;
            int steps = double.IsFinite(hours) ? (int)(blocks + 0.4) : 0;
            for (int step = 1; step <= steps; step++)
            {
                if (_lattice.NodeAt(from.Towards(to, (double)step / steps)) is >= 0 and int node)
                {
                    _stops.Add(new(node, (float)(total + (hours * step / steps))));
                }
            }

            from = to;
            total = total + hours;
        }

        return new(total, first, _stops.Count - first);
    }

    private readonly record struct Leg(double Hours, int FirstStop, int Stops);
}
