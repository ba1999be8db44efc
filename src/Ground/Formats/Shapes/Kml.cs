using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Shapes;

/// <summary>The polygons of a KML document (OGC 12-007r2). Its points are labels, and are passed over.</summary>
internal static partial class Kml
{
    private const int DeepestNesting = 64;

    /// <param name="bytes">The file.</param>
    /// <param name="name">Its name, for messages.</param>
    /// <param name="bundled">The other files of its KMZ, which are read anyway, and so may be linked to.</param>
    public static List<GeoPoint[][]> Polygons(byte[] bytes, string name, params string[] bundled)
    {
        try
        {
            // People paste blank lines before the declaration, which XML forbids.
            string text = TextFile.Decode(bytes, name, "KML").TrimStart();
            using var reader = XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Ignore });
            return
                reader.MoveToContent() == XmlNodeType.Element
                && reader.LocalName is "kml" or "Document" or "Folder" or "Placemark"
                ? Read(reader, name, bundled)
                : throw new InputException(
                    $"{name} is XML, but not KML. Convert it: ogr2ogr -t_srs EPSG:4326 out.geojson FILE"
                );
        }
        catch (XmlException error)
        {
            throw new InputException(
                $"{name} line {error.LineNumber}: this is not valid XML. Save the KML again.",
                error
            );
        }
    }

    private static List<GeoPoint[][]> Read(XmlReader reader, string name, string[] bundled)
    {
        List<List<GeoPoint[]>> polygons = [];
        Stack<string> parents = [];
        do
        {
            string where = $"{name} line {((IXmlLineInfo)reader).LineNumber}";
            switch (reader.NodeType)
            {
                case XmlNodeType.Text
                or XmlNodeType.CDATA
                    when parents.Peek() == "href"
                        && parents.Contains("NetworkLink")
                        && !bundled.Contains(reader.Value.Trim()):
                    throw new InputException(
                        $"{where}: it links to another file, which is not fetched. Give that file, or remove the link."
                    );
                case XmlNodeType.Element when parents.Count >= DeepestNesting:
                    throw new InputException($"{where}: it nests more than {DeepestNesting} deep.");
                case XmlNodeType.Element when !reader.IsEmptyElement:
                    parents.Push(reader.LocalName);
                    break;
                case XmlNodeType.EndElement:
                    parents.Pop();
                    break;
                case XmlNodeType.Text or XmlNodeType.CDATA when parents.Peek() == "coordinates":
                    Add(polygons, Vertices(reader.Value, where), parents, where);
                    break;
            }
        } while (reader.Read());
        return [.. polygons.Select(rings => rings.ToArray())];
    }

    private static void Add(List<List<GeoPoint[]>> polygons, GeoPoint[] vertices, Stack<string> parents, string where)
    {
        bool isClosed = vertices.Length > 3 && vertices[0] == vertices[^1];
        if (parents.Contains("innerBoundaryIs") && polygons.Count > 0)
        {
            polygons[^1].Add(vertices);
        }
        else if (parents.Contains("LinearRing") || (parents.Contains("LineString") && isClosed))
        {
            polygons.Add([vertices]);
        }
        else if (parents.Contains("LineString"))
        {
            // Skipping a line that was drawn as a limit would leave a hazard unguarded.
            throw new InputException($"{where}: a line encloses no area. Draw it as a polygon, or remove it.");
        }
    }

    private static GeoPoint[] Vertices(string text, string where) =>
        [
            .. SpacedComma()
                .Replace(text, ",")
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(vertex => Vertex(vertex, where)),
        ];

    private static GeoPoint Vertex(string text, string where) =>
        text.Split(',') is { Length: 2 or 3 } parts
        && double.TryParse(parts[0], NumberStyles.Float, CultureInfo.InvariantCulture, out double lon)
        && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out double lat)
            ? new(lat, lon)
            : throw new InputException(
                $"{where}: '{CellText.Shortened(text)}' is not longitude,latitude with an optional height."
            );

    [GeneratedRegex(@"\s*,\s*", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedComma();
}
