using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>Tells whether a leg keeps its distance from land. All that is off the grid counts as land.</summary>
internal sealed class Coast
{
    private readonly GeoGrid _grid;

    // For each row, the number of land pixels west of each column, so any stretch of a row is checked at once.
    private readonly int[] _landBefore;
    private readonly double[] _narrowestKm;

    public Coast(Sea sea)
        : this(sea.Grid, pixel => sea.CellOf(pixel) < 0) { }

    /// <summary>The coast of whichever pixels are taken for land.</summary>
    public Coast(GeoGrid grid, Func<int, bool> isLand)
    {
        _grid = grid;
        _landBefore = new int[_grid.Rows * (_grid.Columns + 1)];
        _narrowestKm = new double[_grid.Rows];
        for (int row = 0, pixel = 0; row < _grid.Rows; row++)
        {
            _narrowestKm[row] = Math.Max(1e-6, Math.Min(_grid.PixelWidthKm(row - 0.5), _grid.PixelWidthKm(row + 0.5)));
            for (int column = 0, at = row * (_grid.Columns + 1); column < _grid.Columns; column++, at++, pixel++)
            {
                _landBefore[at + 1] = _landBefore[at] + (isLand(pixel) ? 1 : 0);
            }
        }
    }

    /// <summary>Sweeps a square of the margin's half-width along the leg, row by row. No corner slips between samples.</summary>
    public bool Clears(GridPoint a, GridPoint b, double marginKm)
    {
        (a, b) = a.Y <= b.Y ? (a, b) : (b, a);
        double reachY = 0.5 + (marginKm / _grid.PixelHeightKm),
            rise = b.Y - a.Y;
        if (!(a.Y - reachY > -1 && b.Y + reachY < _grid.Rows))
        {
            return false;
        }

        for (int row = (int)Math.Ceiling(a.Y - reachY); row <= b.Y + reachY; row++)
        {
            double enter = rise == 0 ? a.X : a.Towards(b, Math.Clamp((row - reachY - a.Y) / rise, 0, 1)).X;
            double leave = rise == 0 ? b.X : a.Towards(b, Math.Clamp((row + reachY - a.Y) / rise, 0, 1)).X;
            double reachX = 0.5 + (marginKm / _narrowestKm[row]);
            double west = Math.Ceiling(Math.Min(enter, leave) - reachX),
                east = Math.Floor(Math.Max(enter, leave) + reachX);
            int start = row * (_grid.Columns + 1);
            if (
                !(west >= 0 && east < _grid.Columns)
                || _landBefore[start + (int)east + 1] != _landBefore[start + (int)west]
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a leg that may start within the margin comes no nearer to land than it starts.</summary>
    public bool Leaves(GridPoint from, GridPoint to, double marginKm)
    {
        while (marginKm > 1e-4 && !Clears(from, from, marginKm))
        {
            marginKm *= 0.8;
        }

        return Clears(from, to, marginKm > 1e-4 ? marginKm : 0);
    }
}
