using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;

namespace ChlEdge.Ground.Station.Core;

/// <summary>Sends a device again what it has lost with its store, or could not use.</summary>
internal sealed class Reprovisioner(CommandDispatcher dispatcher, AlertLog alerts, TimeProvider clock)
{
    // Limits go before the order that they bound, and going home needs the recovery point. Arming is left to the
    // operator.
    private static readonly CommandKind[] Repeated =
    [
        CommandKind.Arm,
        CommandKind.Fence,
        CommandKind.Recovery,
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
            dispatcher.IssuePack(device, pack, aboard: null, latest?.Command.Time, CommandDispatcher.Station);
        }
    }

    /// <summary>
    /// An update is refused when the device's pack is not the one that it was made for, so the whole pack follows.
    /// So does version 1 of a pack that is too new for it.
    /// </summary>
    public void AfterRefusal(DeviceState device, IssuedCommand refused)
    {
        if (dispatcher.StoredPack(refused.PackId) is not { } pack || LatestPack(device)?.Id != refused.Id)
        {
            return;
        }

        if (refused.Bytes < pack.Length || CommandDispatcher.ReadableBy(device, pack) != pack)
        {
            dispatcher.IssuePack(device, pack, aboard: null, refused.Command.Time, CommandDispatcher.Station);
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
            dispatcher.IssuePack(device, pack, aboard: null, waiting.Command.Time, CommandDispatcher.Station);
        }
    }

    public void RepeatOrders(DeviceState device)
    {
        device.Commands.Expire(clock.GetUtcNow());
        foreach (CommandKind subject in Repeated)
        {
            if (device.Commands.Standing(subject) is { Kind: not CommandKind.Arm } order)
            {
                dispatcher.IssueOwn(device, order);
            }
        }
    }

    private static IssuedCommand? LatestPack(DeviceState device) =>
        device.Commands.All.LastOrDefault(command => command.PackId != 0);
}
