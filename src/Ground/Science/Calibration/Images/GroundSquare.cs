using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Calibration.Images;

/// <summary>A square on the ground, whose side need not be a whole number of pixels.</summary>
internal static class GroundSquare
{
    /// <summary>The pixels that the square touches, and the share of each that lies inside it.</summary>
    public static IEnumerable<(int Pixel, double Share)> Round(GeoGrid grid, GeoPoint centre, double sideKm)
    {
        GridPoint middle = grid.ToGrid(centre);
        return from row in Overlaps(middle.Y, sideKm / 2 / grid.PixelHeightKm, grid.Rows)
            from column in Overlaps(middle.X, sideKm / 2 / grid.PixelWidthKm(middle.Y), grid.Columns)
            select ((row.Index * grid.Columns) + column.Index, row.Share * column.Share);
    }

    private static IEnumerable<(int Index, double Share)> Overlaps(double middle, double reach, int length)
    {
        double low = Math.Max(-0.5, middle - reach),
            high = Math.Min(length - 0.5, middle + reach);
        for (int index = (int)Math.Floor(low + 0.5); index - 0.5 < high; index++)
        {
            yield return (index, Math.Min(high, index + 0.5) - Math.Max(low, index - 0.5));
        }
    }
}
