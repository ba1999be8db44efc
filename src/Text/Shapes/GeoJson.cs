using System.Text.Json;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Text.Shapes;

/// <summary>The polygons of a GeoJSON geometry, feature or collection (RFC 7946) as one region.</summary>
internal static class GeoJson
{
    public const int MaxBytes = 8 << 20;

    public static Region Load(string path)
    {
        byte[] bytes = InputFile.ReadAll(path, MaxBytes);
        PolygonFormat format = PolygonFormats.Of(bytes);
        return format == PolygonFormat.GeoJson
            ? Parse(TextFile.Decode(bytes, path, "GeoJSON"), path)
            : throw new InputException(
                $"{path} is {format.Words()}, and GeoJSON is needed here. "
                    + $"Convert it ashore: chledge polygons {path} --out {Path.GetFileNameWithoutExtension(path)}.geojson"
            );
    }

    public static Region Parse(string json, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(
                string.IsNullOrWhiteSpace(json) ? throw new InputException($"{name} is empty.") : Unfenced(json),
                new()
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = 32,
                }
            );
            List<GeoPoint[][]> polygons =
            [
                .. Polygons(document.RootElement).Select(rings => rings.EnumerateArray().Select(Ring).ToArray()),
            ];
            return WrittenPolygons.ToRegion(polygons, name);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name} line {error.LineNumber + 1}: this is not valid JSON in UTF-8, or it nests more than 32 deep.",
                error
            );
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
        catch (Exception error)
            when (error
                    is InvalidOperationException
                        or KeyNotFoundException
                        or IndexOutOfRangeException
                        or FormatException
            )
        {
            throw new InputException(
                $"{name} is not GeoJSON: each object needs a \"type\", and a polygon needs rings of [longitude, latitude].",
                error
            );
        }
    }

    /// <summary>As one MultiPolygon.</summary>
    public static void Write(Stream file, Region region)
    {
        using var json = new Utf8JsonWriter(file);
        json.WriteStartObject();
        json.WriteString("type", "MultiPolygon");
        json.WritePropertyName("coordinates");
        WriteEach(region.Polygons, rings =>
            WriteEach(rings, ring =>
                WriteEach([.. ring, ring[0]], vertex =>
                    WriteEach<double>([vertex.Lon, vertex.Lat], json.WriteNumberValue)
                )
            )
        );
        json.WriteEndObject();

        void WriteEach<T>(IReadOnlyList<T> items, Action<T> write)
        {
            json.WriteStartArray();
            foreach (T item in items)
            {
                write(item);
            }

            json.WriteEndArray();
        }
    }

    private static IEnumerable<JsonElement> Polygons(JsonElement item) =>
        item.ValueKind == JsonValueKind.Null
            ? []
            : TypeOf(item).ToUpperInvariant() switch
            {
                "FEATURECOLLECTION" => item.GetProperty("features").EnumerateArray().SelectMany(Polygons),
                "GEOMETRYCOLLECTION" => item.GetProperty("geometries").EnumerateArray().SelectMany(Polygons),
                "FEATURE" => Polygons(item.GetProperty("geometry")),
                "MULTIPOLYGON" => item.GetProperty("coordinates").EnumerateArray(),
                "POLYGON" => [item.GetProperty("coordinates")],

                // Skipping a line that was drawn as a limit would leave a hazard unguarded.
                "POINT" or "MULTIPOINT" or "LINESTRING" or "MULTILINESTRING" => throw new ArgumentException(
                    $"a {TypeOf(item)} encloses no area. Draw it as a polygon, or remove it."
                ),
                _ => throw new ArgumentException(
                    $"'{CellText.Shortened(TypeOf(item))}' is not a GeoJSON type, such as Polygon, Feature or FeatureCollection."
                ),
            };

    private static GeoPoint[] Ring(JsonElement ring) =>
        [.. ring.EnumerateArray().Select(position => new GeoPoint(Degrees(position[1]), Degrees(position[0])))];

    private static string TypeOf(JsonElement item) => CellText.Plain(item.GetProperty("type").GetString() ?? "").Trim();

    private static double Degrees(JsonElement number) =>
        number.ValueKind == JsonValueKind.String
        && CellText.Number(number.GetString()!) is var typed
        && double.IsFinite(typed)
            ? typed
            : number.GetDouble();

    /// <summary>Blanks the fence around text that was copied from a page, and keeps the numbers of its lines.</summary>
    private static string Unfenced(string json) =>
        json.AsSpan().TrimStart().StartsWith("```")
            ? string.Join(
                '\n',
                json.Split('\n').Select(line => line.AsSpan().TrimStart().StartsWith("```") ? "" : line)
            )
            : json;
}
