using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Regions;

/// <summary>The size and place of a set of cells.</summary>
internal static class SeaPatch
{
    public static double AreaKm2(this Sea sea, IEnumerable<int> cells) =>
        cells.Sum(cell => sea.Grid.PixelHeightKm * sea.Grid.PixelWidthKm(sea.PointOf(cell).Y));

    /// <summary>The one of them that is nearest their centroid, which for a curved patch may lie outside it.</summary>
    public static GeoPoint Heart(this Sea sea, IReadOnlyList<int> cells)
    {
        double east = cells.Average(cell => sea.EastKm[cell]),
            north = cells.Average(cell => sea.NorthKm[cell]);
        return sea.Centre(cells.MinBy(cell => double.Hypot(sea.EastKm[cell] - east, sea.NorthKm[cell] - north)));
    }
}
