using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>The TIFF tags that GeoTIFF 1.1 (OGC 19-008) and GDAL add.</summary>
internal static class GeoTags
{
    public const int PixelScale = 33550,
        TiePoint = 33922,
        Transformation = 34264,
        KeyDirectory = 34735,
        GdalMetadata = 42112,
        GdalNoData = 42113;

    /// <summary>Keys of the directory.</summary>
    public const ushort ModelType = 1024,
        RasterType = 1025,
        GeographicType = 2048;

    /// <summary>Values of those keys.</summary>
    public const ushort Projected = 1,
        Geographic = 2,
        PixelIsArea = 1,
        PixelIsPoint = 2,
        Wgs84 = 4326;

    public static double[] Doubles(this TiffImage image, int tag) =>
        MemoryMarshal.Cast<byte, double>(image.Tag(tag)).ToArray();

    public static string Text(this TiffImage image, int tag) => Encoding.UTF8.GetString(image.Tag(tag)).Trim('\0', ' ');

    /// <summary>Each entry is four numbers, the first a key and the last its value. The first entry is a header.</summary>
    public static int Key(this TiffImage image, ushort key) =>
        MemoryMarshal
            .Cast<byte, ushort>(image.Tag(KeyDirectory))
            .ToArray()
            .Chunk(4)
            .Skip(1)
            .FirstOrDefault(entry => entry[0] == key)
            ?[^1]
        ?? 0;

    /// <summary>GDAL's items by band, with those of the whole file under -1.</summary>
    public static ILookup<int, (string Name, object Value)> Items(this TiffImage image)
    {
        string text = image.Text(GdalMetadata);
        using var xml = XmlReader.Create(
            new StringReader(text.Length > 0 ? text : "<none/>"),
            new() { CheckCharacters = false }
        );
        return XElement
            .Load(xml)
            .Elements("Item")
            .ToLookup(
                item => (int?)item.Attribute("sample") ?? -1,
                item => (((string?)item.Attribute("name") ?? "").Split('#')[^1], (object)item.Value)
            );
    }
}
