using ChlEdge.Device.Missions;
using ChlEdge.Device.Missions.Journals;
using ChlEdge.Device.Platforms;
using ChlEdge.Device.Telemetry;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Planning;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Running;

/// <summary>
/// The order of a waking: sense, commit, obey, decide, steer and report. Its caller owns the platform, the transport
/// and the disk.
/// </summary>
internal sealed class DeviceLoop : IStationLinkOwner, IDisposable
{
    public const string StoreName = "device.db";

    private readonly DeviceSettings _settings;
    private readonly IPlatform _platform;
    private readonly ILogger _log;
    private readonly RecordStore _store;
    private readonly StandingOrders _orders;
    private readonly JournalledMission _mission;
    private readonly Outbox _outbox;
    private readonly CommandInbox _inbox;
    private readonly StationLink _link;
    private readonly ReadingIntake _intake;
    private readonly CommandHandler _commands;
    private readonly DecisionMaker _decisions;
    private readonly HealthMonitor _health;
    private readonly StoreKeeper _keeper;
    private readonly ContactScheduler _contacts;
    private readonly WakeTimer _timer;
    private Situation _now = new(null, null, []);
    private TimeSpan _sampleInterval;
    private bool _ordersChanged;
    private bool _isAwake;
    private string? _chartWarning;

    /// <summary>
    /// Resumes from what the disk holds. The clock is for waiting: the time itself comes from the platform.
    /// </summary>
    public DeviceLoop(
        DeviceSettings settings,
        IPlatform platform,
        ITransport transport,
        IDisk disk,
        TimeProvider clock,
        ILogger log
    )
    {
        _settings = settings;
        _platform = platform;
        _log = log;
        _store = new(disk, StoreName);
        _orders = new(_store, settings);
        _outbox = new(_store);
        _inbox = new(_store);
        _mission = new(_store, _orders.Settings);
        _link = new(_store, transport, this, settings.Key, settings.DailyBytes, _outbox, _inbox);
        _commands = new(_inbox, _outbox, _orders, _mission, log);
        _decisions = new(_mission, log);
        _health = new(_store, _outbox, log);
        _keeper = new(_store, settings.StoreBytes, _mission, _orders, _outbox, _inbox, _link, _health);
        _contacts = new(_link, transport, settings.ReportEvery, clock, log);
        _timer = new(platform, transport, _link, clock);
        _intake = new(_store, platform, _mission, _outbox, _link.Unacknowledged);
        if (settings.Pack is { } pack && (Mission is null || Pack.Id(pack) != _health.ConfiguredPackId))
        {
            _mission.Adopt(pack, default, null);
            _health.ConfiguredPackId = Pack.Id(pack);
        }

        if (_orders.Overriding.Any())
        {
            log.Inform($"Earlier commands outrank the configuration: {string.Join(", ", _orders.Overriding)}.");
        }
    }

    /// <summary>None until there is a pack.</summary>
    public Mission? Mission => _mission.Mission;

    public Decision? Decision { get; private set; }

    /// <summary>The reason for the latest decision, in the words that the station shows.</summary>
    public string? Explanation => Decision?.ToReport(_orders.Armed).Explanation;

    /// <summary>How many readings the station has yet to confirm.</summary>
    public long Backlog => _outbox[Priority.Readings].Owed.Count;

    /// <summary>Whether the station has confirmed everything.</summary>
    public bool IsDelivered =>
        Backlog == 0 && _outbox[Priority.Alerts].Owed.IsEmpty && _outbox[Priority.Decisions].Owed.IsEmpty;

    /// <summary>Called once a waking's readings are committed, with whether they are durable.</summary>
    public Action<IReadOnlyList<Reading>, bool>? Committed { get; init; }

