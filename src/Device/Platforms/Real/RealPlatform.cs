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
/// A glider, boat or mooring, as its drivers show it. Whoever owns it calls <see cref="Watch"/> all the while, so the
/// vehicle is guarded and steered while the mission sleeps, plans or waits for a satellite.
/// </summary>
internal sealed class RealPlatform : IPlatform
{
    private static readonly TimeSpan LookForNewsEvery = TimeSpan.FromMilliseconds(500);

    // A loose cable must not cost a message each time that it moves.
    private static readonly TimeSpan TellFaultsEvery = TimeSpan.FromMinutes(10);

    private readonly IDrivers _drivers;
    private readonly SteeringStateFile _stateFile;
    private readonly SafetyMonitor _safety;
    private readonly DriftMonitor _drift;
    private readonly SurfacingDetector _surfacing;
    private readonly UndatedValues _undated;
    private readonly Sampler? _sampler;
    private readonly WaypointFollower? _follower;
    private readonly ReadingFolder? _folder;
    private Situation? _told;
    private TimeSpan _quietUntil;

    public RealPlatform(IDrivers drivers, SteeringStateFile stateFile, ILogger log)
    {
        PlatformSettings settings = drivers.Settings;
        _drivers = drivers;
        _stateFile = stateFile;
        _surfacing = new(drivers);
        _undated = new(drivers.Clock, settings.SpeedMps, log);
        _safety = new(drivers, stateFile, log);
        _sampler = drivers.Fluorometer is { } fluorometer ? new(drivers, fluorometer, () => _safety.Here, log) : null;
        _follower = drivers.Vehicle is { } vehicle
            ? new(vehicle, _safety, stateFile, drivers.Clock, settings.ArrivalKm, log)
            : null;
        _drift = new(drivers, _safety, _follower, log);
        _folder = settings.LoggerFolder is { } folder ? new(folder, log) : null;
    }

    public DateTimeOffset? ReadUntil
    {
        get => _folder?.TakenUntil;
        set => _folder?.TakenUntil = value ?? default;
    }

    /// <summary>Whether the power goes after this waking, so that no reading can wait for a time or a fix.</summary>
    public bool IsLastWaking { get; set; }

    /// <summary>The uptime at which the mission last sensed, or looked for news.</summary>
    public TimeSpan AttendedAt { get; private set; }

    /// <summary>Whether the vehicle has an order that it has neither confirmed nor refused.</summary>
    public bool AwaitsVehicle => _follower?.AwaitsAnswer == true;

    /// <summary>Whether something has happened since the last waking that should not wait for the next.</summary>
    public bool HasNews =>
        _told is { } told
        && (
            _surfacing.IsDue
            || _drift.HasNews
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
        | Flag(PlatformFaults.BatteryMonitor, _drivers.BatteryProblem is not null)
        | (_safety.IsLatched ? PlatformFaults.SafeState | _stateFile.State.Latched : 0);

    /// <summary>One round of the watch: the instruments, the hazards, the next waypoint and the drift.</summary>
    public void Watch()
    {
        _drivers.Poll();
        _surfacing.Look();
        _safety.Look(steering: _stateFile.State.InControl);
        _follower?.Tend();
        _drift.Look();
    }

    /// <summary>Records a glider's dives until it is stopped.</summary>
    public Task RecordDivesAsync(CancellationToken stop) => _sampler?.RunAsync(stop) ?? Task.CompletedTask;

    public async Task<Situation> SenseAsync(bool sample, CancellationToken cancel)
    {
        AttendedAt = _drivers.Clock.Uptime;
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
        (List<Reading> readings, List<Outcome> unplaced) = _undated.Release(here, IsLastWaking);
        if (_folder is not null && now is { } time)
        {
            readings.AddRange(_folder.Take(time));
        }

        var situation = new Situation(now, here?.Position, readings)
        {
            Unplaced = unplaced,
            Battery = _drivers.Charge,
            Current = _drift.Current,
            Faults = Faults,
        };
        Tell(situation);
        return situation;
    }

    public PlatformFaults? CheckAgain()
    {
        if (_told is null)
        {
            return null;
        }

        _safety.Look(steering: _stateFile.State.InControl);
        Tell(_told with { Faults = Faults });
        return _told.Faults;
    }

    public (List<Reading> Placed, List<Outcome> Unplaced) TakeWaitingReadings() =>
        _undated.Release(_safety.Here, isLastChance: true);

    public void Steer(IReadOnlyList<GeoPoint> waypoints) => _follower?.Follow(waypoints);

    public void Release() => _follower?.Release();

    public void Guard(Limits limits, DriftForecast? drift)
    {
        _safety.Limits = limits;
        _drift.Forecast = drift;
        _follower?.Chart = drift;
    }

    public TimeLeft? ForecastCourse() => _drift.Tell();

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
            AttendedAt = _drivers.Clock.Uptime;
            await Task.Delay(LookForNewsEvery, cancel);
        }
    }

    private static PlatformFaults Flag(PlatformFaults fault, bool present) => present ? fault : PlatformFaults.None;

    private void Tell(Situation situation)
    {
        if (_told is not null && situation.Faults != _told.Faults)
        {
            _quietUntil = _drivers.Clock.Uptime + TellFaultsEvery;
        }

        _told = situation;
    }

    /// <summary>
    /// A glider that wakes at the surface waits for its GPS, since its reckoning may be kilometres out.
    /// </summary>
    private bool IsReady() =>
        IsLocated
        && (_drivers.Measured is not null || _drivers.IsSubmerged)
        && (_drivers.Vehicle is not { Heard: false, Problem: null })
        && (!_drivers.Settings.VehicleBattery || _drivers.Charge is not null);
}
