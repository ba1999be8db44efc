using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// The ground's end of the link and its memory, with no network of its own. This is the way in to the other classes
/// here, and runs each call under the store's lock, so any thread may use it. What it is asked to do is durable when
/// the call returns, an answer is a copy that later messages do not change, and a bad request throws
/// <see cref="InputException"/>.
/// </summary>
internal sealed class GroundStation : IDisposable
{
    public const string StoreName = "station.db";

    private readonly StationStore _store;
    private readonly DeviceRegistry _devices;
    private readonly AlertLog _alerts;
    private readonly CommandDispatcher _dispatcher;
    private readonly OperatorCommands _commands;
    private readonly UplinkReceiver _receiver;
    private readonly StoreRecovery _recovery;

    public GroundStation(IDisk disk, TimeProvider clock, ILogger log)
    {
        Clock = clock;
        _store = new(new(disk, StoreName), log);
        _devices = new(_store, clock);
        _alerts = new(_store, clock, log);
        _dispatcher = new(_store, clock);
        _commands = new(_devices, _dispatcher, clock);
        _receiver = new(_store, _devices, _alerts, _dispatcher, clock, log);
        _recovery = new(_store, _devices, _alerts, _dispatcher, clock);
        _store.Damaged += _recovery.AfterDamage;
        _alerts.Load();
        _devices.Load();

        // Writing the mark shows at once whether the disk can be written.
        _store.Transact(() => _store.Records.Put(StoreRecovery.StationMark, []));
    }

    /// <summary>
    /// Raised outside the station's lock, on the thread that made the change. A handler must be quick, and must not
    /// throw.
    /// </summary>
    public event Action<StationChange>? Changed
    {
        add => _store.Changed += value;
        remove => _store.Changed -= value;
    }

    /// <summary>Raised with messages for devices, once all that they confirm is durable.</summary>
    public event Action<Publication>? Sending
    {
        add => _store.Sending += value;
        remove => _store.Sending -= value;
    }

    /// <summary>Raised with a device's name when its key has been revoked or replaced.</summary>
    public event Action<string>? KeyChanged;

    public TimeProvider Clock { get; }

    /// <summary>Why the store cannot be written, if it cannot. Nothing is confirmed to any device meanwhile.</summary>
    public string? Problem => _store.Problem;

    /// <summary>How many messages have been taken in since the start.</summary>
    public long Messages => _receiver.Messages;

    /// <summary>How many have been refused since the start, those of unknown devices included.</summary>
    public long Refused => _receiver.Refused;

    private DateTimeOffset Now => Clock.GetUtcNow();

    /// <summary>
    /// Stores some messages in one commit, and then answers them. A bad one is counted, and the rest go on.
    /// </summary>
    public void Receive(params IReadOnlyList<Publication> messages) =>
        _store.Transact(() =>
        {
            foreach (Publication message in messages)
            {
                _receiver.Receive(message);
            }
        });

    /// <summary>Notes that devices could not have been heard until now, so that none is blamed for it.</summary>
    public void StartListening() => _store.Transact(() => _devices.ListeningSince = Now);

    /// <summary>Expires commands and notices silence. Call it every few seconds.</summary>
    public void Tick() =>
        _store.Transact(() =>
        {
            foreach (DeviceState device in _devices.All)
            {
                device.Commands.Expire(Now);
                if (!device.SilenceRaised && _devices.IsSilent(device))
                {
                    device.SilenceRaised = true;
                    device.SaveContact();
                    _alerts.Raise(device.Name, new(AlertKind.Silence, Now, device.Status?.Position));
                }
            }
        });

    public DeviceView Enrol(string name, DeviceKey key) => _store.Save(() => _devices.Enrol(name, key));

    /// <summary>Replaces a device's key or, with none, revokes it. Its readings are kept either way.</summary>
    public DeviceView SetKey(string name, DeviceKey? key)
    {
        DeviceView device = _store.Save(() => _devices.SetKey(name, key));
        KeyChanged?.Invoke(name);
        return device;
    }

    /// <summary>The key of a device that is enrolled and not revoked.</summary>
    public DeviceKey? KeyOf(string name) => _devices.TryFind(name)?.Enrolment.Key;

    /// <summary>Makes some devices a fleet, in place of any that they were in. One alone shares with nobody.</summary>
    public IReadOnlyList<DeviceView> Share(IReadOnlyCollection<string> names) =>
        _store.Save(() => _devices.Share(names));

    /// <summary>In order of name.</summary>
    public IReadOnlyList<DeviceView> Devices() =>
        _store.Read(() =>
            _devices.All.Select(_devices.ViewOf).OrderBy(device => device.Name, StringComparer.Ordinal).ToList()
        );

    public DeviceView Device(string name) => Read(name, _devices.ViewOf);

