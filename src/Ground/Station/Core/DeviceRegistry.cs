using System.Collections.Concurrent;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Core;

/// <summary>The devices that are enrolled, with their keys and fleets.</summary>
internal sealed class DeviceRegistry(StationStore store, TimeProvider clock)
{
    // The broker looks keys up from its own threads, and must not wait for a commit.
    private readonly ConcurrentDictionary<string, DeviceState> _devices = [];

    public IEnumerable<DeviceState> All => _devices.Values;

    /// <summary>Before this time, a device may have called and not been heard.</summary>
    public DateTimeOffset ListeningSince { get; set; }

    private DateTimeOffset Now => clock.GetUtcNow();

    public void Load()
    {
        HashSet<string> stored = [];
        foreach ((string key, byte[] record) in store.Records.All(Enrolment.Prefix))
        {
            stored.Add(Track(key[Enrolment.Prefix.Length..], Enrolment.Decode(record)).Name);
        }

        foreach (string gone in _devices.Keys.Except(stored))
        {
            _devices.TryRemove(gone, out _);
        }
    }

    public DeviceState? TryFind(string name) => _devices.GetValueOrDefault(name);

    public DeviceState Find(string name) =>
        TryFind(name)
        ?? throw new InputException(
            $"no device is called '{name}'. 'chledge device list' names them, and 'chledge device add' enrols one."
        );

    /// <summary>A device that can be sent something.</summary>
    public DeviceState FindTrusted(string name) =>
        Find(name) is { Enrolment.Key: not null } device
            ? device
            : throw new InputException($"{name}'s key is revoked. 'chledge device rekey' gives it a new one.");

    public DeviceView Enrol(string name, DeviceKey key)
    {
        if (_devices.ContainsKey(Topics.CheckName(name)))
        {
            throw new InputException($"{name} is already enrolled. 'chledge device rekey' gives it a new key.");
        }

        var enrolment = new Enrolment(Now, key, [.. Enumerable.Repeat("", PeerReadings.Slots)]);
        return Update(Track(name, enrolment), enrolment);
    }

    public DeviceView SetKey(string name, DeviceKey? key)
    {
        DeviceState device = Find(name);
        return Update(device, device.Enrolment with { Key = key });
    }

    public List<DeviceView> Share(IReadOnlyCollection<string> names)
    {
        List<DeviceState> fleet = [.. names.Distinct().Select(Find)];
        if (fleet.Count > 1 + PeerReadings.Slots)
        {
            throw new InputException(
                $"a fleet has at most {1 + PeerReadings.Slots} devices, and {fleet.Count} were named."
            );
        }

        foreach (DeviceState device in All)
        {
            // A peer keeps its slot, since the device has learnt that slot's sensor.
            bool isMember = fleet.Contains(device);
            string[] peers = [.. device.Enrolment.Peers.Select(peer => names.Contains(peer) == isMember ? peer : "")];
            foreach (DeviceState peer in fleet.Where(peer => isMember && peer != device && !peers.Contains(peer.Name)))
            {
                peers[Array.IndexOf(peers, "")] = peer.Name;
            }

            if (!peers.SequenceEqual(device.Enrolment.Peers))
            {
                device.Relay.Forget();
                Update(device, device.Enrolment with { Peers = peers });
            }
        }

        return [.. fleet.Select(ViewOf)];
    }

    /// <summary>Contacts that fell while the station was not listening do not count as missed.</summary>
    public bool IsSilent(DeviceState device) =>
        device.HasMissedContacts(device.LastContact, Now)
        && (device.SilenceRaised || device.HasMissedContacts(ListeningSince, Now));

    public DeviceView ViewOf(DeviceState device) =>
        new(device.Name, device.Enrolment.Enrolled, device.Enrolment.Key is null)
        {
            LastContact = device.LastContact,
            IsSilent = IsSilent(device),
            IsAwaited = device.HasMissedContacts(device.LastContact, Now) && !IsSilent(device),
            IsPrompt = device.IsPrompt,
            Status = device.Status,
            StatusReceived = device.StatusReceived,
            Decision = device.Decisions.Latest(Now),
            FirstReading = device.Readings.First,
            LatestReading = device.Readings.Latest,
            Readings = device.Readings.Count,
            UplinkBytes = device.UplinkBytes,
            DownlinkBytes = device.DownlinkBytes,
            Refused = device.Refused,
            Peers = [.. device.Enrolment.Peers.Where(peer => peer.Length > 0)],
        };

    private DeviceState Track(string name, Enrolment enrolment) =>
        _devices[name] = new(store.Records, name, enrolment, item => store.Announce(name, item));

    private DeviceView Update(DeviceState device, Enrolment enrolment)
    {
        device.Enrol(enrolment);
        device.Commands.Expire(Now, all: enrolment.Key is null);
        DeviceView view = ViewOf(device);
        store.Announce(device.Name, view);
        return view;
    }
}
