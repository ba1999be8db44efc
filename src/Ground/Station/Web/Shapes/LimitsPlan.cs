using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Ground.Station.Web.Shapes;

/// <summary>What a vehicle must keep to. Each area is GeoJSON.</summary>
internal sealed record LimitsPlan(JsonElement? Fence, IReadOnlyList<JsonElement> KeepOuts, RecoveryPlan? Recovery)
{
    /// <summary>
    /// What the commands that a device has applied leave it with. The station does not know of limits in its own
    /// configuration.
    /// </summary>
    public static LimitsPlan InForce(IReadOnlyList<IssuedCommand> commands)
    {
        OperatorCommand? Latest(CommandKind kind) =>
            commands
                .LastOrDefault(issued => issued.State == CommandState.Applied && issued.Command.Kind == kind)
                ?.Command;
        OperatorCommand? fence = Latest(CommandKind.Fence);
        return new(
            fence?.Fence is { } inside ? Geometry(inside) : null,
            [.. fence?.KeepOuts.Select(Geometry) ?? []],
            Latest(CommandKind.Recovery)?.Recovery is { } end
                ? new(Place.Of(end.Point), end.Deadline, end.Reserve.TotalHours)
                : null
        );
    }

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
        };
}
