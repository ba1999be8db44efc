using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Missions;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Safety;

/// <summary>
/// Keeps a forecast of the time left on the course that the vehicle really has: our route, a waypoint of its own, or
/// its track so far. It only warns. Handing control back would give up the fight against the current.
/// </summary>
internal sealed class DriftMonitor(IDrivers drivers, SafetyMonitor safety, WaypointFollower? follower, ILogger log)
{
    // A vehicle that holds its track hides most of a weaker current, so such a drift says little.
    private const double TellingShareOfSpeed = 0.7;

    // A forecast stands until the current has changed by this share of the vehicle's speed, or it has had time to
    // sail this far.
    private const double ChangeShareOfSpeed = 0.04;
    private const double ForecastEveryKm = 1;

    // A track with no known waypoint is carried on for so many times its own span, or the time to sail this far.
    private const int SpansAhead = 3;
    private const double LeastAheadKm = 4;

    private readonly Lock _lock = new();
    private readonly TrackObserver _observer = new(drivers);
    private readonly PartHealth _health = new("drift forecast", log);
    private Course? _forecastFor;
    private TimeLeft? _left;
    private TimeLeft? _told;
    private bool _hasBeenAtSea;

    public DriftForecast? Forecast { get; set; }

    /// <summary>The current to plan on: the vehicle's own measure, or else a strong one that its track shows.</summary>
    public Current? Current => drivers.Vehicle?.Current ?? TellingDrift;

    /// <summary>Whether the time left has become much shorter since it was last asked for.</summary>
    public bool HasNews
    {
        get
        {
            lock (_lock)
            {
                return (_left, _told ?? TimeLeft.Unlimited) is ({ } left, var told)
                    && (
                        TimeLeft.IsNews(left.GroundHours, told.GroundHours)
                        || TimeLeft.IsNews(left.BoundsHours, told.BoundsHours)
                    );
            }
        }
    }

    private double SpeedMps => drivers.Settings.SpeedMps;

    private Current? TellingDrift =>
        _observer.Latest is { IsAdrift: false } observed && observed.SpeedMps > TellingShareOfSpeed * SpeedMps
            ? observed.Drift
            : null;

    /// <summary>Follows the vehicle, and forecasts anew if anything has changed that matters.</summary>
    public void Look()
    {
        lock (_lock)
        {
            GeoPoint? here = safety.Here?.Position;
            GeoPoint[] route = follower?.Route ?? [];
            GeoPoint? waypoint = route.Length > 0 ? route[0] : drivers.Vehicle?.Waypoint;
            _observer.Look(here, waypoint);
            if (Forecast is not { } forecast || here is not { } position)
            {
                _left = null;
                _forecastFor = null;
                return;
            }

            ObservedDrift? adrift = _observer.Latest is { IsAdrift: true } observed ? observed : null;
            var course = new Course(
                forecast,
                drivers.Clock.Uptime,
                route,
                waypoint,
                drivers.Vehicle?.Current,
                TellingDrift,
                adrift
            );
            if (_forecastFor is null || HasChanged(_forecastFor, course))
            {
                _left = TryForesee(course, position);
                _forecastFor = course;
            }
        }
    }

    /// <summary>A fresh forecast, or null without a position or a pack.</summary>
    public TimeLeft? Tell()
    {
        lock (_lock)
        {
            _forecastFor = null;
            Look();
            _told = _left ?? _told;
            return _left;
        }
    }

    private TimeSpan TimeToSail(double km) => TimeSpan.FromSeconds(1000 * km / SpeedMps);

    private bool HasChanged(Course before, Course now) =>
        before.Forecast != now.Forecast
        || before.Waypoint != now.Waypoint
        || now.Uptime - before.Uptime >= TimeToSail(ForecastEveryKm)
        || Differ(before.Measured, now.Measured)
        || Differ(before.Observed, now.Observed)
        || Differ(before.Adrift?.Drift, now.Adrift?.Drift);

    private bool Differ(Current? before, Current? now)
    {
        (double east, double north) = before.GetValueOrDefault();
        (double eastNow, double northNow) = now.GetValueOrDefault();
        return double.Hypot(eastNow - east, northNow - north) > ChangeShareOfSpeed * SpeedMps;
    }

    /// <summary>A forecast that fails must not take the rest of the watch down with it.</summary>
    private TimeLeft? TryForesee(Course course, GeoPoint here)
    {
        try
        {
            TimeLeft left = Foresee(course, here);
            _health.Recover();
            return left;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _health.Fail(error.Message);
            return null;
        }
    }

    private TimeLeft Foresee(Course course, GeoPoint here)
    {
        DriftForecast forecast = course.Forecast;
        _hasBeenAtSea |= forecast.IsAtSea(here);
        if (forecast.IsAground(here))
        {
            // On deck, at the quay or on its way out, a vehicle that is not ours to steer is not in trouble.
            bool isTrouble = course.Route.Length > 0 || _hasBeenAtSea;
            return isTrouble ? TimeLeft.Unlimited with { GroundHours = 0 } : TimeLeft.Unlimited;
        }

        TimeLeft left = Under(course.Measured ?? course.Observed);
        if (course is { Measured: not null, Observed: not null })
        {
            left = left.Sooner(Under(course.Observed));
        }

        if (course.Adrift is { } adrift)
        {
            TimeSpan ahead = new[] { SpansAhead * adrift.Span, TimeToSail(LeastAheadKm) }.Max();
            left = left.Sooner(forecast.Adrift(here, adrift.Drift, ahead));
        }

        // A breach has an alert of its own. This is for a vehicle that is outside, and still within its grace.
        bool isJustOutside = !forecast.IsInBounds(here) && !safety.Hazards.HasFlag(PlatformFaults.FenceBreached);
        return isJustOutside ? left with { BoundsHours = 0 } : left;

        TimeLeft Under(Current? current) =>
            course switch
            {
                { Route.Length: > 0 } => forecast.Steered(here, current, course.Route),
                { Waypoint: { } own } => forecast.BoundFor(here, current, own),
                _ => TimeLeft.Unlimited,
            };
    }

    /// <summary>All that one forecast was made from, but the position.</summary>
    private sealed record Course(
        DriftForecast Forecast,
        TimeSpan Uptime,
        GeoPoint[] Route,
        GeoPoint? Waypoint,
        Current? Measured,
        Current? Observed,
        ObservedDrift? Adrift
    );
}
