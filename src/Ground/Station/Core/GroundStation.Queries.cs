using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

// Questions. Each answer is a copy that later messages do not change.
internal sealed partial class GroundStation
{
    /// <summary>In order of name.</summary>
    public IReadOnlyList<DeviceView> Devices() =>
        Read(() => _devices.Values.Select(ViewOf).OrderBy(device => device.Name, StringComparer.Ordinal).ToList());

    public DeviceView Device(string name) => Read(() => ViewOf(Find(name)));

    /// <summary>In order of time, both ends included. Past a count they are thinned evenly, keeping the latest.</summary>
    public LoggedReading[] Readings(
        string name,
        DateTimeOffset? from = null,
        DateTimeOffset? until = null,
        int most = int.MaxValue
    ) =>
        Read(() =>
            Find(name).Readings.Between(from ?? DateTimeOffset.MinValue, until ?? DateTimeOffset.MaxValue, most)
        );

    /// <summary>In order of time. A vehicle's decision holds its route.</summary>
    public IReadOnlyList<DecisionReport> Decisions(string name) => Read(() => Find(name).Decisions.All.ToList());

    /// <summary>Oldest first. The latest that is applied on each subject is in force.</summary>
    public IReadOnlyList<IssuedCommand> Commands(string name) => Read(() => Find(name).Commands.All.ToList());

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Alert> Alerts() => Read(() => _alerts.All.ToList());

    /// <summary>A pack that this station has sent, by the checksum that a status gives.</summary>
    public byte[]? PackBytes(uint id) => Read(() => StoredPack(id));

    /// <summary>What <see cref="SaveDocument"/> saved.</summary>
    public byte[]? Document(string name) => Read(() => _store.Get(DocumentKey(name)));

    private static string DocumentKey(string name) => $"document/{Topics.CheckName(name)}";

    private DeviceView ViewOf(DeviceState device) =>
        new(device.Name, device.Enrolment.Enrolled, device.Enrolment.Key is null)
        {
            LastContact = device.LastContact,
            IsSilent = device.IsSilent(Now, SilenceGrace),
            Status = device.Status,
            Decision = device.Decisions.Latest(Now),
            FirstReading = device.Readings.First,
            LatestReading = device.Readings.Latest,
            Readings = device.Readings.Count,
            UplinkBytes = device.UplinkBytes,
            DownlinkBytes = device.DownlinkBytes,
            Refused = device.Refused,
            Peers = [.. device.Enrolment.Peers.Where(peer => peer.Length > 0)],
        };
}
