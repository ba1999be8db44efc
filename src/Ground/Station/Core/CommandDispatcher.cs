using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;

namespace ChlEdge.Ground.Station.Core;

/// <summary>Queues commands and packs, and seals what goes down to a device.</summary>
internal sealed class CommandDispatcher(StationStore store, TimeProvider clock)
{
    /// <summary>Who issues the commands that the station gives of its own accord.</summary>
    public const string Station = "station";

    private static readonly TimeSpan LongLifetime = TimeSpan.FromHours(CommandRules.LongLifetimeHours);

    private DateTimeOffset Now => clock.GetUtcNow();

    public byte[]? StoredPack(uint id) => store.Records.Get(PackKey(id));

    /// <summary>
    /// Queues a command. It goes with the answer to the device's next message, unless it is pushed before.
    /// </summary>
    public IssuedCommand Queue(DeviceState device, OperatorCommand command, string by) =>
        device.Commands.Issue(command, packId: 0, by, Now);

    /// <summary>Queues a command of the station's own.</summary>
    public void QueueOwn(DeviceState device, OperatorCommand command) =>
        Queue(device, command with { Expires = Now + LongLifetime }, Station);

    /// <summary>
    /// Sends what is queued at once. A device that is listening wakes for it, and by satellite it waits for the next
    /// call.
    /// </summary>
    public void Push(DeviceState device)
    {
        if (device.Session is not { } session)
        {
            return;
        }

        var answer = new DownlinkComposer(device.IsPrompt, bulk: 0);
        device.Commands.Offer(answer, packs: false);
        device.Commands.Offer(answer, packs: true);
        if (device.IsPrompt || !answer.IsEmpty)
        {
            Post(device, answer, device.ReceiptOf(session));
            device.SaveContact();
        }
    }

    /// <summary>
    /// A pack in a version that a device reads. One that has yet to report is taken to read the newest.
    /// </summary>
    public static byte[] ReadableBy(DeviceState device, byte[] pack) =>
        device.Status is { ReadsPackVersion2: false } ? Pack.AsVersion1(pack) : pack;

    /// <summary>
    /// Queues a pack in a version that the device reads, without the sections that it shares with the one aboard.
    /// </summary>
    public IssuedCommand QueuePack(
        DeviceState device,
        byte[] pack,
        byte[]? aboard,
        DateTimeOffset? includesReadingsUntil,
        string by
    )
    {
        pack = ReadableBy(device, pack);
        uint id = Pack.Id(pack);
        store.Records.Put(PackKey(id), pack);
        var command = new OperatorCommand(CommandKind.Pack, Now + LongLifetime)
        {
            Patch = PackPatch.Make(pack, aboard),
            Time = includesReadingsUntil,
        };
        return device.Commands.Issue(command, id, by, Now);
    }

    public void Post(DeviceState device, DownlinkComposer answer, Receipt receipt)
    {
        foreach (DownMessage message in answer.Messages(device.Session!.Value, receipt))
        {
            byte[] bytes = message.Sealed(device.Enrolment.Key!);
            store.Post(new(Topics.Down(device.Name), bytes));
            device.DownlinkBytes += bytes.Length;
        }
    }

    private static string PackKey(uint id) => $"pack/{id:x8}";
}
