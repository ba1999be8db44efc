namespace ChlEdge.Numerics.Geography;

/// <summary>
/// A regular grid of latitude and longitude, which may cross 180 degrees. Rows run north and columns east from the
/// centre of the south-west pixel, and pixels are numbered row by row.
/// </summary>
public sealed record GeoGrid
{
    /// <summary>Makes a grid from the centre of its south-west pixel, its steps and its size.</summary>
    public GeoGrid(GeoPoint southWest, double latStep, double lonStep, int rows, int columns)
    {
        bool sized =
            rows > 0 && columns > 0 && (long)rows * columns <= int.MaxValue && latStep is > 0 and <= 180 && lonStep > 0;
        if (
            !sized
            || !southWest.IsValid
            || southWest.Lat + ((rows - 1) * latStep) > 90.001
            || (columns - 1) * lonStep > 360.001
            || lonStep > 360
        )
        {
            throw new ArgumentException(
                $"{rows} x {columns} pixels of {latStep} x {lonStep} degrees from {southWest} are not a grid on the Earth."
            );
        }

        SouthWest = southWest with { Lon = GeoPoint.Wrap(southWest.Lon) };
        LatStep = latStep;
        LonStep = lonStep;
        Rows = rows;
        Columns = columns;
    }

    /// <summary>The centre of pixel 0.</summary>
    public GeoPoint SouthWest { get; }

    /// <summary>Degrees from one row to the next.</summary>
    public double LatStep { get; }

    /// <summary>Degrees from one column to the next.</summary>
    public double LonStep { get; }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The number of pixels, land included.</summary>
    public int Pixels => Rows * Columns;

    internal GeoPoint Middle => ToGeo(new((Columns - 1) / 2.0, (Rows - 1) / 2.0));

    internal double PixelHeightKm => LatStep * GeoPoint.KmPerDegree;

    /// <summary>The side of a square as large as the middle pixel.</summary>
    internal double PixelKm => Math.Sqrt(PixelHeightKm * PixelWidthKm((Rows - 1) / 2.0));

    /// <summary>The centre of a pixel, with its longitude between -180 and 180.</summary>
    public GeoPoint Centre(int pixel) => ToGeo(PointOf(pixel));

    /// <summary>The pixel that holds a place, or -1 off the grid.</summary>
    public int PixelAt(GeoPoint point) => PixelAt(ToGrid(point));

    internal int PixelAt(GridPoint point)
    {
        double column = Math.Floor(point.X + 0.5),
            row = Math.Floor(point.Y + 0.5);
        return column >= 0 && column < Columns && row >= 0 && row < Rows ? ((int)row * Columns) + (int)column : -1;
    }

    internal GridPoint PointOf(int pixel) => new(pixel % Columns, pixel / Columns);

    internal double PixelWidthKm(double row) =>
        LonStep * GeoPoint.KmPerDegree * double.CosPi((SouthWest.Lat + (row * LatStep)) / 180);

    internal GeoPoint ToGeo(GridPoint point) =>
        new(SouthWest.Lat + (point.Y * LatStep), GeoPoint.Wrap(SouthWest.Lon + (point.X * LonStep)));

    internal GridPoint ToGrid(GeoPoint point)
    {
        double middle = (Columns - 1) / 2.0,
            east = GeoPoint.Wrap(point.Lon - SouthWest.Lon - (middle * LonStep));
        return new(middle + (east / LonStep), (point.Lat - SouthWest.Lat) / LatStep);
    }
}

/// <summary>A place in columns (X) and rows (Y) of a grid. Pixel centres fall on whole numbers.</summary>
internal readonly record struct GridPoint(double X, double Y)
{
    public GridPoint Towards(GridPoint other, double share) =>
        new(X + ((other.X - X) * share), Y + ((other.Y - Y) * share));
}
