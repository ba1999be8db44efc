using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Safety;

/// <summary>What a vehicle's fixes show beyond the way that it should have made.</summary>
/// <param name="Drift">That motion: a current, or a fault that acts like one.</param>
/// <param name="Span">The time that it was measured over.</param>
/// <param name="IsAdrift">Whether it was making for no known waypoint, so that this is all its motion.</param>
internal sealed record ObservedDrift(Current Drift, TimeSpan Span, bool IsAdrift)
{
    public double SpeedMps => double.Hypot(Drift.EastMps, Drift.NorthMps);
}

/// <summary>
/// Finds set and drift as a navigator does, from fixes and dead reckoning. It needs no current meter, and it notices a
/// vehicle that is not going where it is sent.
/// </summary>
internal sealed class TrackObserver(IDrivers drivers)
{
    // Over less than this, the error of two fixes would pass for a current.
    private const double LeastRunKm = 0.2;

    // Nearer than this to its waypoint a vehicle circles or idles. Less motion than this is the noise of its fixes.
    private const double NearKm = 0.05;

    // No current is faster, so more is a jump: the vehicle has been lifted aboard, or a fix was wild.
    private const double MostMps = 5;

    private const double SurfaceM = 1.5;

    // A glider drifts for some minutes at every surfacing, which says little of its dives.
    private static readonly TimeSpan LeastSpanOfDiver = TimeSpan.FromHours(1);

    private Fix? _start;
    private TimeSpan _lastLook;
    private (double East, double North) _thrust;
    private (double East, double North) _runKm;
    private bool _hasWaypoint;
    private bool _isDriven;
    private bool _wasDriven;

    public ObservedDrift? Latest { get; private set; }

    private TimeSpan LeastSpan =>
        drivers.Settings.Dives ? LeastSpanOfDiver : TimeSpan.FromSeconds(1000 * LeastRunKm / drivers.Settings.SpeedMps);

    /// <param name="here">The position, measured or reckoned.</param>
    /// <param name="waypoint">Where the vehicle is going from now on, if that is known.</param>
    public void Look(GeoPoint? here, GeoPoint? waypoint)
    {
        TimeSpan now = drivers.Clock.Uptime;
        double runKm = drivers.Settings.SpeedMps * (now - _lastLook).TotalSeconds / 1000;
        _runKm = (_runKm.East + (runKm * _thrust.East), _runKm.North + (runKm * _thrust.North));
        _wasDriven |= _isDriven && now > _lastLook;
        _lastLook = now;

        // A vehicle's own way is part of the drift while its waypoint is unknown, so no span mixes the two.
        if (_start is null || _hasWaypoint != waypoint is not null)
        {
            Restart();
        }
        else if (drivers.Measured is { } fix && fix.Uptime - _start.Uptime >= LeastSpan)
        {
            Latest = Measure(_start, fix);
            Restart();
        }

        _hasWaypoint = waypoint is not null;
        _isDriven = _hasWaypoint && !(drivers.Vehicle?.DepthM < SurfaceM);
        _thrust = _isDriven && here is { } position ? Bearing(position, waypoint!.Value) : default;
    }

    private static (double East, double North) Bearing(GeoPoint from, GeoPoint to)
    {
        (double east, double north) = from.StepTo(to);
        double km = double.Hypot(east, north);
        return km > NearKm ? (east / km, north / km) : default;
    }

    /// <summary>In the middle of a dive the last fix is old, so the next span must wait for a new one.</summary>
    private void Restart()
    {
        _start = drivers.IsSubmerged ? null : drivers.Measured;
        _runKm = default;
        _wasDriven = false;
    }

    private ObservedDrift? Measure(Fix from, Fix to)
    {
        (double east, double north) = from.Position.StepTo(to.Position);
        east -= _runKm.East;
        north -= _runKm.North;
        TimeSpan span = to.Uptime - from.Uptime;
        double mpsPerKm = double.Hypot(east, north) < NearKm ? 0 : 1000 / span.TotalSeconds;
        var observed = new ObservedDrift(new(east * mpsPerKm, north * mpsPerKm), span, IsAdrift: !_wasDriven);
        return observed.SpeedMps <= MostMps ? observed : null;
    }
}