    /// <summary>Wakes again and again, until it is cancelled.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        await _timer.RunAsync(WakeAsync, cancel);
        KeepWaitingReadings();
        _store.Fold();
    }

    /// <summary>
    /// The program is about to end, so readings that still wait for a time or a fix are stored as they are.
    /// </summary>
    public void KeepWaitingReadings()
    {
        (List<Reading> placed, List<Outcome> unplaced) = _platform.TakeWaitingReadings();
        Take(placed, unplaced);
        _keeper.CommitNews(_now);
    }

    /// <summary>
    /// One waking, which leaves everything saved. Returns how long it should be until the next sample.
    /// </summary>
    public async Task<TimeSpan> WakeAsync(bool sample, CancellationToken cancel)
    {
        Guard();
        Situation situation = await _platform.SenseAsync(sample, cancel);
        _now = situation.Position is { IsValid: false } ? situation with { Position = null } : situation;
        Take(_now.Readings, _now.Unplaced);
        try
        {
            _isAwake = true;
            CheckHealth();
            ObeyWholeCommands();
            Decide();
            await _contacts.CallIfDueAsync(_now.Time, Decide, cancel);
        }
        catch (OperationCanceledException)
        {
            _keeper.Commit(_now);
            throw;
        }

        _isAwake = false;
        _keeper.Commit(_now);
        return _sampleInterval;
    }

    public Status Status()
    {
        SensorEstimate sensor = Mission?.Estimator.Belief.Sensor() ?? default;
        return new()
        {
            Time = _now.Time,
            Position = _now.Position,
            Battery = _now.Battery,
            Faults = _health.Faults,
            ReadsPackVersion2 = true,
            IsVehicle = _mission.Settings.Vehicle is not null,
            Armed = _orders.Armed,
            Order = (CommandKind)(_mission.Settings.Vehicle?.Order ?? default),
            PackId = _mission.PackBytes is { } pack ? Pack.Id(pack) : 0,
            Backlog = Backlog,
            BytesToday = _link.Budget.Spent,
            DailyBytes = _settings.DailyBytes <= uint.MaxValue ? _settings.DailyBytes : 0,
            Dropped = _outbox.Dropped,
            Refused = _link.Refused,
            NextContactIn = _contacts.NextIn(_sampleInterval),
            Gain = sensor.Gain,
            DriftLog10PerDay = sensor.DriftPerDay.Log10,
        };
    }

    public void BeforeSending() => _keeper.CommitNews(_now);

    public bool Hear(IReadOnlyList<MessagePart> parts)
    {
        foreach (MessagePart part in parts)
        {
            switch (part)
            {
                case Chunk chunk:
                    _inbox.Take(chunk);
                    break;
                case PeerReadings readings:
                    _mission.Hear(readings, _now.Time);
                    break;
                case PeerRoute route:
                    _mission.Hear(route, _now.Time);
                    break;
            }
        }

        // Between wakings the time is stale, so commands wait for the waking that they cause.
        return _isAwake ? ObeyWholeCommands() : _inbox.Whole().Count > 0 && parts.OfType<Chunk>().Any();
    }

    public void Dispose() => _store.Dispose();

    private void Guard()
    {
        Limits? limits = _mission.Settings.Vehicle?.Limits;
        _platform.Guard(limits ?? new(), _decisions.Drift);
        string? warning = limits is null
            ? null
            : new LimitWarnings(limits, Mission?.Estimator.Belief.Prior, new()).AboutChart;
        if (warning is not null && warning != _chartWarning)
        {
            _log.Warn(warning);
        }

        _chartWarning = warning;
    }

    /// <summary>Readings are committed before anything slow, such as a search or a satellite call.</summary>
    private void Take(IReadOnlyList<Reading> readings, IReadOnlyList<Outcome> unplaced)
    {
        const int MostInOneCommit = 500;
        _intake.KeepFlagged(unplaced);
        foreach (Reading[] batch in readings.Chunk(MostInOneCommit))
        {
            _intake.Merge(batch);
            _keeper.Commit(_now);
            Committed?.Invoke(batch, _store.Problem is null);
        }
    }

    private void CheckHealth()
    {
        _now = _now with { Faults = _platform.CheckAgain() ?? _now.Faults };
        _health.Check(_now, Mission?.Estimator.Belief.Prior.ValidUntil, _decisions.PlannerFailed);
        if (_health.Faults.HasFlag(Faults.SafeState) && _orders.Armed)
        {
            _orders.Disarm();
        }
    }

    /// <summary>Returns whether any was applied.</summary>
    private bool ObeyWholeCommands()
    {
        List<CommandKind> applied = _commands.ObeyWholeCommands(_now.Time);
        if (applied.Contains(CommandKind.Arm))
        {
            _platform.Rearm();
            _now = _now with { Faults = _now.Faults & ~PlatformFaults.SafeState };
        }

        if (applied.Count > 0)
        {
            Guard();
        }

        _ordersChanged |= applied.Exists(kind => kind != CommandKind.Resend);
        return applied.Count > 0;
    }

    private void Decide()
    {
        Decision = _decisions.Decide(_now);
        _sampleInterval = Decision is null ? _mission.Settings.Cadence : Decision.Next.Time - Decision.Time;
        if (Decision?.BloomAlert is { } probability)
        {
            _health.Raise(AlertKind.Bloom, _now, probability);
        }

        CheckHealth();
        if (Decision is not null && (Decision.IsNews || _ordersChanged))
        {
            DecisionReport report = Decision.ToReport(_orders.Armed);
            _outbox.Add(Priority.Decisions, report);
            _log.Inform($"At {Decision.Position}: {report.Explanation}.");
            _ordersChanged = false;
        }

        // A command that moves the vehicle is on the disk first, so that a power cut cannot undo it unnoticed.
        _keeper.CommitNews(_now);
        Steer();
        CheckHealth();
        if (_platform.ForecastCourse() is { } left)
        {
            _health.CheckCourse(left, _now);
        }
    }

    private void Steer()
    {
        if (!_orders.Armed)
        {
            _platform.Release();
        }
        else if (Decision?.Plan is { } plan)
        {
            _platform.Steer(plan.Waypoints);
        }
        else if (_ordersChanged && Mission is not null)
        {
            // With no fix there is no new route, and the old one may break the new orders.
            _platform.Steer([]);
        }
    }
}
