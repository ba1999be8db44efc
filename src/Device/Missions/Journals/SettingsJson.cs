using System.Text.Json;
using System.Text.Json.Serialization;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Missions.Journals;

/// <summary>A mission's settings as its journal records them, so that a replay needs nothing but the store.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    IgnoreReadOnlyProperties = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    Converters = [typeof(RegionConverter), typeof(GoalConverter)]
)]
[JsonSerializable(typeof(MissionSettings))]
[JsonSerializable(typeof(IReadOnlyList<IReadOnlyList<IReadOnlyList<GeoPoint>>>), TypeInfoPropertyName = "Polygons")]
[JsonSerializable(typeof(GoalTerms))]
internal sealed partial class SettingsJson : JsonSerializerContext
{
    public static byte[] Write(MissionSettings settings) =>
        JsonSerializer.SerializeToUtf8Bytes(settings, Default.MissionSettings);

    public static MissionSettings Read(byte[] json) => JsonSerializer.Deserialize(json, Default.MissionSettings)!;

    private sealed class RegionConverter : JsonConverter<Region>
    {
        public override Region Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            new(JsonSerializer.Deserialize(ref reader, Default.Polygons)!);

        public override void Write(Utf8JsonWriter writer, Region region, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, region.Polygons, Default.Polygons);
    }

    private sealed class GoalConverter : JsonConverter<Goal>
    {
        public override Goal Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            new(JsonSerializer.Deserialize(ref reader, Default.GoalTerms)!);

        public override void Write(Utf8JsonWriter writer, Goal goal, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, goal.Terms, Default.GoalTerms);
    }
}
