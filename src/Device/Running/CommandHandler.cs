using ChlEdge.Device.Missions.Journals;
using ChlEdge.Device.Telemetry;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Running;

/// <summary>Judges each command that has arrived whole, applies it, and owes the station its result.</summary>
internal sealed class CommandHandler(
    CommandInbox inbox,
    Outbox outbox,
    StandingOrders orders,
    JournalledMission mission,
    ILogger log
)
{
    /// <summary>Returns the kinds of command that were applied, oldest first.</summary>
    public List<CommandKind> ObeyWholeCommands(DateTimeOffset? now)
    {
        List<CommandKind> applied = [];
        foreach ((uint id, byte[] bytes) in inbox.Whole())
        {
            CommandState state;
            try
            {
                var command = OperatorCommand.Decode(bytes);
                state = Judge(id, command, now);
                if (state == CommandState.Delivered)
                {
                    continue;
                }

                if (state == CommandState.Applied)
                {
                    Apply(id, command, now);
                    applied.Add(command.Kind);
                }

                log.Inform($"Command {id} ({command.Kind}): {state}.");
            }
            catch (InvalidDataException error)
            {
                log.Warn($"command {id} was refused: {error.Message}.");
                state = CommandState.Refused;
            }

            inbox.Finish(id);
            outbox.Add(Priority.Alerts, new CommandResult(id, state));
        }

        return applied;
    }

    private CommandState Judge(uint id, OperatorCommand command, DateTimeOffset? now)
    {
        if (id <= orders.LatestLike(command))
        {
            return CommandState.Superseded;
        }

        if (now > command.Expires)
        {
            return CommandState.Expired;
        }

        // A pack carries its own dates, and disarming is always safe, so those two need not wait for the time.
        if (now is null && command.Kind is not (CommandKind.Disarm or CommandKind.Pack))
        {
            return CommandState.Delivered;
        }

        return orders.CanObey(command) ? CommandState.Applied : CommandState.Refused;
    }

    private void Apply(uint id, OperatorCommand command, DateTimeOffset? now)
    {
        switch (command.Kind)
        {
            case CommandKind.Pack:
                mission.Adopt(PackPatch.Apply(command.Patch, mission.PackBytes), command.Time ?? default, now);
                break;
            case CommandKind.Resend:
                outbox.Resend(command.Time ?? default);
                break;
        }

        orders.Keep(id, command);
        mission.Configure(orders.Settings);
    }
}
