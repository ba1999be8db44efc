using ChlEdge.Device.Missions;
using ChlEdge.Device.Missions.Journals;
using ChlEdge.Device.Platforms;
using ChlEdge.Device.Telemetry;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Running;

/// <summary>A device at work: it senses, commits, decides, steers and reports. Its caller owns the platform, the transport and the disk.</summary>
internal sealed partial class DeviceLoop : IDisposable
{
    public const string StoreName = "device.db";

    private const string ReadUntilKey = "read until";

    // A mooring whose energy is spent still says so daily.
    private static readonly TimeSpan LongestSleep = TimeSpan.FromDays(1);
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(2);

    private readonly DeviceSettings _settings;
    private readonly IPlatform _platform;
    private readonly ITransport _transport;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;
    private readonly RecordStore _store;
    private readonly StandingOrders _orders;
    private readonly JournalledMission _mission;
    private readonly Outbox _outbox;
    private readonly CommandInbox _inbox;
    private readonly StationLink _radio;
    private Situation _now = new(null, null, []);
    private TimeSpan _interval;
    private string? _linkProblem;

    /// <summary>Resumes from what the disk holds. The clock is for waiting: the time itself comes from the platform.</summary>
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
        _transport = transport;
        _clock = clock;
        _log = log;
        _store = new(disk, StoreName);
        _orders = new(_store, settings);
        _outbox = new(_store);
        _inbox = new(_store);
        _mission = new(_store, _orders.Settings);
        _radio = new(_store, transport, this, settings.Key, settings.DailyBytes, _outbox, _inbox);
        LoadHealth();
        platform.ReadUntil = _store.Get(ReadUntilKey) is { } bookmark ? new BitReader(bookmark).Time() : null;
        if (settings.Pack is { } pack && (_mission.Mission is null || Pack.Id(pack) != _configuredPackId))
        {
            _mission.Adopt(pack, default, null);
            _configuredPackId = Pack.Id(pack);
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
    public string? Explanation => Decision is null ? null : Report(Decision).Explanation;

    /// <summary>How many readings the station has yet to confirm.</summary>
    public long Backlog => _outbox[Priority.Readings].Owed.Count;

    /// <summary>Whether the station has confirmed everything.</summary>
    public bool IsDelivered =>
        Backlog == 0 && _outbox[Priority.Alerts].Owed.IsEmpty && _outbox[Priority.Decisions].Owed.IsEmpty;

    /// <summary>Called once a waking's readings are committed, with whether they are durable.</summary>
    public Action<IReadOnlyList<Reading>, bool>? Committed { get; init; }

    /// <summary>Wakes for each sample, for news from the platform and for mail, until it is cancelled.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        long started = _clock.GetTimestamp();
        TimeSpan sampleAt = TimeSpan.Zero;
        TimeSpan retry = FirstRetry;
        while (!cancel.IsCancellationRequested)
        {
            // Elapsed time is monotonic, so a clock that jumps neither stalls the samples nor bunches them.
            TimeSpan woke = _clock.GetElapsedTime(started);
            bool sample = woke >= sampleAt;
            TimeSpan interval;
            try
            {
                interval = await WakeAsync(sample, cancel);
            }
            catch (OperationCanceledException) when (cancel.IsCancellationRequested)
            {
                break;
            }

            sampleAt = sample || woke + interval < sampleAt ? woke + interval : sampleAt;
            bool mustRetry = _radio.Problem is not null && _transport.AnswersPromptly;
            TimeSpan sleep = Shorter(sampleAt - _clock.GetElapsedTime(started), mustRetry ? retry : LongestSleep);
            retry = mustRetry ? Shorter(2 * retry, LongestSleep) : FirstRetry;
            await SleepAsync(sleep, cancel);
        }

        _store.Fold();
    }

    /// <summary>One waking, which leaves everything saved. Returns how long it should be until the next sample.</summary>
    public async Task<TimeSpan> WakeAsync(bool sample, CancellationToken cancel)
    {
        _platform.Guard(_mission.Settings.Vehicle?.Limits ?? new());
        Situation situation = await _platform.SenseAsync(sample, cancel);
        _now = situation.Position is { IsValid: false } ? situation with { Position = null } : situation;
        Take(_now.Readings);
        try
        {
            _isAwake = true;
            CheckHealth();
            ObeyWholeCommands();
            await DecideAsync(cancel);
            await ReportAsync(cancel);
        }
        catch (OperationCanceledException)
        {
            Commit();
            throw;
        }

        _isAwake = false;
        Commit();
        return _interval;
    }

    public void Dispose() => _store.Dispose();

    private static TimeSpan Shorter(TimeSpan a, TimeSpan b) => a < b ? a : b;

