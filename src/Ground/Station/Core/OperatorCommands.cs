using ChlEdge.Link.Messages;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// What an operator can send or take back. Each call checks all that it is given before it queues anything, so an error
/// means that nothing has changed.
/// </summary>
internal sealed class OperatorCommands(DeviceRegistry devices, CommandDispatcher dispatcher, TimeProvider clock)
{
    private DateTimeOffset Now => clock.GetUtcNow();

    public IssuedCommand Issue(string name, OperatorCommand command, string by)
    {
        DeviceState device = devices.FindTrusted(name);
        IssuedCommand issued = dispatcher.Queue(device, CommandRules.Check(command, Now), by);
        dispatcher.Push(device);
        return issued;
    }

    public List<IssuedCommand> SendPack(
        IEnumerable<string> names,
        byte[] pack,
        DateTimeOffset? includesReadingsUntil,
        string by
    )
    {
        List<DeviceState> recipients = [.. names.Distinct().Select(devices.FindTrusted)];
        List<IssuedCommand> issued = [];
        foreach (DeviceState device in recipients)
        {
            byte[]? aboard = dispatcher.StoredPack(device.Status?.PackId ?? 0);
            issued.Add(dispatcher.QueuePack(device, pack, aboard, includesReadingsUntil, by));
            dispatcher.Push(device);
        }

        return issued;
    }

    /// <summary>The commands that each device would be sent. It throws if any of them cannot be.</summary>
    public Dictionary<string, List<OperatorCommand>> Check(LimitsEdit edit) =>
        edit
            .Recipients.Distinct()
            .Select(recipient =>
            {
                DeviceState device = devices.FindTrusted(recipient.Name);
                return (
                    device.Name,
                    edit.CommandsFor(recipient, devices.ViewOf(device), [.. device.Commands.All], Now)
                );
            })
            .ToDictionary();

    public List<IssuedCommand> SendLimits(LimitsEdit edit, string by)
    {
        List<IssuedCommand> issued = [];
        foreach ((string name, List<OperatorCommand> commands) in Check(edit).Where(changes => changes.Value.Count > 0))
        {
            DeviceState device = devices.Find(name);
            issued.AddRange(commands.Select(command => dispatcher.Queue(device, command, by)));
            dispatcher.Push(device);
        }

        return issued;
    }

    public (IssuedCommand Command, Withdrawal Withdrawal) Withdraw(string name, uint id, string by)
    {
        DeviceState device = devices.Find(name);
        List<IssuedCommand> commands = [.. device.Commands.All];
        IssuedCommand command = commands.Find(issued => issued.Id == id)
            ?? throw new InputException($"{name} has no command {id}.");
        if (Withdrawal.Obstacle(command) is { } obstacle)
        {
            throw new InputException(
                $"'{command.Description}' cannot be withdrawn, since {obstacle}. Send a new command instead."
            );
        }

        var withdrawal = Withdrawal.Of(command, devices.ViewOf(device), commands, Now);
        IssuedCommand withdrawn = device.Commands.Withdraw(id, withdrawal.Undo, by, Now);
        if (withdrawal.Reinstated is { } reinstated)
        {
            dispatcher.Queue(device, reinstated.Command, reinstated.By);
        }
        else if (withdrawal.Undo is { } undo && !device.IsPrompt)
        {
            // The undoing must be in the mailbox too when the device next calls, or it would obey for a whole dive.
            dispatcher.QueueOwn(device, undo);
        }

        dispatcher.Push(device);
        return (withdrawn, withdrawal);
    }
}
