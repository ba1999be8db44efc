using System.IO.Compression;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Ground.Formats.Shapes;

/// <summary>Reads all the polygons of a GeoJSON, KML, KMZ or shapefile, zipped or not, as one region.</summary>
internal static class PolygonFile
{
    public const int MaxBytes = GeoJson.MaxBytes;

    private const int MostEntries = 1000;

    public static Region Load(string path)
    {
        string? projection = ((string[])[".prj", ".PRJ"])
            .Select(extension => Path.ChangeExtension(path, extension))
            .FirstOrDefault(File.Exists);
        return Parse(
            InputFile.ReadAll(path, MaxBytes),
            path,
            projection is null ? null : InputFile.ReadText(projection)
        );
    }

    /// <param name="bytes">The file.</param>
    /// <param name="name">Its name, for messages.</param>
    /// <param name="projection">The text of a shapefile's .prj, if there is one.</param>
    public static Region Parse(byte[] bytes, string name, string? projection = null) =>
        PolygonFormats.Of(bytes) switch
        {
            PolygonFormat.Kml => WrittenPolygons.ToRegion(Kml.Polygons(bytes, name), name),
            PolygonFormat.Shapefile => WrittenPolygons.ToRegion(Shapefile.Polygons(bytes, projection, name), name),
            PolygonFormat.Zip => WrittenPolygons.ToRegion(InZip(bytes, name), name),
            _ => GeoJson.Parse(TextFile.Decode(bytes, name, "GeoJSON"), name),
        };

    /// <summary>Every layer counts, since one that was passed over would leave a hazard unguarded.</summary>
    private static List<GeoPoint[][]> InZip(byte[] bytes, string name)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            ZipArchiveEntry[] layers = [.. zip.Entries.Where(IsLayer)];
            if (zip.Entries.Count > MostEntries || layers.Sum(layer => (double)layer.Length) > MaxBytes)
            {
                throw new InputException(
                    $"{name} holds more than {MostEntries} files or {MaxBytes >> 20} MB of shapes. Cut out the part that you need."
                );
            }

            return layers.Length > 0
                ? [.. layers.SelectMany(layer => InLayer(layer, $"{name}: {layer.Name}"))]
                : throw new InputException($"{name} is a zip archive with no .kml or .shp file in it.");
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{name} is a damaged zip archive. Download it again.", error);
        }
    }

    // A Mac adds a "._" twin of each file.
    private static bool IsLayer(ZipArchiveEntry entry) =>
        !entry.Name.StartsWith("._", StringComparison.Ordinal)
        && Path.GetExtension(entry.Name).ToLowerInvariant() is ".kml" or ".shp";

    private static List<GeoPoint[][]> InLayer(ZipArchiveEntry layer, string name)
    {
        if (layer.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase))
        {
            return Kml.Polygons(
                Contents(layer),
                name,
                [.. layer.Archive.Entries.Where(IsLayer).Select(entry => entry.FullName)]
            );
        }

        string beside = Path.ChangeExtension(layer.FullName, ".prj");
        ZipArchiveEntry? projection = layer.Archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Equals(beside, StringComparison.OrdinalIgnoreCase)
        );
        return Shapefile.Polygons(
            Contents(layer),
            projection is null ? null : TextFile.Decode(Contents(projection), name),
            name
        );
    }

    private static byte[] Contents(ZipArchiveEntry entry)
    {
        byte[] contents = new byte[Math.Clamp(entry.Length, 0, MaxBytes)];
        using Stream stream = entry.Open();
        return stream.ReadAtLeast(contents, contents.Length, throwOnEndOfStream: false) == contents.Length
            ? contents
            : throw new InvalidDataException();
    }
}
