using ChlEdge.Device.Missions;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Platforms.Simulated;

/// <summary>A glider that crabs along its waypoints through the current or, with no speed, a mooring.</summary>
/// <param name="ocean">The water.</param>
/// <param name="clock">The time. The glider moves by however much has passed.</param>
/// <param name="launch">Where it starts.</param>
/// <param name="speedMps">Its speed through the water.</param>
/// <param name="seed">The seed of its sensor's noise.</param>
internal sealed class SimulatedPlatform(IOcean ocean, TimeProvider clock, GeoPoint launch, double speedMps, ulong seed)
    : IPlatform
{
    private const double StepHours = 0.25;

    private readonly SplitMix _random = new(seed);
    private readonly Queue<GeoPoint> _waypoints = [];
    private readonly DateTimeOffset _launched = clock.GetUtcNow();
    private DateTimeOffset _time = clock.GetUtcNow();

    public SimulatedFluorometer Sensor { get; init; } = new();

    /// <summary>How long its battery lasts, whatever it does. Without one it reports no battery.</summary>
    public TimeSpan? Endurance { get; init; }

    public bool MeasuresCurrent { get; init; } = true;

    public GeoPoint Position { get; private set; } = launch;

    public int ReadingsTaken { get; private set; }

    /// <summary>How long the coast has stopped it.</summary>
    public double HoursAground { get; private set; }

    public Task<Situation> SenseAsync(bool sample, CancellationToken cancel) => Task.FromResult(Sense(sample));

    public Task SteerAsync(IReadOnlyList<GeoPoint> waypoints, CancellationToken cancel)
    {
        Steer(waypoints);
        return Task.CompletedTask;
    }

    public Situation Sense(bool sample)
    {
        MoveUntil(clock.GetUtcNow());
        Reading[] readings = sample ? [Sensor.Read(ocean, Position, _time, _random)] : [];
        ReadingsTaken += readings.Length;
        Current current = ocean.CurrentAt(Position);
        return new(_time, Position, readings)
        {
            Battery = Endurance is { } endurance ? Math.Max(0, 1 - ((_time - _launched) / endurance)) : null,
            Current = MeasuresCurrent && speedMps > 0 && current != default ? current : null,
        };
    }

    public void Steer(IEnumerable<GeoPoint> waypoints)
    {
        MoveUntil(clock.GetUtcNow());
        _waypoints.Clear();
        foreach (GeoPoint waypoint in waypoints)
        {
            _waypoints.Enqueue(waypoint);
        }
    }

    private void MoveUntil(DateTimeOffset time)
    {
        double hours = (time - _time).TotalHours;
        _time = time > _time ? time : _time;
        while (hours > 1e-9 && speedMps > 0)
        {
            hours -= Step(Math.Min(hours, StepHours));
        }
    }

    /// <summary>Moves for up to some hours, and returns how many it took.</summary>
    private double Step(double hours)
    {
        (double east, double north) = Position.StepTo(_waypoints.TryPeek(out GeoPoint next) ? next : Position);
        double km = double.Hypot(east, north),
            speedKmh = 3.6 * speedMps;
        Current current = ocean.CurrentAt(Position);
        double driftEast = 3.6 * current.EastMps;
        double driftNorth = 3.6 * current.NorthMps;
        if (km < 1e-6)
        {
            // Holding station, it stems as much of the current as it can.
            double excess = Math.Max(0, 1 - (speedKmh / double.Hypot(driftEast, driftNorth)));
            return _waypoints.TryDequeue(out _) ? 0 : Move(excess * driftEast, excess * driftNorth, hours);
        }

        east = east / km;
        north = north / km;
        double along = (driftEast * east) + (driftNorth * north),
            across = (driftEast * north) - (driftNorth * east);
        if (Math.Abs(across) >= speedKmh)
        {
            return Move(driftEast + (speedKmh * east), driftNorth + (speedKmh * north), hours);
        }

        double groundKmh = along + Math.Sqrt((speedKmh * speedKmh) - (across * across));
        if (groundKmh * hours < km)
        {
            return Move(groundKmh * east, groundKmh * north, hours);
        }

        Position = _waypoints.Dequeue();
        return km / groundKmh;
    }

    private double Move(double eastKmh, double northKmh, double hours)
    {
        GeoPoint next = Position.Moved(eastKmh * hours, northKmh * hours);
        (Position, HoursAground) = double.IsNaN(ocean.Log10Chl(next, _time))
            ? (Position, HoursAground + hours)
            : (next, HoursAground);
        return hours;
    }
}
