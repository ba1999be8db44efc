using ChlEdge.Device.Telemetry;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Text.Logging;

namespace ChlEdge.Device.Running;

// What comes down: the operator's commands, and the fleet's news.
internal sealed partial class DeviceLoop : IStationLinkOwner
{
    private bool _ordersChanged;
    private bool _isAwake;

    public bool Hear(IReadOnlyList<MessagePart> parts)
    {
        foreach (MessagePart part in parts)
        {
            switch (part)
            {
                case Chunk chunk:
                    _inbox.Take(chunk);
                    _chunksUnsaved++;
                    break;
                case PeerReadings readings:
                    _mission.Hear(readings, _now.Time);
                    break;
                case PeerRoute route:
                    _mission.Hear(route, _now.Time);
                    break;
            }
        }

        // Between wakings the time is stale, so commands wait for the waking that they cause.
        return _isAwake ? ObeyWholeCommands() : _inbox.Whole().Count > 0 && parts.OfType<Chunk>().Any();
    }

    /// <summary>Returns whether any was applied.</summary>
    private bool ObeyWholeCommands()
    {
        bool applied = false;
        foreach ((uint id, byte[] bytes) in _inbox.Whole())
        {
            CommandState state = Obey(id, bytes);
            if (state != CommandState.Delivered)
            {
                _inbox.Finish(id);
                _outbox.Add(Priority.Alerts, new CommandResult(id, state));
                applied |= state == CommandState.Applied;
            }
        }

        return applied;
    }

    private CommandState Obey(uint id, byte[] bytes)
    {
        try
        {
            var command = OperatorCommand.Decode(bytes);
            uint latest = _orders.LatestLike(command);

            // A pack carries its own dates, and disarming is always safe, so those two need not wait for the time.
            CommandState state =
                id <= latest ? CommandState.Superseded
                : _now.Time > command.Expires ? CommandState.Expired
                : _now.Time is null && command.Kind is not (CommandKind.Disarm or CommandKind.Pack)
                    ? CommandState.Delivered
                : _orders.CanObey(command) ? Apply(id, command)
                : CommandState.Refused;
            if (state != CommandState.Delivered)
            {
                _log.Inform($"Command {id} ({command.Kind}): {state}.");
            }

            return state;
        }
        catch (InvalidDataException error)
        {
            _log.Warn($"command {id} was refused: {error.Message}.");
            return CommandState.Refused;
        }
    }

    private CommandState Apply(uint id, OperatorCommand command)
    {
        switch (command.Kind)
        {
            case CommandKind.Pack:
                _mission.Adopt(PackPatch.Apply(command.Patch, _mission.PackBytes), command.Time ?? default, _now.Time);
                break;
            case CommandKind.Resend:
                _outbox.Resend(command.Time ?? default);
                break;
            case CommandKind.Arm:
                _platform.Rearm();
                _now = _now with { Faults = _now.Faults & ~ChlEdge.Device.Missions.PlatformFaults.SafeState };
                break;
        }

        _orders.Keep(id, command);
        _mission.Configure(_orders.Settings);
        _platform.Guard(_mission.Settings.Vehicle?.Limits ?? new());
        _ordersChanged |= command.Kind != CommandKind.Resend;
        return CommandState.Applied;
    }
}
