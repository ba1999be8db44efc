using ChlEdge.Device.Drivers;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Real;
using ChlEdge.Device.Safety;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Platforms.Simulated;

/// <summary>
/// The device's own sampling, guarding and steering, aboard a simulated hull and in the hull's time. The watch is kept
/// after each of the hull's steps.
/// </summary>
internal sealed class SimulatedBoard : IPlatform
{
    // A hull reaches its waypoints exactly, but for rounding.
    private const double LeastArrivalKm = 1e-3;

    private readonly SimulatedPlatform _hull;
    private readonly PlatformSettings _settings;
    private readonly SteeringStateFile _stateFile;
    private readonly ILogger _log;
    private RealPlatform _platform;

    public SimulatedBoard(SimulatedPlatform hull, MissionSettings mission, ILogger log, double graceKm = 0)
    {
        // Nothing changes in simulated time while a waking waits, so it never does.
        var position = new PositionSettings { WaitAtStart = TimeSpan.Zero, LostAfter = TimeSpan.FromHours(12) };
        _hull = hull;
        _log = log;
        _stateFile = new(log);
        _settings = new(position, TimeSource.Vehicle)
        {
            Samples = 1,
            SpeedMps = mission.Vehicle?.SpeedMps ?? new PlatformSettings(position, default).SpeedMps,
            Dives = hull.DiveTime is not null,
            ArrivalKm = Math.Max(mission.Vehicle?.ArrivalKm ?? 0, LeastArrivalKm),
            GraceKm = graceKm,
        };
        _platform = Boot();
    }

    public bool HasNews => _platform.HasNews;

    /// <summary>
    /// Starts again with only what its card keeps. The hull has gone on with the waypoint that it had.
    /// </summary>
    public void Restart() => _platform = Boot();

    /// <summary>
    /// Sails on until a time, or until there is a reason to wake, and returns the time that it got to.
    /// </summary>
    public DateTimeOffset SailUntilNews(DateTimeOffset time)
    {
        // One step is always taken, so that news which no waking clears cannot stop the time.
        while (_hull.Time < time)
        {
            Step(time);
            if (HasNews)
            {
                break;
            }
        }

        return _hull.Time;
    }

    public Task<Situation> SenseAsync(bool sample, CancellationToken cancel)
    {
        for (DateTimeOffset now = _hull.Clock.GetUtcNow(); _hull.Time < now; )
        {
            Step(now);
        }

        // A diver's readings come from its climbs. A sample at the surface would wait for a sensor that is silent.
        return _platform.SenseAsync(sample && !_settings.Dives, cancel);
    }

    public void Steer(IReadOnlyList<GeoPoint> waypoints) => _platform.Steer(waypoints);

    public void Release() => _platform.Release();

    public void Guard(Limits limits, DriftForecast? drift) => _platform.Guard(limits, drift);

    public PlatformFaults? CheckAgain() => _platform.CheckAgain();

    public TimeLeft? ForecastCourse() => _platform.ForecastCourse();

    public (List<Reading> Placed, List<Outcome> Unplaced) TakeWaitingReadings() => _platform.TakeWaitingReadings();

    public void Rearm() => _platform.Rearm();

    private RealPlatform Boot()
    {
        var platform = new RealPlatform(new SimulatedDrivers(_hull, _settings), _stateFile, _log);
        _ = platform.RecordDivesAsync(CancellationToken.None);
        platform.Watch();
        return platform;
    }

    private void Step(DateTimeOffset until)
    {
        _hull.Step(until);
        _platform.Watch();
    }
}
