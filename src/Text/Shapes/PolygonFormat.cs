namespace ChlEdge.Text.Shapes;

/// <summary>The forms in which polygons are published.</summary>
internal enum PolygonFormat
{
    GeoJson,
    Kml,
    Shapefile,
    Zip,
}

internal static class PolygonFormats
{
    // Byte order marks, the zeros of UTF-16 and white space.
    private static readonly byte[] Preamble = [0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0, .. " \t\r\n"u8];

    /// <summary>By a file's first bytes, since names are often wrong. What is nothing else is taken for GeoJSON.</summary>
    public static PolygonFormat Of(ReadOnlySpan<byte> file) =>
        file switch
        {
            [0, 0, 0x27, 0x0A, ..] => PolygonFormat.Shapefile,
            [(byte)'P', (byte)'K', 3, 4, ..] => PolygonFormat.Zip,
            _ when file.IndexOfAnyExcept(Preamble) is >= 0 and int first && file[first] == '<' => PolygonFormat.Kml,
            _ => PolygonFormat.GeoJson,
        };

    public static string Words(this PolygonFormat format) =>
        format switch
        {
            PolygonFormat.Kml => "KML or other XML",
            PolygonFormat.Shapefile => "a shapefile",
            PolygonFormat.Zip => "a zip archive, such as a KMZ or a zipped shapefile",
            _ => "GeoJSON",
        };
}
