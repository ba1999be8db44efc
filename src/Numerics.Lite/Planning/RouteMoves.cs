using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Planning;

/// <summary>The random changes that the search makes to a route, which is a list of the graph's places.</summary>
/// <remarks>The first place is the start, and stays. A change may put in -1 for a place that does not exist.</remarks>
internal sealed class RouteMoves(RouteGraph graph, Lattice lattice, double routeKm, SplitMix random)
{
    public const int MostWaypoints = 512;

    // Each move appears as often as it is to be tried.
    private static readonly Move[] Odds =
    [
        .. Enumerable.Repeat(Move.Shift, 10),
        .. Enumerable.Repeat(Move.Insert, 3),
        .. Enumerable.Repeat(Move.Drop, 3),
        .. Enumerable.Repeat(Move.ReverseStretch, 2),
        Move.ReverseTail,
        Move.Reorder,
    ];

    private enum Move
    {
        Shift,
        Insert,
        Drop,
        ReverseStretch,
        ReverseTail,
        Reorder,
    }

    /// <summary>The length of a typical leg, in blocks. Longer ones cannot follow a coast.</summary>
    public double LegBlocks { get; } = Math.Clamp(routeKm / lattice.SpacingKm / 14, 1.5, 2.5);

    /// <summary>Makes one move.</summary>
    public void Change(List<int> route)
    {
        int waypoint = 1 + random.Next(route.Count - 1);
        int other = 1 + random.Next(route.Count - 1);
        if (route.Count < 2)
        {
            return;
        }

        switch (Odds[random.Next(Odds.Length)])
        {
            case Move.Shift:
                Shift(route, waypoint);
                break;
            case Move.Insert when route.Count < MostWaypoints:
                InsertBefore(route, waypoint);
                break;
            case Move.Insert or Move.Drop:
                Drop(route, waypoint);
                break;
            case Move.ReverseStretch:
                Reverse(route, waypoint, other);
                break;
            case Move.ReverseTail:
                Reverse(route, waypoint, route.Count - 1);
                break;
            case Move.Reorder:
                Reorder(route, waypoint, other);
                break;
        }
    }

    /// <summary>A random node within some blocks of a place, or -1 if the draw falls where there is none.</summary>
    public int NodeNear(GridPoint place, double blocks)
    {
        double reach = 2 * blocks * lattice.Stride;
        double x = place.X + (reach * (random.NextDouble() - 0.5));
        double y = place.Y + (reach * (random.NextDouble() - 0.5));
        return lattice.NodeAt(new(x, y));
    }

    private static void Drop(List<int> route, int waypoint) => route.RemoveAt(waypoint);

    /// <summary>The 2-opt move (Croes 1958): sails the stretch between two waypoints the other way.</summary>
    private static void Reverse(List<int> route, int oneEnd, int otherEnd) =>
        route.Reverse(Math.Min(oneEnd, otherEnd), Math.Abs(oneEnd - otherEnd) + 1);

    /// <summary>Visits a waypoint at another turn.</summary>
    private static void Reorder(List<int> route, int from, int to)
    {
        int place = route[from];
        route.RemoveAt(from);
        route.Insert(to, place);
    }

    /// <summary>Moves a waypoint to a neighbouring block or, one time in four, by up to a leg.</summary>
    private void Shift(List<int> route, int waypoint) =>
        route[waypoint] = NodeNear(graph[route[waypoint]], random.Next(4) == 0 ? LegBlocks : 1.5);

    /// <summary>Bends the leg to a waypoint.</summary>
    private void InsertBefore(List<int> route, int waypoint)
    {
        GridPoint onLeg = graph[route[waypoint - 1]].Towards(graph[route[waypoint]], random.NextDouble());
        route.Insert(waypoint, NodeNear(onLeg, (LegBlocks / 2) + 0.5));
    }
}
