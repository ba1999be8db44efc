using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Core;

// What an operator can do.
internal sealed partial class GroundStation
{
    /// <summary>How long a command waits for its device, unless the operator says otherwise.</summary>
    public static readonly TimeSpan CommandLifetime = TimeSpan.FromHours(24);

    private const string Itself = "station";

    private static readonly TimeSpan PackLifetime = TimeSpan.FromDays(60);

    public DeviceView Enrol(string name, DeviceKey key) =>
        Transact(() =>
        {
            if (_devices.ContainsKey(Topics.CheckName(name)))
            {
                throw new InputException($"{name} is already enrolled. 'chledge device rekey' gives it a new key.");
            }

            var enrolment = new Enrolment(Now, key, [.. Enumerable.Repeat("", PeerReadings.Slots)]);
            return Change(Track(name, enrolment), enrolment);
        });

    /// <summary>Replaces a device's key or, with none, revokes it. Its readings are kept either way.</summary>
    public DeviceView SetKey(string name, DeviceKey? key)
    {
        DeviceView device = Transact(() => Change(Find(name), Find(name).Enrolment with { Key = key }));
        KeyChanged?.Invoke(name);
        return device;
    }

    /// <summary>Makes some devices a fleet, in place of any that they were in. One alone shares with nobody.</summary>
    public IReadOnlyList<DeviceView> Share(IReadOnlyCollection<string> names) =>
        Transact(() =>
        {
            List<DeviceState> fleet = [.. names.Distinct().Select(Find)];
            if (fleet.Count > 1 + PeerReadings.Slots)
            {
                throw new InputException(
                    $"a fleet has at most {1 + PeerReadings.Slots} devices, and {fleet.Count} were named."
                );
            }

            foreach (DeviceState device in _devices.Values)
            {
                // A peer keeps its slot, since the device has learnt that slot's sensor.
                bool isMember = fleet.Contains(device);
                string[] peers =
                [
                    .. device.Enrolment.Peers.Select(peer => names.Contains(peer) == isMember ? peer : ""),
                ];
                foreach (
                    DeviceState peer in fleet.Where(peer => isMember && peer != device && !peers.Contains(peer.Name))
                )
                {
                    peers[Array.IndexOf(peers, "")] = peer.Name;
                }

                if (!peers.SequenceEqual(device.Enrolment.Peers))
                {
                    device.Relay.Forget();
                    Change(device, device.Enrolment with { Peers = peers });
                }
            }

            return fleet.Select(ViewOf).ToList();
        });

    /// <summary>Queues any command but a pack.</summary>
    public IssuedCommand Issue(string name, OperatorCommand command, string by) =>
        Transact(() =>
        {
            string? fault = command switch
            {
                { Kind: CommandKind.Pack or > CommandKind.Resend or < 0 } => "that is not a command that can be issued",
                { Kind: CommandKind.GoTo, Point: not { IsValid: true } } =>
                    "going to a point needs a latitude and a longitude",
                { KeepOuts.Count: > OperatorCommand.MaxKeepOuts } =>
                    $"a fence has at most {OperatorCommand.MaxKeepOuts} keep-outs",
                { Recovery: { } end } when !end.Point.IsValid || end.Reserve.TotalHours is < 0 or > 10_000 =>
                    "a recovery needs a point, and a reserve from 0 to 10,000 hours",
                { Recovery: { } end } when end.Deadline <= Now => "the recovery's deadline has passed",
                _ when command.Cadence != TimeSpan.Zero
                        && (command.Cadence.TotalSeconds < 1 || command.Cadence > OperatorCommand.LongestCadence) =>
                    "a cadence is from a second to 30 days",
                _ when command.Expires <= Now => "the command has expired already",
                _ => null,
            };
            return fault is null
                ? Queue(Reachable(name), Sendable(command), 0, by)
                : throw new InputException($"{fault}.");
        });

    /// <summary>Queues a pack, without the sections that the device's present pack has.</summary>
    /// <param name="name">The device.</param>
    /// <param name="pack">The pack.</param>
    /// <param name="by">Who sends it.</param>
    /// <param name="includesReadingsUntil">If the fleet's readings went into the pack, the time of the latest, so that none is counted twice.</param>
    public IssuedCommand SendPack(string name, byte[] pack, string by, DateTimeOffset? includesReadingsUntil = null)
    {
        try
        {
            Pack.Decode(pack);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{error.Message}.", error);
        }

        return Transact(() =>
            QueuePack(Reachable(name), pack, StoredPack(Find(name).Status?.PackId ?? 0), includesReadingsUntil, by)
        );
    }

    public Alert Acknowledge(long alertId, string by) =>
        Transact(() =>
        {
            Alert alert = _alerts.Acknowledge(alertId, by, Now)
                ?? throw new InputException($"there is no alert {alertId}.");
            _changes.Add(new(alert.Device, alert));
            return alert;
        });

    /// <summary>Keeps something in the store, and so in its backups, or removes it. The name follows the rule for a device's.</summary>
    public void SaveDocument(string name, byte[]? content) =>
        Transact(() =>
        {
            _store.Put(DocumentKey(name), content);
            return true;
        });

    /// <summary>A polygon can be too thin to survive rounding, or too large to send.</summary>
    private static OperatorCommand Sendable(OperatorCommand command)
    {
        try
        {
            byte[] bytes = command.Encode();
            return Chunk.CountFor(bytes.Length) <= Chunk.MaxCount
                ? OperatorCommand.Decode(bytes)
                : throw new InvalidDataException("it is larger than 4 MB");
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"the command cannot be sent: {error.Message}", error);
        }
    }

    private DeviceState Reachable(string name) =>
        Find(name) is { Enrolment.Key: not null } device
            ? device
            : throw new InputException($"{name}'s key is revoked. 'chledge device rekey' gives it a new one.");

    private DeviceView Change(DeviceState device, Enrolment enrolment)
    {
        device.Enrol(enrolment);
        device.Commands.Expire(Now, all: enrolment.Key is null);
        _changes.Add(new(device.Name, ViewOf(device)));
        return ViewOf(device);
    }

    private IssuedCommand QueuePack(
        DeviceState device,
        byte[] pack,
        byte[]? present,
        DateTimeOffset? included,
        string by
    )
    {
        KeepPack(pack);
        return Queue(
            device,
            new(CommandKind.Pack, Now + PackLifetime) { Patch = PackPatch.Make(pack, present), Time = included },
            Pack.Id(pack),
            by
        );
    }

    /// <summary>It goes out at once. A device that is listening wakes for it, and by satellite it waits for the next call.</summary>
    private IssuedCommand Queue(DeviceState device, OperatorCommand command, uint packId, string by)
    {
        IssuedCommand issued = device.Commands.Issue(command, packId, by, Now);
        if (device.Session is { } session && by != Itself)
        {
            var answer = new DownlinkComposer(device.IsPrompt, bulk: 0);
            device.Commands.Offer(answer, packs: false);
            device.Commands.Offer(answer, packs: true);
            if (device.IsPrompt || !answer.IsEmpty)
            {
                Post(device, answer, device.ReceiptOf(session));
                device.SaveContact();
            }
        }

        return issued;
    }
}
