using System.Buffers.Binary;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Formats.Shapes;

/// <summary>
/// The polygons of an ESRI shapefile's .shp (ESRI Shapefile Technical Description, 1998). No count in it is believed
/// that its bytes could not hold, since it may be an upload.
/// </summary>
internal static class Shapefile
{
    private const int FileHeaderBytes = 100;
    private const int RecordHeaderBytes = 8;
    private const int PointBytes = 16;

    // In a polygon's record, after its type and its box.
    private const int CountsOffset = 36;

    private const string Reproject = "Convert it: ogr2ogr -t_srs EPSG:4326 out.geojson FILE.shp";

    private enum ShapeType
    {
        Null = 0,
        Polygon = 5,
        PolygonZ = 15,
        PolygonM = 25,
    }

    /// <param name="file">The .shp.</param>
    /// <param name="projection">The .prj, if there is one.</param>
    /// <param name="name">The file's, for messages.</param>
    public static List<GeoPoint[][]> Polygons(ReadOnlySpan<byte> file, string? projection, string name)
    {
        if (projection is not null && !projection.TrimStart().StartsWith("GEO", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{name} is projected, and not in degrees of longitude and latitude. {Reproject}");
        }

        try
        {
            // Lengths are big-endian counts of 16-bit words.
            file = file[FileHeaderBytes..checked(2 * BinaryPrimitives.ReadInt32BigEndian(file[24..]))];
            List<GeoPoint[][]> polygons = [];
            while (!file.IsEmpty)
            {
                ReadOnlySpan<byte> record = file.Slice(
                    RecordHeaderBytes,
                    checked(2 * BinaryPrimitives.ReadInt32BigEndian(file[4..]))
                );
                polygons.AddRange(Grouped(RingsOf(record, name)));
                file = file[(RecordHeaderBytes + record.Length)..];
            }

            return polygons;
        }
        catch (Exception error) when (error is ArgumentException or OverflowException)
        {
            throw new InputException($"{name} is a shapefile that is damaged or cut short.", error);
        }
    }

    private static List<GeoPoint[]> RingsOf(ReadOnlySpan<byte> record, string name)
    {
        switch ((ShapeType)BinaryPrimitives.ReadInt32LittleEndian(record))
        {
            case ShapeType.Null:
                return [];
            case not (ShapeType.Polygon or ShapeType.PolygonZ or ShapeType.PolygonM):
                throw new InputException(
                    $"{name} holds points or lines, which enclose no area. Buffer them into polygons."
                );
        }

        int ringCount = BinaryPrimitives.ReadInt32LittleEndian(record[CountsOffset..]);
        int pointCount = BinaryPrimitives.ReadInt32LittleEndian(record[(CountsOffset + 4)..]);
        ReadOnlySpan<byte> starts = record.Slice(CountsOffset + 8, checked(4 * ringCount));
        ReadOnlySpan<byte> points = record.Slice(CountsOffset + 8 + starts.Length, checked(PointBytes * pointCount));
        if (pointCount > Region.MaxVertices)
        {
            throw new InputException($"{name}: A region may have at most {Region.MaxVertices} vertices. Simplify it.");
        }

        List<GeoPoint[]> rings = [];
        for (int ring = 0; ring < ringCount; ring++)
        {
            int start = BinaryPrimitives.ReadInt32LittleEndian(starts[(4 * ring)..]);
            int end =
                ring + 1 < ringCount ? BinaryPrimitives.ReadInt32LittleEndian(starts[(4 * (ring + 1))..]) : pointCount;
            rings.Add(Vertices(points[checked(PointBytes * start)..checked(PointBytes * end)], name));
        }

        return rings;
    }

    private static GeoPoint[] Vertices(ReadOnlySpan<byte> points, string name)
    {
        var vertices = new GeoPoint[points.Length / PointBytes];
        for (int i = 0; i < vertices.Length; i++)
        {
            double x = BinaryPrimitives.ReadDoubleLittleEndian(points[(PointBytes * i)..]);
            double y = BinaryPrimitives.ReadDoubleLittleEndian(points[((PointBytes * i) + 8)..]);
            vertices[i] =
                Math.Max(Math.Abs(x), Math.Abs(y)) <= 540
                    ? new(y, x)
                    : throw new InputException(
                        $"{name} has a vertex at {x:0}, {y:0}, which is not in degrees. {Reproject}"
                    );
        }

        return vertices;
    }

    /// <summary>Outlines run clockwise and holes the other way, in any order. A hole in no outline is taken for an outline.</summary>
    private static IEnumerable<GeoPoint[][]> Grouped(List<GeoPoint[]> rings)
    {
        List<List<GeoPoint[]>> polygons = [];
        foreach (GeoPoint[] ring in rings.OrderByDescending(ring => Math.Abs(Rings.SignedArea(ring))))
        {
            List<GeoPoint[]>? around =
                Rings.SignedArea(ring) > 0 ? polygons.FindLast(polygon => Encloses(polygon[0], ring)) : null;
            if (around is null)
            {
                polygons.Add([ring]);
            }
            else
            {
                around.Add(ring);
            }
        }

        return polygons.Select(polygon => polygon.ToArray());
    }

    // A hole may touch its outline at a vertex, so the middle of an edge is tried.
    private static bool Encloses(GeoPoint[] outline, GeoPoint[] hole) =>
        Rings.Encloses(outline, Segment.Around(hole).First().At(0.5));
}
