namespace ChlEdge.Numerics.Geography;

/// <summary>
/// One or more polygons, each an outline followed by its holes. As in GeoJSON, edges are straight in latitude and
/// longitude. Each edge goes the short way round, so a polygon may cross 180 degrees.
/// </summary>
public sealed class Region
{
    /// <summary>The most vertices that a region may have.</summary>
    public const int MaxVertices = 10_000;

    // Longitudes are unwrapped along each ring, and each hole is moved to the same turn of the Earth as its outline.
    private readonly GeoPoint[][][] _polygons;

    /// <summary>Makes a region. A ring may or may not repeat its first vertex at its end.</summary>
    public Region(IEnumerable<IEnumerable<IEnumerable<GeoPoint>>> polygons)
    {
        _polygons = [.. polygons.Select(rings => rings.Select(ring => ring.ToArray()).ToArray())];
        if (_polygons.Length == 0 || _polygons.Any(rings => rings.Length == 0))
        {
            throw new ArgumentException("A region needs a polygon, and a polygon needs an outline.");
        }

        if (_polygons.Sum(rings => rings.Sum(ring => ring.Length)) > MaxVertices)
        {
            throw new ArgumentException($"A region may have at most {MaxVertices} vertices. Simplify it.");
        }

        foreach (GeoPoint[][] rings in _polygons)
        {
            for (int i = 0; i < rings.Length; i++)
            {
                rings[i] = Unwrap(rings[i], i == 0 ? null : rings[0][0].Lon);
            }
        }
    }

    /// <summary>The polygons, as rings that do not repeat their first vertex. Longitudes run on past 180.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<GeoPoint>>> Polygons => _polygons;

    /// <summary>The edges that have the region on one side only.</summary>
    internal IReadOnlyList<Segment> Border => field ??= RegionBorder.Of(this);

    /// <summary>A region of one polygon with no holes.</summary>
    public static Region Outline(params IEnumerable<GeoPoint> vertices) =>
        new([
            [vertices],
        ]);

    /// <summary>Whether a place is inside an outline and outside its holes.</summary>
    public bool Contains(GeoPoint point)
    {
        foreach (GeoPoint[][] rings in _polygons)
        {
            GeoPoint near = point with { Lon = rings[0][0].Lon + GeoPoint.Wrap(point.Lon - rings[0][0].Lon) };
            bool inside = Rings.Encloses(rings[0], near);
            for (int hole = 1; inside && hole < rings.Length; hole++)
            {
                inside = !Rings.Encloses(rings[hole], near);
            }

            if (inside)
            {
                return true;
            }
        }

        return false;
    }

    private static GeoPoint[] Unwrap(GeoPoint[] ring, double? nearLon)
    {
        ring = ring.Length > 1 && ring[0] == ring[^1] ? ring[..^1] : ring;
        if (ring.Length < 3)
        {
            throw new ArgumentException($"A ring needs three different vertices, and this one has {ring.Length}.");
        }

        double lon = nearLon ?? ring[0].Lon;
        for (int i = 0; i < ring.Length; i++)
        {
            // Maps that pan past 180 degrees give longitudes beyond it, to the west as well as the east.
            if (ring[i] is not { Lat: >= -90 and <= 90, Lon: >= -540 and <= 540 })
            {
                throw new ArgumentException(
                    $"Latitude {ring[i].Lat}, longitude {ring[i].Lon} is not on the Earth. Are they swapped?"
                );
            }

            lon = ring[i].Lon + (360 * Math.Round((lon - ring[i].Lon) / 360));
            ring[i] = ring[i] with { Lon = lon };
        }

        return ring.Max(point => point.Lon) - ring.Min(point => point.Lon) < 180
            ? ring
            : throw new ArgumentException("A polygon must span less than 180 degrees of longitude.");
    }
}
