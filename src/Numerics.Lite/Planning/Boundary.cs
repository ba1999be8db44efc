using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>The edges of a region, in a grid's coordinates, and the side of them that a vehicle must stay on.</summary>
internal sealed class Boundary
{
    private readonly GeoGrid _grid;
    private readonly Region _region;
    private readonly bool _stayInside;
    private readonly List<(GridPoint A, GridPoint B)> _edges = [];
    private readonly double _clearanceX;
    private readonly double _clearanceY;

    public Boundary(GeoGrid grid, Region region, bool stayInside, double clearanceKm)
    {
        _grid = grid;
        _region = region;
        _stayInside = stayInside;
        _clearanceX = clearanceKm / Math.Max(1e-3, Math.Min(grid.PixelWidthKm(0), grid.PixelWidthKm(grid.Rows - 1)));
        _clearanceY = clearanceKm / grid.PixelHeightKm;
        foreach ((GeoPoint from, GeoPoint to) in region.Border)
        {
            GridPoint a = grid.ToGrid(from);
            GridPoint b = grid.ToGrid(to);
            double run = (to.Lon - from.Lon) / grid.LonStep;
            _edges.Add(Math.Abs(a.X) <= Math.Abs(b.X) ? (a, b with { X = a.X + run }) : (a with { X = b.X - run }, b));
        }
    }

    public bool Allows(GridPoint point) => _region.Contains(_grid.ToGeo(point)) == _stayInside;

    /// <summary>Whether a leg stays clear of every edge, and so on the side where it starts.</summary>
    public bool Clears(GridPoint a, GridPoint b) => Clears(a, b, share: 1);

    /// <summary>
    /// Whether a leg from the wrong side crosses once, or one from the right side comes little nearer than it starts.
    /// </summary>
    public bool Leaves(GridPoint a, GridPoint b)
    {
        if (!Allows(a))
        {
            return _edges.Count(edge => Cross(a, b, edge.A, edge.B)) == 1;
        }

        double share = 1;
        while (share > 0 && !Clears(a, a, share))
        {
            share = share > 1e-3 ? 0.8 * share : 0;
        }

        return Clears(a, b, share);
    }

    private static bool Cross(GridPoint a, GridPoint b, GridPoint p, GridPoint q) =>
        (Turn(a, b, p) > 0) != (Turn(a, b, q) > 0) && (Turn(p, q, a) > 0) != (Turn(p, q, b) > 0);

    private static double Turn(GridPoint a, GridPoint b, GridPoint c) =>
        ((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X));

    /// <summary>By a share of the clearance.</summary>
    private bool Clears(GridPoint a, GridPoint b, double share)
    {
        double west = Math.Min(a.X, b.X) - _clearanceX;
        double east = Math.Max(a.X, b.X) + _clearanceX;
        double south = Math.Min(a.Y, b.Y) - _clearanceY;
        double north = Math.Max(a.Y, b.Y) + _clearanceY;
        foreach ((GridPoint p, GridPoint q) in _edges)
        {
            bool apart =
                (p.X < west && q.X < west)
                || (p.X > east && q.X > east)
                || (p.Y < south && q.Y < south)
                || (p.Y > north && q.Y > north);
            if (
                !apart
                && (
                    Cross(a, b, p, q)
                    || Math.Min(Math.Min(Gap(a, p, q), Gap(b, p, q)), Math.Min(Gap(p, a, b), Gap(q, a, b))) < share
                )
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The distance from a point to a segment, in clearances.</summary>
    private double Gap(GridPoint point, GridPoint a, GridPoint b)
    {
        double x = (point.X - a.X) / _clearanceX,
            y = (point.Y - a.Y) / _clearanceY,
            dx = (b.X - a.X) / _clearanceX,
            dy = (b.Y - a.Y) / _clearanceY;
        double along = dx == 0 && dy == 0 ? 0 : Math.Clamp(((x * dx) + (y * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        return double.Hypot(x - (along * dx), y - (along * dy));
    }
}
