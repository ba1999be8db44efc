using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Ground.Station.Web.Steering;

/// <summary>A place, in degrees north and east.</summary>
internal sealed record Place(double Lat, double Lon)
{
    public static Place Of(GeoPoint point) => new(Math.Round(point.Lat, 5), Math.Round(GeoPoint.Wrap(point.Lon), 5));

    public GeoPoint ToPoint() =>
        new GeoPoint(Lat, Lon).IsValid
            ? new(Lat, GeoPoint.Wrap(Lon))
            : throw new InputException($"latitude {Lat}, longitude {Lon} is not on the Earth. Are they swapped?");
}

/// <summary>Where and when a vehicle is picked up.</summary>
internal sealed record RecoveryPlan(
    Place Point,
    DateTimeOffset Deadline,
    double ReserveHours = Recovery.UsualReserveHours
)
{
    public Recovery ToRecovery() =>
        new(
            Point.ToPoint(),
            RequestBounds.Check("deadline", Deadline)!.Value,
            TimeSpan.FromHours(RequestBounds.Check("reserve_hours", ReserveHours, 0, 10_000))
        );
}

/// <summary>What a vehicle must keep to. Each area is GeoJSON.</summary>
internal sealed record LimitsPlan(JsonElement? Fence, IReadOnlyList<JsonElement> KeepOuts, RecoveryPlan? Recovery)
{
    /// <summary>What the commands that a device has applied leave it with. The station does not know of limits in its own configuration.</summary>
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
