using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Formats.Contents;

/// <summary>A grid's coordinates as its file spelled them, so that output lines up with input number for number.</summary>
/// <param name="Lat">The centre of each row, from the south.</param>
/// <param name="Lon">The centre of each column, from the west. They keep rising across 180 or 360.</param>
/// <param name="NorthFirst">Whether the file stores its northern row first.</param>
internal sealed record GridAxes(double[] Lat, double[] Lon, bool NorthFirst)
{
    public static GridAxes Of(GeoGrid grid) =>
        new(
            [.. Enumerable.Range(0, grid.Rows).Select(row => grid.SouthWest.Lat + (row * grid.LatStep))],
            [.. Enumerable.Range(0, grid.Columns).Select(column => grid.SouthWest.Lon + (column * grid.LonStep))],
            NorthFirst: false
        );

    /// <summary>The grid's row that the file stores in a given place.</summary>
    public int RowStoredAt(int place) => NorthFirst ? Lat.Length - 1 - place : place;
}
