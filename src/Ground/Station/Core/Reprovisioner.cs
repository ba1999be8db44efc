using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// Puts a device right when it has lost its store, could not use a pack, or obeyed a withdrawn command.
/// </summary>
internal sealed class Reprovisioner(CommandDispatcher dispatcher, AlertLog alerts, TimeProvider clock)
{
    // Limits go before the order that they bound, and going home needs the recovery point. Arming is left to the
    // operator.
    private static readonly CommandKind[] Repeated =
    [
        CommandKind.Arm,
        .. CommandedLimits.Subjects,
        CommandKind.Cadence,
        CommandKind.Survey,
    ];

    /// <summary>One loss can show in two ways, so a second call adds no second alert or pack.</summary>
    public void AfterLostStore(DeviceState device, uint lostPackId)
    {
        alerts.Raise(device.Name, new(AlertKind.StoreDamaged, null, null));
        device.Relay.Forget();
        RepeatOrders(device);
        IssuedCommand? latest = LatestPack(device);
        if (
            latest is not { IsPending: true, By: CommandDispatcher.Station }
            && dispatcher.StoredPack(latest?.PackId ?? lostPackId) is { } pack
            && Pack.Id(pack) != device.Status?.PackId
        )
        {
            dispatcher.QueuePack(device, pack, aboard: null, latest?.Command.Time, CommandDispatcher.Station);
        }
    }

    public void AfterResult(DeviceState device, IssuedCommand settled)
    {
        if (settled.State == CommandState.Refused)
        {
            AfterRefusal(device, settled);
        }
        else if (
            settled is { State: CommandState.Applied, Undo: { } undo }
            && device.Commands.All.LastSent(settled.Subject)?.Id == settled.Id
        )
        {
            dispatcher.QueueOwn(device, undo);
        }
    }

    /// <summary>
    /// A pack that was queued before the device first reported may be of a version that it cannot read.
    /// </summary>
    public void AfterStatus(DeviceState device)
    {
        if (
            device.Status is { ReadsPackVersion2: false }
            && LatestPack(device) is { IsPending: true } waiting
            && dispatcher.StoredPack(waiting.PackId) is { } pack
            && Pack.VersionOf(pack) > 1
        )
        {
            dispatcher.QueuePack(device, pack, aboard: null, waiting.Command.Time, CommandDispatcher.Station);
        }
    }

    public void RepeatOrders(DeviceState device)
    {
        device.Commands.Expire(clock.GetUtcNow());
        foreach (CommandKind subject in Repeated)
        {
            if (device.Commands.Standing(subject) is { Kind: not CommandKind.Arm } order)
            {
                dispatcher.QueueOwn(device, order);
            }
        }
    }

    private static IssuedCommand? LatestPack(DeviceState device) =>
        device.Commands.All.LastOrDefault(command => command is { PackId: not 0, State: not CommandState.Withdrawn });

    /// <summary>
    /// An update is refused when the device's pack is not the one that it was made for, so the whole pack follows.
    /// So does version 1 of a pack that is too new for it.
    /// </summary>
    private void AfterRefusal(DeviceState device, IssuedCommand refused)
    {
        if (dispatcher.StoredPack(refused.PackId) is not { } pack || LatestPack(device)?.Id != refused.Id)
        {
            return;
        }

        if (refused.Bytes < pack.Length || CommandDispatcher.ReadableBy(device, pack) != pack)
        {
            dispatcher.QueuePack(device, pack, aboard: null, refused.Command.Time, CommandDispatcher.Station);
        }
    }
}
