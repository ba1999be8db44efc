using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Safety;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Platforms.Real;

/// <summary>
/// A glider, boat or mooring with real instruments. Its safety monitor and waypoint follower run by themselves, so the
/// vehicle is guarded and steered while the mission sleeps, plans or waits for a satellite.
/// </summary>
internal sealed class RealPlatform : IPlatform, IAsyncDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan MeasureBatteryEvery = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestLook = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestWaking = TimeSpan.FromHours(1);

    // A loose cable must not cost a message each time that it moves.
    private static readonly TimeSpan TellFaultsEvery = TimeSpan.FromMinutes(10);

    private readonly CancellationTokenSource _stop = new();
    private readonly ConfiguredDrivers _drivers;
    private readonly SteeringStateFile _stateFile;
    private readonly SafetyMonitor _safety;
    private readonly SurfacingDetector _surfacing;
    private readonly UndatedValues _undated;
    private readonly Sampler? _sampler;
    private readonly WaypointFollower? _follower;
    private readonly ReadingFolder? _folder;
    private readonly Task[] _duties;
    private Situation? _told;
    private TimeSpan _quietUntil;
    private TimeSpan _looked;
    private TimeSpan _attended;

    public RealPlatform(ConfiguredDrivers drivers, string dataFolder, ILogger log)
    {
        PlatformSettings settings = drivers.Settings;
        _drivers = drivers;
        _stateFile = new(dataFolder, log);
        _surfacing = new(drivers);
        _undated = new(drivers.Clock, settings.SpeedMps, log);
        _safety = new(drivers, _stateFile, log);
        _sampler = drivers.Fluorometer is { } fluorometer ? new(drivers, fluorometer, () => _safety.Here, log) : null;
        _follower = drivers.Vehicle is { } vehicle ? new(vehicle, _safety, _stateFile, settings.ArrivalKm, log) : null;
        _folder = settings.LoggerFolder is { } folder ? new(folder, log) : null;
        _duties =
        [
            WatchAsync(_stop.Token),
            FollowWaypointsAsync(_stop.Token),
            _sampler?.RunAsync(_stop.Token) ?? Task.CompletedTask,
        ];
    }

    public DateTimeOffset? ReadUntil
    {
        get => _folder?.TakenUntil;
        set => _folder?.TakenUntil = value ?? default;
    }

    /// <summary>
    /// Whether its duties are being done and the mission is attending to it. If not, the program is stuck and must be
    /// restarted.
    /// </summary>
    public bool IsAlert =>
        !_duties.Any(duty => duty.IsFaulted)
        && _drivers.Clock.Uptime - _looked < LongestLook
        && _drivers.Clock.Uptime - _attended < LongestWaking;

    /// <summary>Whether something has happened since the last waking that should not wait for the next.</summary>
    public bool HasNews =>
        _told is { } told
        && (
            _surfacing.IsDue
            || _follower?.WantsRoute == true
            || ((told.Time is null || told.Position is null) && IsLocated)
            || (Faults & ~told.Faults).HasFlag(PlatformFaults.SafeState)
            || (Faults != told.Faults && _drivers.Clock.Uptime >= _quietUntil)
        );

    private bool IsLocated => _drivers.Clock.Now is not null && _safety.Here is not null;

    private PlatformFaults Faults =>
        _safety.Hazards
        | Flag(PlatformFaults.Sensor, (_sampler?.Problem ?? _folder?.Problem) is not null)
        | Flag(PlatformFaults.NoFix, !IsLocated && !_drivers.IsSubmerged)
        | Flag(PlatformFaults.Vehicle, (_drivers.Vehicle?.Problem ?? _follower?.Problem) is not null)
        | Flag(PlatformFaults.BatteryMonitor, _drivers.Battery?.Problem is not null)
        | (_safety.IsLatched ? PlatformFaults.SafeState | _stateFile.State.Latched : 0);

    public async Task<Situation> SenseAsync(bool sample, CancellationToken cancel)
    {
        _attended = _drivers.Clock.Uptime;
        bool surfaced = _surfacing.Take();
        if (_sampler is not null && await _sampler.CollectAsync(sample, surfaced, cancel) is { } value)
        {
            _undated.Add(value);
        }

        if (_told is null)
        {
            await StoppableWait.UntilAsync(
                IsReady,
                _drivers.Settings.Position.WaitAtStart - _drivers.Clock.Uptime,
                cancel
            );
            cancel.ThrowIfCancellationRequested();
        }

        _safety.Look(steering: _stateFile.State.InControl);
        _safety.RememberFix();
        DateTimeOffset? now = _drivers.Clock.Now;
        Fix? here = _safety.Here;
        List<Reading> readings = [.. _undated.Release(here), .. now is { } time ? _folder?.Take(time) ?? [] : []];
        var situation = new Situation(now, here?.Position, readings)
        {
            Battery = _drivers.Charge,
            Current = _drivers.Vehicle?.Current,
            Faults = Faults,
        };
        _quietUntil =
            _told is not null && situation.Faults != _told.Faults
                ? _drivers.Clock.Uptime + TellFaultsEvery
                : _quietUntil;
        return _told = situation;
    }

    public Task SteerAsync(IReadOnlyList<GeoPoint> waypoints, CancellationToken cancel) =>
        _follower?.FollowAsync(waypoints, cancel) ?? Task.CompletedTask;

    public Task ReleaseAsync(CancellationToken cancel) => _follower?.ReleaseAsync(cancel) ?? Task.CompletedTask;

    public void Guard(Limits limits) => _safety.Limits = limits;

    /// <summary>A safe state that has not yet been reported cannot be the one that the operator means to end.</summary>
    public void Rearm()
    {
        if (_told?.Faults.HasFlag(PlatformFaults.SafeState) == true)
        {
            _safety.Rearm();
            _told = _told with { Faults = _told.Faults & ~PlatformFaults.SafeState };
        }
    }

    public async Task WaitForNewsAsync(CancellationToken cancel)
    {
        while (!HasNews)
        {
            _attended = _drivers.Clock.Uptime;
            await Task.Delay(LookEvery, cancel);
        }
    }

    /// <summary>
    /// Switches the instruments off. The vehicle keeps its waypoint, so a restart does not disturb it.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_duties).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _follower?.Dispose();
        _stop.Dispose();
    }

    private static PlatformFaults Flag(PlatformFaults fault, bool present) => present ? fault : PlatformFaults.None;

    /// <summary>
    /// A glider that wakes at the surface waits for its GPS, since its reckoning may be kilometres out.
    /// </summary>
    private bool IsReady() =>
        IsLocated
        && (_drivers.Measured is not null || _drivers.IsSubmerged)
        && (_drivers.Vehicle is not { Heard: false, Problem: null })
        && (!_drivers.Settings.VehicleBattery || _drivers.Charge is not null);

    private async Task WatchAsync(CancellationToken stop)
    {
        TimeSpan batteryDue = TimeSpan.Zero;
        _drivers.ReadSystemClock();
        do
        {
            if (_drivers.Clock.Uptime >= batteryDue)
            {
                _drivers.Battery?.Measure();
                batteryDue = _drivers.Clock.Uptime + MeasureBatteryEvery;
            }

            _drivers.ReadSystemClock();
            _looked = _drivers.Clock.Uptime;
            _surfacing.Look();
            _safety.Look(steering: _stateFile.State.InControl);
        } while (await StoppableWait.PauseAsync(LookEvery, stop));
    }

    private async Task FollowWaypointsAsync(CancellationToken stop)
    {
        while (
            _follower is not null
            && await StoppableWait.PauseAsync(_follower.Problem is null ? LookEvery : AskAgainAfter, stop)
        )
        {
            await _follower.TendAsync(stop);
        }
    }
}
