using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Vehicles;
using ChlEdge.Device.Tests.Instruments;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Tests.Safety;

/// <summary>
/// Drivers whose fix, battery and vehicle a test sets, with a fluorometer that gives the same samples each time.
/// </summary>
internal sealed class BenchDrivers : IDrivers, IFluorometer
{
    public BenchDrivers(DateTimeOffset? bootedAt)
    {
        Clock = new(Time, bootedAt);
        Fixes = new(Clock, givesTime: true);
    }

    public ManualTime Time { get; } = new();

    public FixTracker Fixes { get; }

    public PlatformSettings Settings { get; set; } =
        new(new() { WaitAtStart = TimeSpan.Zero }, TimeSource.Vehicle) { SpeedMps = 0.25, Samples = 3 };

    public BoardClock Clock { get; }

    public IVehicle? Vehicle { get; set; }

    public IFluorometer Fluorometer => this;

    public ChlSample[] Samples { get; set; } = [new(1.5), new(90), new(1.4)];

    public double? Charge { get; set; }

    public string? BatteryProblem => null;

    public Fix? Fix => Fixes.Latest;

    public Fix? Measured => Fixes.Measured;

    public string? Problem => null;

    public string Hint => "";

    public TimeSpan Patience => TimeSpan.Zero;

    public void PlaceAt(GeoPoint place) => Fixes.Position(place);

    public void Poll() { }

    public Task StreamAsync(Action<ChlSample> take, CancellationToken stop)
    {
        Array.ForEach(Samples, take);
        return Task.CompletedTask;
    }
}
