using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Vehicles;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Platforms.Simulated;

/// <summary>A simulated hull, as the drivers of a board that has just been switched on would show it.</summary>
internal sealed class SimulatedDrivers : IDrivers, IVehicle, IFluorometer
{
    private const double DiveDepthM = 50;

    // A reading from a dive needs samples from near the surface.
    private static readonly double[] ClimbDepthsM = [8, 6, 4, 2, 1];

    private readonly SimulatedPlatform _hull;
    private Action<ChlSample>? _recordDive;

    public SimulatedDrivers(SimulatedPlatform hull, PlatformSettings settings)
    {
        _hull = hull;
        Settings = settings;
        Clock = new(new HullTime(hull), bootedAt: hull.Time);
        Poll();
    }

    public PlatformSettings Settings { get; }

    public BoardClock Clock { get; }

    public IVehicle? Vehicle => _hull.SpeedMps > 0 ? this : null;

    public IFluorometer Fluorometer => this;

    public double? Charge => _hull.Battery;

    public string? BatteryProblem => null;

    public Fix? Fix { get; private set; }

    public Fix? Measured { get; private set; }

    public string? Problem => null;

    public bool Heard => true;

    public double? DepthM { get; private set; }

    public Current? Current => _hull.MeasuredCurrent;

    public double? Battery => _hull.Battery;

    public GeoPoint? Waypoint => _hull.Waypoint;

    public string? Unavailable => null;

    public string AfterRelease => "follows its own mission";

    public string Hint => "";

    public TimeSpan Patience => TimeSpan.Zero;

    public void Poll()
    {
        if (DepthM > 0 && !_hull.IsSubmerged)
        {
            Climb();
        }

        Fix = new(_hull.Reckoned, Clock.Uptime);
        Measured = _hull.IsSubmerged ? Measured : Fix;
        if (Settings.Dives)
        {
            DepthM = _hull.IsSubmerged ? DiveDepthM : 0;
        }
    }

    public void GoTo(GeoPoint waypoint) => _hull.SetRoute([waypoint]);

    public void Release(IReadOnlyList<GeoPoint> given) => _hull.SetRoute([]);

    OrderAnswer IVehicle.Poll() => OrderAnswer.Confirmed;

    /// <summary>A diver's fluorometer runs all the time. Any other is switched on for one sample.</summary>
    public Task StreamAsync(Action<ChlSample> take, CancellationToken stop)
    {
        if (Settings.Dives)
        {
            _recordDive = take;
        }
        else
        {
            take(new(_hull.Read().Chl));
        }

        return Task.CompletedTask;
    }

    private void Climb()
    {
        var sample = new ChlSample(_hull.Read().Chl);
        foreach (double depthM in ClimbDepthsM.Prepend(DiveDepthM))
        {
            DepthM = depthM;
            _recordDive?.Invoke(sample);
        }
    }

    private sealed class HullTime(SimulatedPlatform hull) : TimeProvider
    {
        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => hull.Time.UtcTicks;
    }
}