    /// <summary>
    /// In order of time, both ends included. Past a count they are thinned evenly, keeping the latest.
    /// </summary>
    public LoggedReading[] Readings(
        string name,
        DateTimeOffset? from = null,
        DateTimeOffset? until = null,
        int most = int.MaxValue
    ) =>
        Read(name, device =>
            device.Readings.Between(from ?? DateTimeOffset.MinValue, until ?? DateTimeOffset.MaxValue, most)
        );

    /// <summary>In order of time. A vehicle's decision holds its route.</summary>
    public IReadOnlyList<DecisionReport> Decisions(string name) => Read(name, device => device.Decisions.All.ToList());

    /// <summary>Oldest first. The latest that is applied on each subject is in force.</summary>
    public IReadOnlyList<IssuedCommand> Commands(string name) => Read(name, device => device.Commands.All.ToList());

    /// <summary>Queues any command but a pack.</summary>
    public IssuedCommand Issue(string name, OperatorCommand command, string by) =>
        _store.Save(() => _commands.Issue(name, command, by));

    /// <summary>
    /// Queues whatever differs from the limits that each device was last sent, for all of them or for none.
    /// </summary>
    /// <exception cref="StaleLimitsException">Those are no longer the limits that the edit was made from.</exception>
    public IReadOnlyList<IssuedCommand> SendLimits(LimitsEdit edit, string by) =>
        _store.Save(() => _commands.SendLimits(edit, by));

    /// <summary>What <see cref="SendLimits"/> would queue for each device. It fails as that would.</summary>
    public IReadOnlyDictionary<string, List<OperatorCommand>> CheckLimits(LimitsEdit edit) =>
        _store.Read(() => _commands.Check(edit));

    /// <summary>Takes a pending command back.</summary>
    public (IssuedCommand Command, Withdrawal Withdrawal) Withdraw(string name, uint id, string by) =>
        _store.Save(() => _commands.Withdraw(name, id, by));

    /// <summary>Queues a pack, without the sections that the device's present pack has.</summary>
    /// <param name="name">The device.</param>
    /// <param name="pack">The pack.</param>
    /// <param name="by">Who sends it.</param>
    /// <param name="includesReadingsUntil">
    /// If the fleet's readings went into the pack, the time of the latest, so that none is counted twice.
    /// </param>
    public IssuedCommand SendPack(string name, byte[] pack, string by, DateTimeOffset? includesReadingsUntil = null) =>
        SendPack([name], pack, by, includesReadingsUntil)[0];

    /// <summary>Queues a pack for all of some devices, or for none.</summary>
    public IReadOnlyList<IssuedCommand> SendPack(
        IReadOnlyList<string> names,
        byte[] pack,
        string by,
        DateTimeOffset? includesReadingsUntil = null
    )
    {
        try
        {
            Pack.Decode(pack);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{error.Message}.", error);
        }

        return _store.Save(() => _commands.SendPack(names, pack, includesReadingsUntil, by));
    }

    /// <summary>A pack that this station has sent, by the checksum that a status gives.</summary>
    public byte[]? PackBytes(uint id) => _store.Read(() => _dispatcher.StoredPack(id));

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Alert> Alerts() => _store.Read(() => _alerts.All.ToList());

    public Alert Acknowledge(long alertId, string by) => _store.Save(() => _alerts.Acknowledge(alertId, by));

    /// <summary>Takes an acknowledgement back.</summary>
    public Alert Reopen(long alertId) => _store.Save(() => _alerts.Reopen(alertId));

    /// <summary>What <see cref="SaveDocument"/> saved.</summary>
    public byte[]? Document(string name) => _store.Read(() => _store.Records.Get(DocumentKey(name)));

    /// <summary>
    /// Keeps something in the store, and so in its backups, or removes it. The name follows the rule for a device's.
    /// </summary>
    public void SaveDocument(string name, byte[]? content) =>
        _store.Save(() =>
        {
            _store.Records.Put(DocumentKey(name), content);
            return content;
        });

    /// <summary>
    /// Writes the store as it stands between two commits. It holds the devices' keys, so only its owner can read it.
    /// </summary>
    public void Backup(string path) => _store.Transact(() => SecretFile.Write(path, _store.Records.CopyTo));

    /// <summary>Goes back to a backup, and returns the name that the present store is kept under.</summary>
    /// <remarks>
    /// The present keys and revocations stand, and so does the memory of messages seen, so nothing refused becomes good
    /// again. The backup's pending commands expire. Each device is asked for its readings since the backup.
    /// </remarks>
    public string Restore(string path)
    {
        using var backup = new StoreSnapshot(path);
        return backup.Has(StoreRecovery.StationMark)
            ? _store.Save(() => _recovery.Restore(backup))
            : throw new InputException($"{path} is not a station's backup. 'chledge backup' writes one.");
    }

    public void Dispose() => _store.Dispose();

    private static string DocumentKey(string name) => $"document/{Topics.CheckName(name)}";

    private T Read<T>(string name, Func<DeviceState, T> query) => _store.Read(() => query(_devices.Find(name)));
}
