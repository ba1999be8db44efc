using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChlEdge.Ground.Station.Web.Http;

/// <summary>
/// The API's JSON: snake case and UTC. It is strict, since a mistyped "keep_outs" must not pass for none.
/// </summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.AllowDuplicateProperties = false;
        options.MaxDepth = 32;
        options.Converters.Add(new StrictEnumConverter());
        options.Converters.Add(new UtcConverter());
        return options;
    }

    /// <summary>JSON has no NaN, and digits that mean nothing only make a page slower.</summary>
    public static float? Number(double value, int decimals = 5) =>
        double.IsFinite(value) && Math.Abs(value) < float.MaxValue ? (float)Math.Round(value, decimals) : null;

    private sealed class UtcConverter : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) =>
            reader.TryGetDateTimeOffset(out _)
                ? DateTimeOffset
                    .Parse(reader.GetString()!, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal)
                    .ToUniversalTime()
                : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue($"{value.UtcDateTime:s}Z");
    }
}
