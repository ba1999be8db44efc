using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Safety;

/// <summary>
/// Feeds a route to the vehicle one waypoint at a time, and hands control back when it may steer no longer. It never
/// waits for the vehicle: each call to <see cref="Tend"/> takes things one step on.
/// </summary>
internal sealed class WaypointFollower(
    IVehicle vehicle,
    SafetyMonitor safety,
    SteeringStateFile stateFile,
    BoardClock clock,
    double arrivalKm,
    ILogger log
)
{
    // After this many refusals the route is too old to trust, so control goes back until the next waking.
    private const int MostRefusals = 3;
    private const int MostRemembered = 8;

    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private readonly PartHealth _health = new("steering", log);
    private GeoPoint? _ordered;
    private bool _isConfirmed;
    private bool _isReleasing;
    private bool _mustChooseHold;
    private bool _disarmed;
    private bool _waitsForVehicle;
    private int _refusals;
    private string? _gaveUpFor;
    private TimeSpan _askAgainAt;

    public string? Problem => _health.Problem;

    /// <summary>The chart that the way back to a holding place is checked on.</summary>
    public DriftForecast? Chart { get; set; }

    /// <summary>
    /// The waypoints that are still ahead, or none if we are not steering. It is replaced, never changed.
    /// </summary>
    public GeoPoint[] Route { get; private set; } = [];

    /// <summary>Whether the route had to be dropped, and the vehicle is now ready for another.</summary>
    public bool WantsRoute { get; private set; }

    /// <summary>Whether the vehicle has an order that it has neither confirmed nor refused.</summary>
    public bool AwaitsAnswer => _isReleasing || (_ordered is not null && !_isConfirmed);

    /// <summary>No waypoints means hold, at the place where the holding began.</summary>
    public void Follow(IReadOnlyList<GeoPoint> waypoints)
    {
        lock (_lock)
        {
            safety.Look(steering: true);
            _mustChooseHold = waypoints.Count == 0;
            if (!_mustChooseHold)
            {
                stateFile.Change(state => state with { Hold = null });
            }

            Route = [.. waypoints];
            WantsRoute = false;
            _disarmed = false;
            _waitsForVehicle = false;
            _refusals = 0;
            _gaveUpFor = null;
            _askAgainAt = default;
            Tend();
        }
    }

    public void Release()
    {
        lock (_lock)
        {
            _disarmed = true;
            _gaveUpFor = null;
            Tend();
        }
    }

    /// <summary>Moves on to the next waypoint, or repeats what the vehicle has not taken.</summary>
    public void Tend()
    {
        lock (_lock)
        {
            if (_disarmed || safety.IsLatched || _gaveUpFor is not null)
            {
                HandBack();
            }
            else if ((vehicle.Problem ?? vehicle.Unavailable) is { } reason)
            {
                DropRoute(reason);
            }
            else
            {
                Steer();
            }
        }
    }

    private static double[] Stored(GeoPoint place) => [place.Lat, place.Lon];

    private static GeoPoint? Loaded(double[]? stored) => stored is [double lat, double lon] ? new(lat, lon) : null;

    private void HandBack()
    {
        Route = [];
        WantsRoute = false;
        _ordered = null;
        _mustChooseHold = false;
        _waitsForVehicle = false;
        if (!stateFile.State.InControl)
        {
            _health.Report(_gaveUpFor);
            return;
        }

        if (!_isReleasing && clock.Uptime < _askAgainAt)
        {
            return;
        }

        if (!_isReleasing)
        {
            vehicle.Release([.. (stateFile.State.Given ?? []).Select(Loaded).OfType<GeoPoint>()]);
        }

        OrderAnswer answer = vehicle.Poll();
        if (answer.IsConfirmed)
        {
            stateFile.Change(state => state with { InControl = false, Hold = null, Given = null });
            log.Inform($"steering: control is back with the vehicle, which {vehicle.AfterRelease}");
            _health.Report(_gaveUpFor);
        }
        else if (answer.Refusal is { } refusal)
        {
            _health.Fail($"the vehicle has not yet taken control back: {refusal}");
            _askAgainAt = clock.Uptime + AskAgainAfter;
        }

        _isReleasing = answer == OrderAnswer.Awaited;
    }

    /// <summary>
    /// Whoever has the vehicle meanwhile may take it anywhere, and from there the old route could cross land.
    /// </summary>
    private void DropRoute(string reason)
    {
        if (Route.Length > 0 || _mustChooseHold)
        {
            _health.Fail($"no waypoint is sent, since {reason}");
            stateFile.Change(state => state with { Hold = null });
            Route = [];
            _mustChooseHold = false;
            _waitsForVehicle = true;
        }

        _ordered = null;
        _isReleasing = false;
    }

    private void Steer()
    {
        WantsRoute |= _waitsForVehicle;
        _waitsForVehicle = false;
        _isReleasing = false;
        if (NextWaypoint() is { } next && next != _ordered && clock.Uptime >= _askAgainAt)
        {
            // The file is written first, so that a power cut cannot leave the vehicle with a waypoint that we forgot.
            double[][] given = [.. (stateFile.State.Given ?? []).TakeLast(MostRemembered - 1), Stored(next)];
            stateFile.Change(state => state with { InControl = true, Given = given });
            vehicle.GoTo(next);
            _isConfirmed = false;
            _ordered = next;
        }

        if (_ordered is { } waypoint)
        {
            TakeAnswer(waypoint, vehicle.Poll());
        }
    }

    private GeoPoint? NextWaypoint()
    {
        if (safety.Here?.Position is not { } here)
        {
            return null;
        }

        if (_mustChooseHold)
        {
            Route = [ChooseHold(here)];
            _mustChooseHold = false;
        }

        while (Route.Length > 1 && here.DistanceKm(Route[0]) <= arrivalKm)
        {
            Route = Route[1..];
        }

        return Route.Length > 0 ? Route[0] : null;
    }

    /// <summary>
    /// The place where the holding began, unless drift or a new limit has put a hazard between it and here.
    /// </summary>
    private GeoPoint ChooseHold(GeoPoint here)
    {
        if (
            Loaded(stateFile.State.Hold) is { } began
            && (Chart is not { } chart || chart.IsAground(here) || chart.IsWayClear(here, began))
        )
        {
            return began;
        }

        stateFile.Change(state => state with { Hold = Stored(here) });
        return here;
    }

    private void TakeAnswer(GeoPoint waypoint, OrderAnswer answer)
    {
        if (answer.IsConfirmed && !_isConfirmed)
        {
            stateFile.Change(state => state with { Given = [Stored(waypoint)] });
            log.Inform($"steering: the vehicle has confirmed {waypoint}");
            _health.Recover();
            _refusals = 0;
        }
        else if (answer.Refusal is { } refusal)
        {
            _health.Fail(refusal);
            _ordered = null;
            _askAgainAt = clock.Uptime + AskAgainAfter;
            _refusals++;
            _gaveUpFor = _refusals < MostRefusals ? null : refusal;
        }

        _isConfirmed = answer.IsConfirmed;
    }
}
