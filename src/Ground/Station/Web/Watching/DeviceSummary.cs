using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Shapes;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>The pack aboard. Its dates are known if the station has a copy.</summary>
internal sealed record PackInUse(string Id, DateTimeOffset? ValidFrom, DateTimeOffset? ValidUntil);

/// <summary>What a sensor reads divided by the truth, with its 95% interval and its drift.</summary>
internal sealed record SensorBias(double Gain, double Low, double High, double DriftPercentPerDay);

/// <summary>A device as the first screen shows it. What it has not yet reported is null.</summary>
internal sealed record DeviceSummary(
    string Name,
    bool Revoked,
    DateTimeOffset? LastContact,
    bool Silent,
    int Readings,
    LimitsPlan Limits,
    IReadOnlyList<Problem> Problems
)
{
    public bool? IsVehicle { get; init; }

    public Place? Position { get; init; }

    public double? Battery { get; init; }

    public long? Backlog { get; init; }

    public long? BytesToday { get; init; }

    public long? DailyBytes { get; init; }

    public PackInUse? Pack { get; init; }

    public CommandKind? Order { get; init; }

    public bool Armed { get; init; }

    public bool SensorFault { get; init; }

    public SensorBias? Sensor { get; init; }

    /// <summary>Where it is, and the waypoints that it has still to pass.</summary>
    public IReadOnlyList<Place> Route { get; init; } = [];

    public static DeviceSummary Of(DeviceView device, GroundStation station, PackLibrary packs)
    {
        IReadOnlyList<IssuedCommand> commands = station.Commands(device.Name);
        var summary = new DeviceSummary(
            device.Name,
            device.IsRevoked,
            device.LastContact,
            device.IsSilent,
            device.Readings,
            LimitsPlan.InForce(commands),
            Problem.Of(device, commands, station.Clock.GetUtcNow())
        );
        GeoPoint? position = new[] { device.Status?.Position, device.LatestReading?.Position }.FirstOrDefault(point =>
            point is { IsValid: true }
        );
        summary = summary with { Position = position is { } known ? Place.Of(known) : null };
        if (device.Status is not { } status)
        {
            return summary;
        }

        Prior? prior = packs.Find(status.PackId)?.Prior;
        double Gain(double sigmas) => Math.Round(double.Exp10(status.Gain.Log10 + (sigmas * status.Gain.SdLog10)), 3);
        return summary with
        {
            IsVehicle = status.IsVehicle,
            Battery = status.Battery,
            Backlog = status.Backlog,
            BytesToday = status.BytesToday,
            DailyBytes = status.DailyBytes > 0 ? status.DailyBytes : null,
            Pack = status.PackId == 0 ? null : new($"{status.PackId:x8}", prior?.ValidFrom, prior?.ValidUntil),
            Order = status.Order,
            Armed = status.Armed,
            SensorFault = status.Faults.HasFlag(Faults.Sensor),
            Sensor =
                status.PackId == 0 || device.Readings == 0
                    ? null
                    : new(
                        Gain(0),
                        Gain(-1.96),
                        Gain(1.96),
                        Math.Round(100 * (double.Exp10(status.DriftLog10PerDay) - 1), 3)
                    ),
            Route =
                position is { } here && device.Decision is { Waypoints.Count: > 0 } decision
                    ?
                    [
                        .. RouteProgress
                            .WaypointsAhead([decision.Position, .. decision.Waypoints], here)
                            .Prepend(here)
                            .Select(Place.Of),
                    ]
                    : [],
        };
    }
}
