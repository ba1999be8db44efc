using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>The quickest safe way to one point from every cell, by Dijkstra's search outwards from it.</summary>
internal sealed class PathsToPoint
{
    // Knight's moves as well as king's give sixteen headings, which a strong current needs.
    private static readonly (int X, int Y)[] Steps =
    [
        (1, 0),
        (0, 1),
        (-1, 0),
        (0, -1),
        (1, 1),
        (-1, 1),
        (-1, -1),
        (1, -1),
        (2, 1),
        (1, 2),
        (-1, 2),
        (-2, 1),
        (-2, -1),
        (-1, -2),
        (1, -2),
        (2, -1),
    ];

    private readonly Waters _waters;
    private readonly GridPoint _home;
    private readonly double[] _hours;

    // The next cell on the way, or -1 where home is next.
    private readonly int[] _next;

    public PathsToPoint(Waters waters, GridPoint home)
    {
        _waters = waters;
        _home = home;
        Sea sea = waters.Sea;
        _hours = new double[sea.Cells];
        _next = new int[sea.Cells];
        Array.Fill(_hours, double.PositiveInfinity);
        if (!waters.IsSafe(home))
        {
            return;
        }

        var queue = new PriorityQueue<int, double>();
        foreach (int cell in Around(home))
        {
            Relax(cell, -1, waters.Hours(sea.PointOf(cell), home));
        }

        while (queue.TryDequeue(out int cell, out double hours))
        {
            GridPoint point = sea.PointOf(cell);
            foreach ((int x, int y) in hours == _hours[cell] ? Steps : [])
            {
                var from = new GridPoint(point.X + x, point.Y + y);
                if (sea.CellAt(from) is >= 0 and int neighbour && _hours[neighbour] > hours)
                {
                    Relax(neighbour, cell, hours + waters.Hours(from, point));
                }
            }
        }

        void Relax(int cell, int next, double hours)
        {
            if (hours < _hours[cell])
            {
                _hours[cell] = hours;
                _next[cell] = next;
                queue.Enqueue(cell, hours);
            }
        }
    }

    /// <summary>The waypoints home from a safe place, ending at home, and their time. The time is infinite if there is no way.</summary>
    public (List<GridPoint> Path, double Hours) From(GridPoint start)
    {
        int first = -1;
        double least = _waters.IsSafe(_home) ? _waters.Hours(start, _home) : double.PositiveInfinity;
        foreach (int cell in Around(start))
        {
            double hours = _hours[cell] + _waters.Hours(start, _waters.Sea.PointOf(cell));
            if (hours < least)
            {
                first = cell;
                least = hours;
            }
        }

        if (double.IsInfinity(least))
        {
            return ([], least);
        }

        List<GridPoint> steps = [];
        for (int cell = first; cell >= 0; cell = _next[cell])
        {
            steps.Add(_waters.Sea.PointOf(cell));
        }

        steps.Add(_home);
        return Straighten(start, steps);
    }

    /// <summary>Drops each corner that a straight leg can cut without losing time.</summary>
    private (List<GridPoint> Path, double Hours) Straighten(GridPoint start, List<GridPoint> steps)
    {
        List<GridPoint> path = [];
        double total = 0,
            leg = _waters.Hours(start, steps[0]);
        for (int i = 1; i < steps.Count; i++)
        {
            double onward = _waters.Hours(steps[i - 1], steps[i]),
                direct = _waters.Hours(start, steps[i]);
            if (direct <= leg + onward + 1e-9)
            {
                leg = direct;
                continue;
            }

            path.Add(start = steps[i - 1]);
            total = total + leg;
            leg = onward;
        }

        path.Add(steps[^1]);
        return (path, total + leg);
    }

    private IEnumerable<int> Around(GridPoint point) =>
        Steps
            .Append((0, 0))
            .Select(step => _waters.Sea.CellAt(new GridPoint(point.X + step.Item1, point.Y + step.Item2)))
            .Where(cell => cell >= 0);
}
