namespace ChlEdge.Numerics.Geography;

/// <summary>The pixels of a grid that are water. These are the cells, numbered in pixel order, that a field has values for.</summary>
public sealed class Sea
{
    private readonly int[] _cellOfPixel;
    private readonly int[] _pixelOfCell;
    private readonly double[] _eastKm;
    private readonly double[] _northKm;

    /// <summary>Makes a sea from one flag for each pixel of the grid.</summary>
    public Sea(GeoGrid grid, ReadOnlySpan<bool> isWater)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(isWater.Length, grid.Pixels);
        Grid = grid;
        Cells = isWater.Count(true);
        _cellOfPixel = new int[grid.Pixels];
        _pixelOfCell = new int[Cells];
        _eastKm = new double[Cells];
        _northKm = new double[Cells];

        // Parallels a sixth of the way in from each edge spread the error of scale evenly.
        GeoPoint middle = grid.Middle with { Lat = Math.Clamp(grid.Middle.Lat, -89.9, 89.9) };
        double offset = (grid.Rows - 1) * grid.LatStep / 3;
        var projection = new LambertConformal(Ellipsoid.Wgs84, middle, middle.Lat - offset, middle.Lat + offset);
        for (int pixel = 0, cell = 0; pixel < isWater.Length; pixel++)
        {
            _cellOfPixel[pixel] = isWater[pixel] ? cell : -1;
            if (isWater[pixel])
            {
                (_eastKm[cell], _northKm[cell]) = projection.Project(grid.Centre(pixel));
                _pixelOfCell[cell++] = pixel;
            }
        }
    }

    /// <summary>The grid, land included.</summary>
    public GeoGrid Grid { get; }

    /// <summary>The number of water pixels.</summary>
    public int Cells { get; }

    /// <summary>Each cell's place on a Lambert projection fitted to the grid.</summary>
    internal ReadOnlySpan<double> EastKm => _eastKm;

    /// <inheritdoc cref="EastKm"/>
    internal ReadOnlySpan<double> NorthKm => _northKm;

    /// <summary>The centre of a cell.</summary>
    public GeoPoint Centre(int cell) => Grid.Centre(_pixelOfCell[cell]);

    /// <summary>The cell that holds a place, or -1 on land and off the grid.</summary>
    public int CellAt(GeoPoint point) => CellOf(Grid.PixelAt(point));

    internal int CellAt(GridPoint point) => CellOf(Grid.PixelAt(point));

    internal int CellOf(int pixel) => pixel < 0 ? -1 : _cellOfPixel[pixel];

    internal int PixelOf(int cell) => _pixelOfCell[cell];

    internal GridPoint PointOf(int cell) => Grid.PointOf(_pixelOfCell[cell]);

    /// <summary>
    /// The cell of a place, or the nearest one within a pixel and a half. Satellites mask the pixels along a coast,
    /// which is where many moorings stand.
    /// </summary>
    internal int CellNear(GeoPoint point)
    {
        GridPoint place = Grid.ToGrid(point);
        int best = CellAt(place);
        if (best >= 0 || Grid.PixelAt(place) < 0)
        {
            return best;
        }

        double nearest = 1.5;
        for (int around = 0; around < 9; around++)
        {
            int cell = CellAt(new GridPoint(place.X + (around % 3) - 1, place.Y + (around / 3) - 1));
            double distance = cell < 0 ? nearest : double.Hypot(PointOf(cell).X - place.X, PointOf(cell).Y - place.Y);
            if (distance < nearest)
            {
                best = cell;
                nearest = distance;
            }
        }

        return best;
    }

    /// <summary>A value per cell laid out as a value per pixel.</summary>
    internal float[] ToImage(ReadOnlySpan<float> field, float land = float.NaN)
    {
        float[] image = new float[Grid.Pixels];
        for (int pixel = 0; pixel < image.Length; pixel++)
        {
            image[pixel] = _cellOfPixel[pixel] < 0 ? land : field[_cellOfPixel[pixel]];
        }

        return image;
    }

    /// <summary>A value per pixel reduced to a value per cell.</summary>
    internal float[] ToField(ReadOnlySpan<float> image)
    {
        float[] field = new float[Cells];
        for (int cell = 0; cell < Cells; cell++)
        {
            field[cell] = image[_pixelOfCell[cell]];
        }

        return field;
    }
}
