using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;

namespace ChlEdge.Ground.Station.Core;

// What is sent again to a device that has lost its store, or part of it.
internal sealed partial class GroundStation
{
    // Limits go before the order that they bound, and going home needs the recovery point. Arming is left to the operator.
    private static readonly CommandKind[] Repeated =
    [
        CommandKind.Arm,
        CommandKind.Fence,
        CommandKind.Recovery,
        CommandKind.Cadence,
        CommandKind.Survey,
    ];

    /// <summary>One loss can show in two ways, so a second call adds no second alert or pack.</summary>
    private void Reprovision(DeviceState device, uint packId)
    {
        Raise(device, new(AlertKind.StoreDamaged, null, null));
        device.Relay.Forget();
        RepeatOrders(device);
        IssuedCommand? latest = device.Commands.All.LastOrDefault(command => command.PackId != 0);
        if (
            latest is not { IsPending: true, By: Itself }
            && StoredPack(latest?.PackId ?? packId) is { } pack
            && Pack.Id(pack) != device.Status?.PackId
        )
        {
            QueuePack(device, pack, null, latest?.Command.Time, Itself);
        }
    }

    private void RepeatOrders(DeviceState device)
    {
        device.Commands.Expire(Now);
        foreach (CommandKind subject in Repeated)
        {
            if (device.Commands.Standing(subject) is { Kind: not CommandKind.Arm } order)
            {
                Queue(device, order with { Expires = Now + PackLifetime }, 0, Itself);
            }
        }
    }
}
