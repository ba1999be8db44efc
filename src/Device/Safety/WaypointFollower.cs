using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Safety;

/// <summary>
/// Feeds a route to the vehicle one waypoint at a time, and hands control back when it may steer no longer.
/// </summary>
internal sealed class WaypointFollower(
    IVehicle vehicle,
    SafetyMonitor safety,
    SteeringStateFile stateFile,
    double arrivalKm,
    ILogger log
) : IDisposable
{
    // After this many refusals the route is too old to trust, and the next waking plans another.
    private const int MostRefusals = 3;

    private readonly SemaphoreSlim _turn = new(1);
    private readonly PartHealth _health = new("steering", log);
    private Queue<GeoPoint> _route = [];
    private bool _disarmed;
    private bool _waitsForVehicle;
    private int _refusals;

    public string? Problem => _health.Problem;

    /// <summary>Whether the route had to be dropped, and the vehicle is now ready for another.</summary>
    public bool WantsRoute { get; private set; }

    /// <summary>No waypoints means hold, at the place where the holding began.</summary>
    public Task FollowAsync(IReadOnlyList<GeoPoint> waypoints, CancellationToken cancel) =>
        TendAsync(
            () =>
            {
                safety.Look(steering: true);
                double[]? here = safety.Here?.Position is { } position ? [position.Lat, position.Lon] : null;
                stateFile.Change(state =>
                    state with
                    {
                        Hold = waypoints.Count > 0 || safety.IsLatched ? null : state.Hold ?? here,
                    }
                );
                _route = new(stateFile.State.Hold is [double lat, double lon] ? [new(lat, lon)] : waypoints);
                _disarmed = false;
                _waitsForVehicle = false;
                _refusals = 0;
                WantsRoute = false;
            },
            cancel
        );

    public Task ReleaseAsync(CancellationToken cancel) => TendAsync(() => _disarmed = true, cancel);

    /// <summary>Moves on to the next waypoint, or repeats what the vehicle has not taken.</summary>
    public Task TendAsync(CancellationToken cancel) => TendAsync(null, cancel);

    public void Dispose() => _turn.Dispose();

    private async Task TendAsync(Action? first, CancellationToken cancel)
    {
        await _turn.WaitAsync(cancel);
        try
        {
            first?.Invoke();
            await (_disarmed || safety.IsLatched ? HandBackAsync(cancel) : SteerAsync(cancel));
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task HandBackAsync(CancellationToken cancel)
    {
        _route.Clear();
        _waitsForVehicle = false;
        WantsRoute = false;
        if (stateFile.State.InControl && await vehicle.ReleaseAsync(cancel))
        {
            stateFile.Change(state => state with { InControl = false, Hold = null });
            log.Inform("steering: control is back with the vehicle");
        }

        _health.Report(stateFile.State.InControl ? "the vehicle has not yet taken control back" : null);
    }

    private async Task SteerAsync(CancellationToken cancel)
    {
        // Whoever has the vehicle meanwhile may take it anywhere, and from there the old route could cross land.
        if ((vehicle.Problem ?? vehicle.Unavailable) is { } reason)
        {
            if (_route.Count > 0)
            {
                _health.Fail($"no waypoint is sent, since {reason}");
                stateFile.Change(state => state with { Hold = null });
                _route = [];
                _waitsForVehicle = true;
            }

            return;
        }

        WantsRoute = WantsRoute || _waitsForVehicle;
        _waitsForVehicle = false;
        if (_route.Count == 0 || safety.Here is not { } here)
        {
            return;
        }

        while (_route.Count > 1 && here.Position.DistanceKm(_route.Peek()) <= arrivalKm)
        {
            _route.Dequeue();
        }

        GeoPoint next = _route.Peek();
        if (vehicle.IsBoundFor(next))
        {
            _health.Recover();
            return;
        }

        stateFile.Change(state => state with { InControl = true });
        string? refusal = await vehicle.GoToAsync(next, cancel);
        _health.Report(refusal);
        _refusals = refusal is null ? 0 : _refusals + 1;
        if (refusal is null)
        {
            log.Inform($"steering: the vehicle has confirmed {next}");
        }
        else if (_refusals == MostRefusals)
        {
            _route.Clear();
        }
    }
}
