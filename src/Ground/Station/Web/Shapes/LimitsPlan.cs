using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Ground.Station.Web.Shapes;

/// <summary>What a vehicle must keep to. Each area is GeoJSON.</summary>
internal sealed record LimitsPlan(
    JsonElement? Fence,
    IReadOnlyList<JsonElement> KeepOuts,
    RecoveryPlan? Recovery,
    double? MinDepthM = null
)
{
    public static LimitsPlan Of(Limits limits) =>
        new(
            limits.Fence is { } fence ? Geometry(fence) : null,
            [.. limits.KeepOuts.Select(Geometry)],
            limits.Recovery is { } end ? RecoveryPlan.Of(end) : null,
            limits.MinDepthM
        );

    public static JsonElement Geometry(Region region) =>
        JsonSerializer.SerializeToElement(
            new
            {
                type = "MultiPolygon",
                coordinates = region.Polygons.Select(rings =>
                    rings.Select(ring =>
                        ring.Append(ring[0]).Select(Place.Of).Select(corner => (double[])[corner.Lon, corner.Lat])
                    )
                ),
            }
        );

    public Limits ToLimits() =>
        new()
        {
            Fence = Fence is { } fence ? GeoJson.Parse(fence.GetRawText(), "the fence") : null,
            KeepOuts = [.. KeepOuts.Select((area, index) => GeoJson.Parse(area.GetRawText(), $"keep-out {index + 1}"))],
            Recovery = Recovery?.ToRecovery(),
            MinDepthM = MinDepthM is { } depthM ? CommandRules.MinDepthM.Check("min_depth_m", depthM) : null,
        };
}
