using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChlEdge.Ground.Station.Web.Http;

/// <summary>
/// Reads an enumeration as exactly one of its names. The framework's converter takes a list for a sum of flags, by
/// which "go_to, fence" is "arm".
/// </summary>
internal sealed class StrictEnumConverter : JsonConverterFactory
{
    public static string NameOf(object member) => JsonNamingPolicy.SnakeCaseLower.ConvertName(member.ToString()!);

    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsEnum;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(OneName<>).MakeGenericType(typeToConvert))!;

    private sealed class OneName<T> : JsonConverter<T>
        where T : struct, Enum
    {
        // Scripts may spell a name in either case, and as C# does.
        private static readonly Dictionary<string, T> Members = Enum.GetValues<T>()
            .SelectMany(member =>
                new[] { NameOf(member), member.ToString().ToLowerInvariant() }.Distinct().Select(name => (name, member))
            )
            .ToDictionary(StringComparer.OrdinalIgnoreCase);

        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String && Members.TryGetValue(reader.GetString()!, out T member)
                ? member
                : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(NameOf(value));
    }
}