    /// <summary>Readings are committed before anything slow, such as a search or a satellite call.</summary>
    private void Take(IReadOnlyList<Reading> readings)
    {
        const int MostInOneCommit = 500;
        foreach (Reading[] batch in readings.Chunk(MostInOneCommit))
        {
            foreach (Reading reading in batch)
            {
                Outcome outcome = _mission.Observe(reading);
                foreach (Outcome settled in Mission is null ? [] : Mission.Estimator.Settled)
                {
                    _radio.Flights.Recall(_outbox.Settle(settled) ?? -1);
                }

                _outbox.Add(outcome);
            }

            if (_platform.ReadUntil is not null)
            {
                _store.Put(ReadUntilKey, new BitWriter().Time(batch[^1].Time).ToArray());
            }

            Commit();
            Committed?.Invoke(batch, _store.Problem is null);
        }
    }

    private async Task DecideAsync(CancellationToken cancel)
    {
        Decision = TryDecide();
        _interval = Decision is null ? _mission.Settings.Cadence : Decision.Next.Time - Decision.Time;
        if (Decision?.BloomAlert is { } probability)
        {
            Raise(AlertKind.Bloom, probability);
        }

        if (Decision is not null && (Decision.IsNews || _ordersChanged))
        {
            DecisionReport report = Report(Decision);
            _outbox.Add(Priority.Decisions, report);
            _log.Inform($"At {Decision.Position}: {report.Explanation}.");
            _ordersChanged = false;
        }

        CheckHealth();

        // A command that moves the vehicle is on the disk first, so that a power cut cannot undo it unnoticed.
        BeforeSending();
        if (!_orders.Armed)
        {
            await _platform.ReleaseAsync(cancel);
        }
        else if (Decision?.Plan is { } plan)
        {
            await _platform.SteerAsync(plan.Waypoints, cancel);
        }
    }

    private Decision? TryDecide()
    {
        try
        {
            _plannerFailed = false;
            return _mission.Decide(_now);
        }
        catch (Exception error)
            when (error
                    is ArgumentException
                        or InvalidOperationException
                        or ArithmeticException
                        or IndexOutOfRangeException
            )
        {
            // The device must stay in touch, since a command or a new pack may be the cure.
            _log.Warn($"no decision could be made: {error.Message}");
            _plannerFailed = true;
            return null;
        }
    }

    private DecisionReport Report(Decision decision)
    {
        // Room is left for what goes with every message.
        const int MostBits = 8 * 200;
        return WithFirst(
            MessagePart.MostThatFit(
                Math.Min(DecisionReport.MaxWaypoints, decision.Plan?.Waypoints.Count ?? 0),
                MostBits,
                WithFirst
            )
        );

        DecisionReport WithFirst(int waypoints) =>
            new(
                decision.Time,
                decision.Position,
                decision.Plan?.Reason,
                [.. decision.Plan?.Waypoints.Take(waypoints) ?? []],
                decision.Plan?.ExpectedGain ?? 0,
                decision.Next,
                _orders.Armed
            );
    }

    private async Task ReportAsync(CancellationToken cancel)
    {
        _radio.Budget.Tick(_now.Time, _clock.GetUtcNow());
        if (
            !_radio.HasUrgent
            && _now.Time - _radio.LastContact is { } since
            && since.Duration() < _settings.ReportEvery
        )
        {
            return;
        }

        _radio.BeginContact();
        while (await _radio.TalkAsync(cancel))
        {
            await DecideAsync(cancel);
        }

        await _transport.HangUpAsync(cancel);
        _radio.LastContact = _radio.Problem is null ? _now.Time : _radio.LastContact;
        if (_radio.Problem != _linkProblem)
        {
            _linkProblem = _radio.Problem;
            _log.ProblemChanged(_linkProblem, "In touch with the station again.");
        }
    }

    private async Task SleepAsync(TimeSpan sleep, CancellationToken cancel)
    {
        using var asleep = CancellationTokenSource.CreateLinkedTokenSource(cancel);

        // Timers round down to the millisecond, and waking just early would be a waking for nothing.
        Task alarm = Task.Delay(
                sleep > TimeSpan.Zero ? sleep + TimeSpan.FromMilliseconds(5) : TimeSpan.Zero,
                _clock,
                asleep.Token
            ),
            news = _platform.WaitForNewsAsync(asleep.Token);
        do
        {
            await Task.WhenAny(alarm, news, _transport.WaitForMailAsync(asleep.Token));
        } while (!alarm.IsCompleted && !news.IsCompleted && !await _radio.CheckMailAsync(CancellationToken.None));

        await asleep.CancelAsync();
    }
}
