using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// What it takes to withdraw a pending command. A message that has left cannot be called back, so the device may need a
/// later command on the same subject. Devices of every release obey that.
/// </summary>
/// <param name="Reinstated">A command that this one replaced while it was pending, and that is queued again.</param>
/// <param name="Undo">Otherwise, a command that says again what is in force, if that is known and safe.</param>
/// <param name="Consequence">What the operator should know before withdrawing it.</param>
internal sealed record Withdrawal(IssuedCommand? Reinstated, OperatorCommand? Undo, string Consequence)
{
    /// <summary>Why a command cannot be withdrawn, or null if it can.</summary>
    public static string? Obstacle(IssuedCommand command) =>
        command switch
        {
            { IsPending: false } => $"it is {command.State.ToString().ToLowerInvariant()} already",
            { By: CommandDispatcher.Station } => "the station sends it to put the device right",
            _ => null,
        };

    public static Withdrawal Of(
        IssuedCommand command,
        DeviceView device,
        IReadOnlyList<IssuedCommand> commands,
        DateTimeOffset now
    )
    {
        if (Replaced(command, commands, now) is { } replaced)
        {
            return new(replaced, null, $"'{replaced.Description}', which it replaced, is queued again.");
        }

        if (device.LastContact is null)
        {
            return new(null, null, "It has not left the station.");
        }

        if (InForce(command, device.Status, commands) is not { } undo)
        {
            return new(
                null,
                null,
                "It may have left the station already. If it arrives, it stands until you send another."
            );
        }

        string words = CommandWords.Describe(undo);
        string consequence = device.IsPrompt
            ? $"If it turns out to have arrived, the station undoes it with '{words}'."
            : $"It may be with the satellite already, so '{words}' is sent after it to undo it.";
        return new(null, undo, consequence);
    }

    /// <summary>
    /// Without this, withdrawing one pilot's keep-out would also drop another's that it was added to.
    /// </summary>
    private static IssuedCommand? Replaced(
        IssuedCommand command,
        IReadOnlyList<IssuedCommand> commands,
        DateTimeOffset now
    )
    {
        if (command.Subject == CommandKind.Pack)
        {
            return null;
        }

        List<OperatorCommand> unwanted = [command.Command];
        foreach (
            IssuedCommand earlier in commands
                .Where(other => other.Subject == command.Subject && other.Id < command.Id)
                .Reverse()
        )
        {
            if (earlier is { WithdrawnBy: not null, State: not CommandState.Applied })
            {
                unwanted.Add(earlier.Command);
            }
            else if (earlier.State != CommandState.Superseded || earlier.Command.Expires <= now)
            {
                break;
            }
            else if (!unwanted.Exists(earlier.Command.SaysTheSameAs))
            {
                return earlier;
            }
        }

        return null;
    }

    private static OperatorCommand? InForce(
        IssuedCommand command,
        Status? status,
        IReadOnlyList<IssuedCommand> commands
    )
    {
        OperatorCommand? applied = commands.LastApplied(command.Subject)?.Command;
        return command.Subject switch
        {
            // Arming would also end a safe state that began meanwhile, so the station never does it by itself.
            CommandKind.Arm => command.Command.Kind == CommandKind.Arm && status?.Armed != true
                ? new(CommandKind.Disarm, default)
                : null,
            CommandKind.Survey when status?.Order is { } order && order != applied?.Kind => order == CommandKind.GoTo
                ? null
                : new(order, default),
            CommandKind.Cadence => applied ?? new(CommandKind.Cadence, default),
            CommandKind.Pack or CommandKind.Resend => null,

            // No command brings back the limits in a device's own configuration.
            _ => applied,
        };
    }
}
