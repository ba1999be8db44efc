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
/// A glider, boat or mooring with real instruments. Its lookout and pilot run by themselves, so the vehicle is guarded
/// and steered while the mission sleeps, plans or waits for a satellite.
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
    private readonly ConfiguredDrivers _hardware;
    private readonly SteeringStateFile _memory;
    private readonly SafetyMonitor _lookout;
    private readonly SurfacingDetector _surfacing;
    private readonly UndatedValues _undated;
    private readonly Sampler? _sampler;
    private readonly WaypointFollower? _pilot;
    private readonly ReadingFolder? _folder;
    private readonly Task[] _duties;
    private Situation? _told;
    private TimeSpan _quietUntil;
    private TimeSpan _looked;
    private TimeSpan _attended;

    public RealPlatform(ConfiguredDrivers hardware, string dataFolder, ILogger log)
    {
        PlatformSettings settings = hardware.Settings;
        _hardware = hardware;
        _memory = new(dataFolder, log);
        _surfacing = new(hardware);
        _undated = new(hardware.Clock, settings.SpeedMps, log);
        _lookout = new(hardware, _memory, log);
        _sampler = hardware.Fluorometer is { } fluorometer
            ? new(hardware, fluorometer, () => _lookout.Here, log)
            : null;
        _pilot = hardware.Vehicle is { } vehicle ? new(vehicle, _lookout, _memory, settings.ArrivalKm, log) : null;
        _folder = settings.LoggerFolder is { } folder ? new(folder, log) : null;
        _duties =
        [
            WatchAsync(_stop.Token),
            PilotAsync(_stop.Token),
            _sampler?.RunAsync(_stop.Token) ?? Task.CompletedTask,
        ];
    }

    public DateTimeOffset? ReadUntil
    {
        get => _folder?.TakenUntil;
        set => _folder?.TakenUntil = value ?? default;
    }

    /// <summary>Whether its duties are being done and the mission is attending to it. If not, the program is stuck and must be restarted.</summary>
    public bool IsAlert =>
        !_duties.Any(duty => duty.IsFaulted)
        && _hardware.Clock.Uptime - _looked < LongestLook
        && _hardware.Clock.Uptime - _attended < LongestWaking;

    /// <summary>Whether something has happened since the last waking that should not wait for the next.</summary>
    public bool HasNews =>
        _told is { } told
        && (
            _surfacing.IsDue
            || _pilot?.WantsRoute == true
            || ((told.Time is null || told.Position is null) && IsLocated)
            || (Faults & ~told.Faults).HasFlag(PlatformFaults.SafeState)
            || (Faults != told.Faults && _hardware.Clock.Uptime >= _quietUntil)
        );

    private bool IsLocated => _hardware.Clock.Now is not null && _lookout.Here is not null;

    private PlatformFaults Faults =>
        _lookout.Hazards
        | Flag(PlatformFaults.Sensor, (_sampler?.Problem ?? _folder?.Problem) is not null)
        | Flag(PlatformFaults.NoFix, !IsLocated && !_hardware.IsSubmerged)
        | Flag(PlatformFaults.Vehicle, (_hardware.Vehicle?.Problem ?? _pilot?.Problem) is not null)
        | Flag(PlatformFaults.BatteryMonitor, _hardware.Battery?.Problem is not null)
        | (_lookout.IsLatched ? PlatformFaults.SafeState | _memory.State.Latched : 0);

    public async Task<Situation> SenseAsync(bool sample, CancellationToken cancel)
    {
        _attended = _hardware.Clock.Uptime;
        bool surfaced = _surfacing.Take();
        if (_sampler is not null && await _sampler.CollectAsync(sample, surfaced, cancel) is { } value)
        {
            _undated.Add(value);
        }

        if (_told is null)
        {
            await StoppableWait.UntilAsync(
                IsReady,
                _hardware.Settings.Position.WaitAtStart - _hardware.Clock.Uptime,
                cancel
            );
            cancel.ThrowIfCancellationRequested();
        }

        _lookout.Look(steering: _memory.State.InControl);
        _lookout.RememberFix();
        DateTimeOffset? now = _hardware.Clock.Now;
        Fix? here = _lookout.Here;
        List<Reading> readings = [.. _undated.Release(here), .. now is { } time ? _folder?.Take(time) ?? [] : []];
        var situation = new Situation(now, here?.Position, readings)
        {
            Battery = _hardware.Charge,
            Current = _hardware.Vehicle?.Current,
            Faults = Faults,
        };
        _quietUntil =
            _told is not null && situation.Faults != _told.Faults
                ? _hardware.Clock.Uptime + TellFaultsEvery
                : _quietUntil;
        return _told = situation;
    }

    public Task SteerAsync(IReadOnlyList<GeoPoint> waypoints, CancellationToken cancel) =>
        _pilot?.FollowAsync(waypoints, cancel) ?? Task.CompletedTask;

    public Task ReleaseAsync(CancellationToken cancel) => _pilot?.ReleaseAsync(cancel) ?? Task.CompletedTask;

    public void Guard(Limits limits) => _lookout.Limits = limits;

    /// <summary>A safe state that has not yet been reported cannot be the one that the operator means to end.</summary>
    public void Rearm()
    {
        if (_told?.Faults.HasFlag(PlatformFaults.SafeState) == true)
        {
            _lookout.Rearm();
            _told = _told with { Faults = _told.Faults & ~PlatformFaults.SafeState };
        }
    }

    public async Task WaitForNewsAsync(CancellationToken cancel)
    {
        while (!HasNews)
        {
            _attended = _hardware.Clock.Uptime;
            await Task.Delay(LookEvery, cancel);
        }
    }

    /// <summary>Switches the instruments off. The vehicle keeps its waypoint, so a restart does not disturb it.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_duties).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _pilot?.Dispose();
        _stop.Dispose();
    }

    private static PlatformFaults Flag(PlatformFaults fault, bool present) => present ? fault : PlatformFaults.None;

    /// <summary>A glider that wakes at the surface waits for its GPS, since its reckoning may be kilometres out.</summary>
    private bool IsReady() =>
        IsLocated
        && (_hardware.Measured is not null || _hardware.IsSubmerged)
        && (_hardware.Vehicle is not { Heard: false, Problem: null })
        && (!_hardware.Settings.VehicleBattery || _hardware.Charge is not null);

    private async Task WatchAsync(CancellationToken stop)
    {
        TimeSpan batteryDue = TimeSpan.Zero;
        _hardware.ReadSystemClock();
        do
        {
            if (_hardware.Clock.Uptime >= batteryDue)
            {
                _hardware.Battery?.Measure();
                batteryDue = _hardware.Clock.Uptime + MeasureBatteryEvery;
            }

            _hardware.ReadSystemClock();
            _looked = _hardware.Clock.Uptime;
            _surfacing.Look();
            _lookout.Look(steering: _memory.State.InControl);
        } while (await StoppableWait.PauseAsync(LookEvery, stop));
    }

    private async Task PilotAsync(CancellationToken stop)
    {
        while (
            _pilot is not null
            && await StoppableWait.PauseAsync(_pilot.Problem is null ? LookEvery : AskAgainAfter, stop)
        )
        {
            await _pilot.TendAsync(stop);
        }
    }
}
