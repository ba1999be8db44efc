using System.Collections.Concurrent;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// The ground's end of the link and its memory, with no network of its own. Any thread may call it. What it is asked to
/// do is durable when the call returns, and a bad request throws <see cref="InputException"/>.
/// </summary>
internal sealed partial class GroundStation : IDisposable
{
    public const string StoreName = "station.db";

    private const string Mark = "station";

    private readonly Lock _gate = new();
    private readonly RecordStore _store;
    private readonly ILogger _log;

    // The broker looks keys up from its own threads, and must not wait for a commit.
    private readonly ConcurrentDictionary<string, DeviceState> _devices = [];
    private readonly List<Change> _changes = [];
    private readonly List<Publication> _mail = [];
    private AlertLog _alerts;
    private int _damageSeen;
    private string? _problem;

    public GroundStation(IDisk disk, TimeProvider clock, ILogger log)
    {
        Clock = clock;
        _log = log;
        _store = new(disk, StoreName);
        _alerts = new(_store);
        Load();

        // The mark tells a station's backup from a device's store. Writing it shows at once whether the disk can be written.
        _store.Put(Mark, []);
        Transact(() => true, mustSave: false);
    }

    /// <summary>Raised outside the station's lock, on the thread that made the change. A handler must be quick, and must not throw.</summary>
    public event Action<Change>? Changed;

    /// <summary>Raised with messages for devices, once all that they confirm is durable.</summary>
    public event Action<Publication>? Sending;

    /// <summary>Raised with a device's name when its key has been revoked or replaced.</summary>
    public event Action<string>? KeyChanged;

    public TimeProvider Clock { get; }

    /// <summary>How long past its second missed contact a device counts as silent.</summary>
    public TimeSpan SilenceGrace { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>Why the store cannot be written, if it cannot. Nothing is confirmed to any device meanwhile.</summary>
    public string? Problem => _problem;

    private DateTimeOffset Now => Clock.GetUtcNow();

    /// <summary>The key of a device that is enrolled and not revoked.</summary>
    public DeviceKey? KeyOf(string name) => _devices.GetValueOrDefault(name)?.Enrolment.Key;

    /// <summary>Expires commands and notices silence. Call it every few seconds.</summary>
    public void Tick() =>
        Transact(
            () =>
            {
                foreach (DeviceState device in _devices.Values)
                {
                    device.Commands.Expire(Now);
                    if (!device.SilenceRaised && device.IsSilent(Now, SilenceGrace))
                    {
                        device.SilenceRaised = true;
                        device.SaveContact();
                        Raise(device, new(AlertKind.Silence, Now, device.Status?.Position));
                    }
                }

                return true;
            },
            mustSave: false
        );

    public void Dispose()
    {
        lock (_gate)
        {
            _store.Fold();
            _store.Dispose();
        }
    }

    private void Load()
    {
        _alerts = new(_store);
        Dictionary<string, DeviceState> loaded = _store
            .All(Enrolment.Prefix)
            .Select(record => Track(record.Key[Enrolment.Prefix.Length..], Enrolment.Decode(record.Value)))
            .ToDictionary(device => device.Name);
        foreach (string gone in _devices.Keys.Except(loaded.Keys))
        {
            _devices.TryRemove(gone, out _);
        }
    }

    private DeviceState Track(string name, Enrolment enrolment) =>
        _devices[name] = new(_store, name, enrolment, item => _changes.Add(new(name, item)));

    private DeviceState Find(string name) =>
        _devices.GetValueOrDefault(name)
        ?? throw new InputException(
            $"no device is called '{name}'. 'chledge device list' names them, and 'chledge device add' enrols one."
        );

    /// <summary>Returns whether it is news.</summary>
    private bool Raise(DeviceState device, Alarm alarm)
    {
        if (_alerts.Add(device.Name, alarm, Now) is not { } alert)
        {
            return false;
        }

        _changes.Add(new(device.Name, alert));
        _log.Alert($"{device.Name}: {alarm.Explanation}.");
        return true;
    }

    private T Read<T>(Func<T> query)
    {
        lock (_gate)
        {
            return query();
        }
    }

    /// <summary>Makes a change and commits it, and only then tells the devices and the listeners.</summary>
    private T Transact<T>(Func<T> change, bool mustSave = true)
    {
        T result;
        Change[] changes = [];
        Publication[] mail = [];
        lock (_gate)
        {
            result = change();
            bool isDurable = _store.Commit();
            if (_store.SetAside.Count > _damageSeen)
            {
                _log.Warn(
                    $"the store was damaged. It has been set aside as {_store.SetAside[^1]}, and its sound records recovered."
                );
                Reload();
                isDurable = _store.Commit();
            }

            if (_problem != _store.Problem)
            {
                _problem = _store.Problem;
                string? warning = _problem is null
                    ? null
                    : $"the store cannot be written, so devices are keeping their readings: {_problem}";
                _log.ProblemChanged(warning, "The store can be written again.");
            }

            changes = [.. _changes];
            mail = isDurable ? [.. _mail] : [];
            _changes.Clear();
            _mail.Clear();
        }

        Array.ForEach(mail, message => Sending?.Invoke(message));
        Array.ForEach(changes, item => Changed?.Invoke(item));
        return !mustSave || _problem is null
            ? result
            : throw new JobException(
                $"this is in the station's memory alone, since its store cannot be written: {_problem}"
            );
    }

    /// <summary>After the store has lost records, each device is asked for what it still has. Repeats cost bytes, but are stored once.</summary>
    private void Reload(bool onlyLater = false)
    {
        _damageSeen = _store.SetAside.Count;
        _mail.Clear();
        Load();
        foreach (DeviceState device in _devices.Values.Where(device => device.Enrolment.Key is not null))
        {
            var resend = new OperatorCommand(CommandKind.Resend, Now + PackLifetime)
            {
                Time = onlyLater ? device.Readings.Latest?.Time : null,
            };
            Queue(device, resend, 0, Itself);
        }
    }

    private byte[]? StoredPack(uint id) => _store.Get($"pack/{id:x8}");

    private void KeepPack(byte[] pack) => _store.Put($"pack/{Pack.Id(pack):x8}", pack);
}
