using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Text.Shapes;

/// <summary>
/// Makes a region of polygons as a file gives them. A region's edges go the short way round the globe, and its polygons
/// are narrow. So a wide one is cut into strips, and an edge that could be meant either way round is refused.
/// </summary>
internal static class WrittenPolygons
{
    private const double StripDegrees = 90;

    // An edge that is this short across 180 degrees is never one that was meant to go round the rest of the world.
    private const double SurelyShortDegrees = 15;

    /// <param name="polygons">Each an outline and then its holes.</param>
    /// <param name="name">The file's, for messages.</param>
    public static Region ToRegion(IReadOnlyList<GeoPoint[][]> polygons, string name)
    {
        try
        {
            return polygons.Count > 0
                ? new(polygons.SelectMany(Narrow))
                : throw new InputException($"{name} holds no polygon.");
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
    }

    private static IEnumerable<GeoPoint[][]> Narrow(GeoPoint[][] rings)
    {
        if (rings is not [[_, _, _, ..] outline, ..] || !IsWide(outline))
        {
            return [rings];
        }

        var extent = Extent.Of(outline);
        return Enumerable
            .Range(0, (int)Math.Ceiling((extent.East - extent.West) / StripDegrees))
            .Select(strip => extent.West + (strip * StripDegrees))
            .Select(west =>
                Array.ConvertAll(rings, ring =>
                    Clip(Clip(ring, west, keepEast: true), west + StripDegrees, keepEast: false)
                )
            )
            .Where(strip => strip[0].Length >= 3)
            .Select(strip => strip.Where(ring => ring.Length >= 3).ToArray());
    }

    /// <summary>Whether an outline is meant as it is written, and is 180 degrees wide or more.</summary>
    private static bool IsWide(GeoPoint[] outline)
    {
        var extent = Extent.Of(outline);
        Segment[] edges = [.. Segment.Around(outline)];
        int[] jumps = [.. Enumerable.Range(0, edges.Length).Where(i => Width(edges[i]) > 180)];
        if (extent.East - extent.West is not (>= 180 and <= 360))
        {
            return false;
        }

        // A band's edge runs from one side of the map to the other, and then along that side.
        if (jumps.All(i => Width(edges[i]) == 360 && Width(edges[(i + 1) % edges.Length]) == 0))
        {
            return true;
        }

        // RFC 7946 has outlines run anticlockwise, so one that does so as it is written may well be meant so.
        double longest = Rings.SignedArea(outline) > 0 ? SurelyShortDegrees : StripDegrees;
        if (jumps.Select(i => edges[i]).Where(jump => 360 - Width(jump) > longest).ToArray() is [Segment edge, ..])
        {
            throw new ArgumentException(
                $"the edge from longitude {edge.From.Lon} to {edge.To.Lon} could go either way round the globe. "
                    + "Add a vertex on the way, so that no edge spans more than 180 degrees."
            );
        }

        return false;
    }

    private static double Width(Segment edge) => Math.Abs(edge.To.Lon - edge.From.Lon);

    /// <summary>The part of a ring on one side of a meridian (Sutherland and Hodgman 1974).</summary>
    private static GeoPoint[] Clip(GeoPoint[] ring, double lon, bool keepEast)
    {
        List<GeoPoint> kept = [];
        foreach (Segment edge in Segment.Around(ring))
        {
            if (IsKept(edge.From))
            {
                kept.Add(edge.From);
            }

            if (IsKept(edge.From) != IsKept(edge.To))
            {
                kept.Add(edge.At((lon - edge.From.Lon) / (edge.To.Lon - edge.From.Lon)) with { Lon = lon });
            }
        }

        return [.. kept];

        bool IsKept(GeoPoint vertex) => keepEast ? vertex.Lon >= lon : vertex.Lon <= lon;
    }
}
