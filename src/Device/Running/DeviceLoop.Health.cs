using ChlEdge.Device.Telemetry;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Bits;
using ChlEdge.Text.Logging;

namespace ChlEdge.Device.Running;

// Committing, keeping the store within bounds, and saying how things are.
internal sealed partial class DeviceLoop
{
    private const string HealthKey = "health";

    // What may gather in memory while the card refuses writes.
    private const long MostUnsavedBytes = 8 << 20;

    // A journal's pages since its checkpoint, and the state records, need this much whatever the bound.
    private const long LeastStoreBytes = 512 << 10;
    private const int RemovedAtOnce = 128;

    private static readonly (Faults Fault, AlertKind Alert)[] Alerts =
    [
        (Faults.Sensor, AlertKind.Sensor),
        (Faults.Vehicle, AlertKind.Vehicle),
        (Faults.LowBattery, AlertKind.Battery),
        (Faults.BatteryMonitor, AlertKind.Battery),
        (Faults.FenceBreached, AlertKind.Fence),
        (Faults.SafeState, AlertKind.SafeState),
        (Faults.PackExpired, AlertKind.PackExpired),
        (Faults.Storage, AlertKind.Storage),
        (Faults.Planner, AlertKind.Planner),
    ];

    private Faults _faults;
    private uint _configuredPackId;
    private long _droppedTold;
    private long _durableBytes;
    private int _damageTold;
    private int _chunksUnsaved;
    private bool _plannerFailed;

    public Status Status()
    {
        SensorEstimate sensor = Mission?.Estimator.Belief.Sensor() ?? default;
        return new()
        {
            Time = _now.Time,
            Position = _now.Position,
            Battery = _now.Battery,
            Faults = _faults,
            IsVehicle = _mission.Settings.Vehicle is not null,
            Armed = _orders.Armed,
            Order = (CommandKind)(_mission.Settings.Vehicle?.Order ?? default),
            PackId = _mission.PackBytes is { } pack ? Pack.Id(pack) : 0,
            Backlog = Backlog,
            BytesToday = _radio.Budget.Spent,
            DailyBytes = _settings.DailyBytes <= uint.MaxValue ? _settings.DailyBytes : 0,
            Dropped = _outbox.Dropped,
            Refused = _radio.Refused,
            NextContactIn =
                _interval > _settings.ReportEvery ? Shorter(_interval, LongestSleep) : _settings.ReportEvery,
            Gain = sensor.Gain,
            DriftLog10PerDay = sensor.DriftPerDay.Log10,
        };
    }

    public void BeforeSending()
    {
        // A chunk that a power cut takes is only asked for again, so chunks are saved a few at a time.
        const int MostUnsavedChunks = 8;
        if (_outbox.HasNews || _chunksUnsaved >= MostUnsavedChunks)
        {
            Commit();
        }
    }

    private void LoadHealth()
    {
        _durableBytes = _store.Bytes;
        if (_store.Get(HealthKey) is { } saved)
        {
            var reader = new BitReader(saved);
            _faults = (Faults)reader.Bits(16);
            _configuredPackId = (uint)reader.Bits(32);
            _droppedTold = reader.Count();
        }
    }

    /// <summary>Raises an alert for each fault that is new.</summary>
    private void CheckHealth()
    {
        Faults expired =
            _now.Time is null ? _faults & Faults.PackExpired
            : _now.Time > Mission?.Estimator.Belief.Prior.ValidUntil ? Faults.PackExpired
            : 0;
        Faults faults =
            (Faults)_now.Faults
            | expired
            | (_store.Problem is null ? 0 : Faults.Storage)
            | (_plannerFailed ? Faults.Planner : 0);
        foreach (
            AlertKind alert in Alerts
                .Where(pair => (faults & ~_faults).HasFlag(pair.Fault))
                .Select(pair => pair.Alert)
                .Distinct()
        )
        {
            Raise(alert);
        }

        _faults = faults;
        if (faults.HasFlag(Faults.SafeState) && _orders.Armed)
        {
            _orders.Disarm();
        }

        // Each doubling is news. An alert for every loss would itself fill the store.
        if (_outbox.Dropped > 2 * _droppedTold)
        {
            Raise(AlertKind.Dropped, _droppedTold = _outbox.Dropped);
        }
    }

    private void Raise(AlertKind kind, double value = 0)
    {
        var alarm = new Alarm(kind, _now.Time, _now.Position, value);
        _outbox.Add(Priority.Alerts, alarm);
        _log.Warn(
            $"{alarm.Explanation}{(kind == AlertKind.Storage ? $": {_store.Problem}" : kind == AlertKind.StoreDamaged ? $": {_store.SetAside[^1]}" : ".")}"
        );
    }

    private void Commit()
    {
        Save();
        if (_store.SetAside.Count > _damageTold)
        {
            _damageTold = _store.SetAside.Count;
            _mission.Reinforce();
            _orders.SaveAll();
            Raise(AlertKind.StoreDamaged);
            Save();
        }

        long bound = Math.Max(
            Math.Min(_settings.StoreBytes, _durableBytes + MostUnsavedBytes),
            LeastStoreBytes + (2 * _mission.EssentialBytes)
        );
        while (
            _store.Bytes > bound
            && (
                _outbox.RemoveDelivered(RemovedAtOnce)
                || _mission.RemoveOldPages(RemovedAtOnce)
                || _outbox.DropOldest(RemovedAtOnce)
            )
        )
        {
            Save();
        }
    }

    private void Save()
    {
        _mission.Save();
        _outbox.Save();
        _inbox.Save();
        _radio.Save();
        _store.Put(
            HealthKey,
            new BitWriter().Bits((int)_faults, 16).Bits(_configuredPackId, 32).Count(_droppedTold).ToArray()
        );
        _durableBytes = _store.Commit() ? _store.Bytes : _durableBytes;
        _chunksUnsaved = 0;
    }
}
