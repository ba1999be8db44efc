using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>Questions about a device's commands, which are given oldest first.</summary>
internal static class CommandHistory
{
    /// <summary>What the device has confirmed last on a subject.</summary>
    public static IssuedCommand? LastApplied(this IEnumerable<IssuedCommand> commands, CommandKind subject) =>
        commands.LastOrDefault(issued => issued.Subject == subject && issued.State == CommandState.Applied);

    /// <summary>What the device will have on a subject, once whatever is on its way has arrived.</summary>
    public static IssuedCommand? LastSent(this IEnumerable<IssuedCommand> commands, CommandKind subject) =>
        commands.LastOrDefault(issued =>
            issued.Subject == subject && (issued.IsPending || issued.State == CommandState.Applied)
        );

    /// <summary>Whether nothing has been issued on a command's subject since it was.</summary>
    public static bool IsLastWord(this IEnumerable<IssuedCommand> commands, IssuedCommand command) =>
        !commands.Any(other => other.Subject == command.Subject && other.Id > command.Id);

    /// <summary>Whether two commands say the same on the wire, whenever they expire.</summary>
    public static bool SaysTheSameAs(this OperatorCommand command, OperatorCommand other) =>
        (command with { Expires = other.Expires }).Encode().AsSpan().SequenceEqual(other.Encode());
}
