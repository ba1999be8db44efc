using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// A decision as a pilot should read it. The planner's own words know neither the order nor who is steering.
/// </summary>
internal static class DecisionWords
{
    // A route ends at the ordered point to within the wire's rounding and the arrival radius.
    private const double SamePlaceKm = 0.5;

    // A command can arrive during the waking whose time the decision bears.
    private static readonly TimeSpan LongestWaking = TimeSpan.FromMinutes(10);

    /// <param name="decision">The decision.</param>
    /// <param name="order">The order that it was made under, if that is known.</param>
    public static string Explain(DecisionReport decision, CommandKind? order)
    {
        string words = (decision.Reason, order) switch
        {
            (PlanReason.OrderedToPoint, CommandKind.GoHome) => "going home, as ordered",
            (PlanReason.OrderedToHold, CommandKind.GoHome) => "holding, with no further to go towards home",
            (PlanReason.DestinationRefused, CommandKind.GoHome) =>
                "holding, since home cannot be reached within the limits",
            (PlanReason.OrderedToHold, CommandKind.GoTo) => "holding at the ordered point",
            _ => decision.Explanation,
        };
        return decision is { Reason: not null, Armed: false }
            ? $"disarmed, so not steering. Its advice was: {words}"
            : words;
    }

    /// <summary>Whether a decision is late enough to have been made under a command.</summary>
    public static bool MayFollow(DecisionReport decision, IssuedCommand command) =>
        command.Issued - decision.Time <= LongestWaking;

    /// <summary>The order that a past decision was made under, where the station's commands show it.</summary>
    public static CommandKind? OrderBehind(DecisionReport decision, IReadOnlyList<IssuedCommand> commands)
    {
        // An order that had been issued may not have arrived, so the one before it is a candidate too.
        OperatorCommand[] candidates =
        [
            .. commands
                .Where(issued => issued is { Subject: CommandKind.Survey, State: CommandState.Applied })
                .Where(issued => MayFollow(decision, issued))
                .Select(issued => issued.Command)
                .TakeLast(2),
        ];
        GeoPoint end = decision.Waypoints.LastOrDefault(decision.Position);
        if (candidates.Any(order => order.Point?.DistanceKm(end) < SamePlaceKm))
        {
            return CommandKind.GoTo;
        }

        bool mayBeHome =
            decision.Reason == PlanReason.OrderedToHold
                ? candidates.All(order => order.Kind != CommandKind.Hold)
                    && candidates is [.., { Kind: CommandKind.GoHome }]
                : candidates
                    is [.., { Kind: CommandKind.GoHome }]
                        or [{ Kind: CommandKind.GoHome }, { Kind: not CommandKind.GoTo }];
        return mayBeHome ? CommandKind.GoHome : null;
    }
}
