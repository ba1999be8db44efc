namespace ChlEdge.Numerics.Geography;

/// <summary>A box of latitude and longitude. East is not less than West, so it may run on past 180.</summary>
internal readonly record struct Extent(double West, double South, double East, double North)
{
    /// <summary>Around places whose longitudes are already unwrapped.</summary>
    public static Extent Of(IReadOnlyList<GeoPoint> places) =>
        new(
            places.Min(place => place.Lon),
            places.Min(place => place.Lat),
            places.Max(place => place.Lon),
            places.Max(place => place.Lat)
        );

    /// <summary>To the outer edges of the pixels.</summary>
    public static Extent Of(GeoGrid grid)
    {
        double west = grid.SouthWest.Lon - (grid.LonStep / 2);
        double south = grid.SouthWest.Lat - (grid.LatStep / 2);
        return new(west, south, west + (grid.Columns * grid.LonStep), south + (grid.Rows * grid.LatStep));
    }

    /// <summary>The box that would be meant if its latitudes and longitudes had been swapped.</summary>
    public Extent Swapped => new(South, West, North, East);

    public bool Meets(Extent other, double withinDegrees = 0)
    {
        double apart = Math.Abs(GeoPoint.Wrap((West + East - other.West - other.East) / 2));
        return South <= other.North + withinDegrees
            && North >= other.South - withinDegrees
            && apart <= ((East - West + other.East - other.West) / 2) + withinDegrees;
    }
}
