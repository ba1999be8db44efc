using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChlEdge.Ground.Formats.Writing;

/// <summary>The JSON of commands' results, of the station's topics and of exports.</summary>
internal static class ResultJson
{
    /// <summary>Property names and enumerations in snake case.</summary>
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        };

    /// <summary>One object with the properties of several.</summary>
    public static Dictionary<string, JsonElement> Merge(params object[] parts) =>
        parts
            .SelectMany(part => JsonSerializer.SerializeToElement(part, Options).EnumerateObject())
            .ToDictionary(property => property.Name, property => property.Value);
}
