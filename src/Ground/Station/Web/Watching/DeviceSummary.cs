using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Operations.Orders;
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

/// <summary>The order that a vehicle is under, and what it was doing when it was last heard.</summary>
/// <param name="Order">The order, in words.</param>
/// <param name="Point">Where it leads, for go_to.</param>
/// <param name="Doing">What the vehicle does, in words.</param>
/// <param name="Following">Whether that is what the order asks, or null while that is not known.</param>
/// <param name="Steered">Whether its route is steered, and not only advised.</param>
internal sealed record ActivitySummary(string Order, Place? Point, string Doing, bool? Following, bool Steered)
{
    public static ActivitySummary Of(VehicleActivity activity) =>
        new(
            activity.OrderInWords,
            activity.Command?.Command.Point is { } point ? Place.Of(point) : null,
            activity.Doing,
            activity.IsFollowing,
            activity.IsSteered
        );
}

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
    /// <summary>The limits that it will have once what is queued has arrived, or null if none are queued.</summary>
    public LimitsPlan? QueuedLimits { get; init; }

    /// <summary>The version of the limits that it was last sent, which an edit of them must give.</summary>
    public required string LimitsVersion { get; init; }

    /// <summary>The commands that it has not confirmed and may yet obey, oldest first.</summary>
    public IReadOnlyList<CommandSummary> Queued { get; init; } = [];

    public ActivitySummary? Activity { get; init; }

    /// <summary>What a pilot should bear in mind, though nothing has gone wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether a contact is overdue only because the station was not listening.</summary>
    public bool Awaited { get; init; }

    /// <summary>When it expects to call next.</summary>
    public DateTimeOffset? NextContact { get; init; }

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
        Prior? prior = packs.Find(device.Status?.PackId ?? 0)?.Prior;
        DeviceSummary summary = OfCommands(CommandJudge.For(station, device), prior);
        GeoPoint? position = new[] { device.Status?.Position, device.LatestReading?.Position }.FirstOrDefault(point =>
            point is { IsValid: true }
        );
        summary = summary with { Position = position is { } known ? Place.Of(known) : null };
        if (device.Status is not { } status)
        {
            return summary;
        }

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

    private static DeviceSummary OfCommands(CommandJudge judge, Prior? prior)
    {
        DeviceView device = judge.Device;
        Limits applied = CommandedLimits.Applied(judge.Commands);
        Limits sent = CommandedLimits.Sent(judge.Commands);
        bool hasQueuedLimits = judge.Commands.Any(issued =>
            issued.IsPending && CommandedLimits.Subjects.Contains(issued.Subject)
        );
        return new(
            device.Name,
            device.IsRevoked,
            device.LastContact,
            device.IsSilent,
            device.Readings,
            LimitsPlan.Of(applied),
            Problem.Of(judge)
        )
        {
            QueuedLimits = hasQueuedLimits ? LimitsPlan.Of(sent) : null,
            LimitsVersion = CommandedLimits.VersionOf(sent),
            Queued =
            [
                .. judge
                    .Commands.Where(issued => issued.IsPending || issued.State == CommandState.Withdrawn)
                    .Select(issued => CommandSummary.Of(issued, judge))
                    .Where(command => command.Standing != CommandStanding.Ended),
            ],
            Activity = judge.Activity is { } activity ? ActivitySummary.Of(activity) : null,
            Awaited = device.IsAwaited,
            Warnings = [.. StandingWarnings(device, new(judge, prior, applied))],
            NextContact = device.StatusReceived + device.Status?.NextContactIn,
        };
    }

    private static IEnumerable<string> StandingWarnings(DeviceView device, SeaWarnings sea)
    {
        if (device.IsAwaited)
        {
            yield return "its last contacts fell while the station was not listening, so what is shown is old";
        }

        if (device is { IsRevoked: false, Status: { IsVehicle: true, PackId: not 0 } } && sea.AboutChart is { } warning)
        {
            yield return warning;
        }
    }
}
