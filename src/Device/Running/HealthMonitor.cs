using ChlEdge.Device.Missions;
using ChlEdge.Device.Telemetry;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Planning;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Running;

/// <summary>Keeps the device's faults across restarts, and raises an alert for each that is new.</summary>
internal sealed class HealthMonitor
{
    private const string Key = "health";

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

    private readonly RecordStore _store;
    private readonly Outbox _outbox;
    private readonly ILogger _log;
    private readonly Countdown _grounding;
    private readonly Countdown _straying;
    private long _droppedTold;

    public HealthMonitor(RecordStore store, Outbox outbox, ILogger log)
    {
        _store = store;
        _outbox = outbox;
        _log = log;
        _grounding = new(store, "countdown/grounding");
        _straying = new(store, "countdown/straying");
        if (store.Get(Key) is { } saved)
        {
            var reader = new BitReader(saved);
            Faults = (Faults)reader.Bits(16);
            ConfiguredPackId = (uint)reader.Bits(32);
            _droppedTold = reader.Count();
        }
    }

    public Faults Faults { get; private set; }

    /// <summary>
    /// The configuration's pack when it was last taken up. The stored format keeps it with the faults.
    /// </summary>
    public uint ConfiguredPackId { get; set; }

    public void Check(Situation now, DateTimeOffset? packValidUntil, bool plannerFailed)
    {
        // Without the time, a pack is as expired as it last was.
        bool packExpired = now.Time is null ? Faults.HasFlag(Faults.PackExpired) : now.Time > packValidUntil;
        Faults present =
            (Faults)now.Faults
            | (packExpired ? Faults.PackExpired : 0)
            | (_store.Problem is null ? 0 : Faults.Storage)
            | (plannerFailed ? Faults.Planner : 0)
            | (Faults & (Faults.Grounding | Faults.Straying));
        Faults fresh = present & ~Faults;
        Faults = present;
        foreach (
            AlertKind kind in Alerts.Where(pair => fresh.HasFlag(pair.Fault)).Select(pair => pair.Alert).Distinct()
        )
        {
            Raise(kind, now);
        }

        // Each doubling is news. An alert for every loss would itself fill the store.
        if (_outbox.Dropped > 2 * _droppedTold)
        {
            _droppedTold = _outbox.Dropped;
            Raise(AlertKind.Dropped, now, _droppedTold);
        }
    }

    /// <summary>
    /// Takes the forecast for the course that the vehicle now has. Each hazard is a fault while it lasts.
    /// </summary>
    public void CheckCourse(TimeLeft left, Situation now)
    {
        Check(Faults.Grounding, AlertKind.Grounding, _grounding, left.GroundHours);
        Check(Faults.Straying, AlertKind.Straying, _straying, left.BoundsHours);

        void Check(Faults fault, AlertKind kind, Countdown countdown, double hours)
        {
            Faults = double.IsFinite(hours) ? Faults | fault : Faults & ~fault;
            if (countdown.CallsForAlert(hours, now.Time))
            {
                Raise(kind, now, hours);
            }
        }
    }

    public void Raise(AlertKind kind, Situation now, double value = 0)
    {
        var alarm = new Alarm(kind, now.Time, now.Position, value);
        _outbox.Add(Priority.Alerts, alarm);
        string ending = kind switch
        {
            AlertKind.Storage => $": {_store.Problem}",
            AlertKind.StoreDamaged => $": {_store.SetAside[^1]}",
            _ => ".",
        };
        _log.Warn(alarm.Explanation + ending);
    }

    public void Save() =>
        _store.Put(Key, new BitWriter().Bits((int)Faults, 16).Bits(ConfiguredPackId, 32).Count(_droppedTold).ToArray());
}
