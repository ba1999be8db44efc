using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Operations.Orders;

/// <summary>The one order that a vehicle is under, and what it is really doing, as of its last report.</summary>
/// <param name="Order">Survey, hold, go to or go home.</param>
/// <param name="Command">The command that gave that order, unless it is the device's own.</param>
/// <param name="IsArmed">Whether ChlEdge steers.</param>
/// <param name="Doing">What it does, in words.</param>
/// <param name="IsFollowing">Whether that is what the order asks. It is null while that is not known.</param>
internal sealed record VehicleActivity(
    CommandKind Order,
    IssuedCommand? Command,
    bool IsArmed,
    string Doing,
    bool? IsFollowing
)
{
    /// <summary>Whether it is armed, and nothing keeps its decisions from being made or reaching the vehicle.</summary>
    public bool IsSteered { get; private init; }

    /// <summary>The order in words.</summary>
    public string OrderInWords =>
        Order == CommandKind.GoTo && Command is null
            ? "Go to a point"
            : CommandWords.Describe(Command?.Command ?? new(Order, default));

    /// <summary>Null for a mooring, and for a device that has not reported.</summary>
    public static VehicleActivity? Of(DeviceView device, IReadOnlyList<IssuedCommand> commands)
    {
        if (device.Status is not { IsVehicle: true } status)
        {
            return null;
        }

        // A command's result can come in a message before the status that shows it.
        OperatorCommand? NewerThanStatus(CommandKind subject) =>
            commands.LastApplied(subject) is { } applied && applied.Settled > device.StatusReceived
                ? applied.Command
                : null;
        CommandKind order = NewerThanStatus(CommandKind.Survey)?.Kind ?? status.Order;
        bool isArmed = NewerThanStatus(CommandKind.Arm) is { } arming ? arming.Kind == CommandKind.Arm : status.Armed;
        bool hasNoHome =
            order == CommandKind.GoHome && commands.LastApplied(CommandKind.Recovery) is { Command.Recovery: null };

        IssuedCommand? given = commands.LastApplied(CommandKind.Survey);
        string? hindrance = Hindrance(status, isArmed, hasNoHome);
        if (!SteersWithoutPlanner(device.Decision, given))
        {
            hindrance ??= PlannerTrouble(status);
        }

        (string doing, bool? isFollowing) = hindrance is null
            ? FromDecision(device.Decision, order)
            : (hindrance, false);
        return new(order, given?.Command.Kind == order ? given : null, isArmed, doing, isFollowing)
        {
            IsSteered = hindrance is null,
        };
    }

    /// <summary>What keeps ChlEdge from steering by any decision, if anything does.</summary>
    private static string? Hindrance(Status status, bool isArmed, bool hasNoHome) =>
        status switch
        {
            _ when status.Faults.HasFlag(Faults.Vehicle) =>
                "not known: the vehicle does not answer, and may still be making for its last waypoint",
            _ when status.Faults.HasFlag(Faults.SafeState) => "not steered: control has gone back to the vehicle",
            _ when !isArmed => "not steered: it is disarmed, and left to the vehicle's own control",
            _ when status.Position is null || status.Faults.HasFlag(Faults.NoFix) =>
                "not known: it has no fix to plan from",
            _ when hasNoHome => "not going home: it has no recovery point",
            _ => null,
        };

    private static string? PlannerTrouble(Status status) =>
        status switch
        {
            { PackId: 0 } => "not steered: it has no pack to plan on",
            _ when status.Faults.HasFlag(Faults.Planner) => "not known: no decision could be made",
            _ => null,
        };

    /// <summary>
    /// A device of the first release stops deciding when it cannot plan, so only a decision shows otherwise.
    /// </summary>
    private static bool SteersWithoutPlanner(DecisionReport? decision, IssuedCommand? order) =>
        decision?.Reason switch
        {
            PlanReason.NoPlan => true,
            PlanReason.OrderedToHold or PlanReason.OrderedToPoint => order is not null
                && DecisionWords.MayFollow(decision, order),
            _ => false,
        };

    private static (string Doing, bool? IsFollowing) FromDecision(DecisionReport? decision, CommandKind order)
    {
        if (decision is not { Reason: { } reason, Armed: true } || IsFromAnotherOrder(reason, order))
        {
            return ("not known: it has reported no decision under this order", null);
        }

        return (DecisionWords.Explain(decision, order), Fulfils(reason, order));
    }

    private static bool IsFromAnotherOrder(PlanReason reason, CommandKind order) =>
        reason switch
        {
            PlanReason.BestRoute or PlanReason.KeptRoute => order != CommandKind.Survey,
            PlanReason.OrderedToPoint or PlanReason.DestinationRefused => order
                is CommandKind.Survey
                    or CommandKind.Hold,
            PlanReason.OrderedToHold => order == CommandKind.Survey,
            _ => false,
        };

    private static bool Fulfils(PlanReason reason, CommandKind order) =>
        reason switch
        {
            PlanReason.BestRoute or PlanReason.KeptRoute or PlanReason.OrderedToPoint or PlanReason.OrderedToHold =>
                true,
            PlanReason.TimeToReturn or PlanReason.ReserveSpent or PlanReason.Arrived => order == CommandKind.GoHome,
            _ => false,
        };
}
