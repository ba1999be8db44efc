using System.Text.Json;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Link.Files;

/// <summary>Reads the polygons of a GeoJSON geometry, feature or collection as one region.</summary>
internal static class GeoJson
{
    public const int MaxBytes = 8 << 20;

    public static Region Load(string path)
    {
        using var text = new StreamReader(new MemoryStream(InputFile.ReadAll(path, MaxBytes)));
        return Parse(text.ReadToEnd(), path);
    }

    public static Region Parse(string json, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 32 });
            List<List<List<GeoPoint>>> polygons = [.. Polygons(document.RootElement).Select(rings => rings.EnumerateArray().Select(Ring).ToList())];
            return polygons.Count > 0 ? new(polygons) : throw new InputException($"{name} holds no polygon.");
        }
        catch (JsonException error)
        {
            throw new InputException($"{name} line {error.LineNumber + 1}: this is not valid JSON, or it nests more than 32 deep.", error);
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException or FormatException)
        {
            throw new InputException($"{name} is not GeoJSON: each object needs a \"type\", and a polygon needs rings of [longitude, latitude].", error);
        }
    }

    private static IEnumerable<JsonElement> Polygons(JsonElement item) => item.ValueKind == JsonValueKind.Null ? [] : item.GetProperty("type").GetString() switch
    {
        "FeatureCollection" => item.GetProperty("features").EnumerateArray().SelectMany(Polygons),
        "GeometryCollection" => item.GetProperty("geometries").EnumerateArray().SelectMany(Polygons),
        "Feature" => Polygons(item.GetProperty("geometry")),
        "MultiPolygon" => item.GetProperty("coordinates").EnumerateArray(),
        "Polygon" => [item.GetProperty("coordinates")],

        // Skipping a line that was drawn as a limit would leave a hazard unguarded.
        var other => throw new ArgumentException($"a {other} encloses no area. Draw it as a polygon, or remove it."),
    };

    private static List<GeoPoint> Ring(JsonElement ring) =>
        [.. ring.EnumerateArray().Select(position => new GeoPoint(position[1].GetDouble(), position[0].GetDouble()))];
}
