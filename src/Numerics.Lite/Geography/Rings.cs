namespace ChlEdge.Numerics.Geography;

/// <summary>Plane geometry on one ring of vertices, with its longitudes as they are given.</summary>
internal static class Rings
{
    public static bool Encloses(GeoPoint[] ring, GeoPoint place)
    {
        (double lat, double lon) = place;
        bool inside = false;
        GeoPoint a = ring[^1];
        foreach (GeoPoint b in ring)
        {
            inside ^=
                (a.Lat > lat) != (b.Lat > lat) && lon < a.Lon + ((lat - a.Lat) / (b.Lat - a.Lat) * (b.Lon - a.Lon));
            a = b;
        }

        return inside;
    }

    /// <summary>In square degrees, and positive for a ring that runs anticlockwise.</summary>
    public static double SignedArea(IReadOnlyList<GeoPoint> ring) =>
        Segment
            .Around(ring)
            .Sum(edge => (edge.From.Lon - edge.To.Lon) * (edge.From.Lat + edge.To.Lat - (2 * ring[0].Lat))) / 2;

    /// <summary>Where it crosses itself, if it does. Only edges at the same latitudes are compared.</summary>
    public static GeoPoint? SelfCrossing(IReadOnlyList<GeoPoint> ring)
    {
        Segment[] edges = [.. Segment.Around(ring).OrderBy(edge => edge.South)];
        for (int i = 0; i < edges.Length; i++)
        {
            for (int j = i + 1; j < edges.Length && edges[j].South <= edges[i].North; j++)
            {
                if (edges[i].Crossing(edges[j]) is { } share)
                {
                    GeoPoint knot = edges[i].At(share);
                    return knot with { Lon = GeoPoint.Wrap(knot.Lon) };
                }
            }
        }

        return null;
    }
}
