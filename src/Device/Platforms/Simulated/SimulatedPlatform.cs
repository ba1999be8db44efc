using ChlEdge.Device.Missions;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Platforms.Simulated;

/// <summary>
/// The hull of a vehicle that crabs along its waypoints through the current or, with no speed, of a mooring. A
/// <see cref="SimulatedBoard"/> puts the device's code aboard it.
/// </summary>
/// <param name="ocean">The water.</param>
/// <param name="clock">The time. The hull moves by however much has passed.</param>
/// <param name="launch">Where it starts.</param>
/// <param name="speedMps">Its speed through the water.</param>
/// <param name="seed">The seed of its sensor's noise.</param>
internal sealed class SimulatedPlatform(IOcean ocean, TimeProvider clock, GeoPoint launch, double speedMps, ulong seed)
{
    private const double LongestStepHours = 0.25;
    private const double LongestStepKm = 0.25;
    private const double ThereKm = 1e-6;

    private readonly SplitMix _random = new(seed);
    private readonly DateTimeOffset _launched = clock.GetUtcNow();
    private Queue<GeoPoint> _waypoints = [];
    private DateTimeOffset _surfaced = clock.GetUtcNow();
    private Current? _lastDiveCurrent;

    public SimulatedFluorometer Sensor { get; init; } = new();

    /// <summary>How long its battery lasts, whatever it does. Without one it reports no battery.</summary>
    public TimeSpan? Endurance { get; init; }

    public bool MeasuresCurrent { get; init; } = true;

    /// <summary>
    /// With this it has a fix only so often. In between it reckons its way by the current of its last dive, as a glider
    /// does. Without it, it always knows its place and the current.
    /// </summary>
    public TimeSpan? DiveTime { get; init; }

    /// <summary>
    /// Where its own mission takes it while nobody steers. Without one it stays where it is, if it can.
    /// </summary>
    public GeoPoint? OwnWaypoint { get; init; }

    /// <summary>Called after each step, with the place where the step began.</summary>
    public Action<GeoPoint>? Stepped { get; set; }

    public TimeProvider Clock => clock;

    public double SpeedMps => speedMps;

    /// <summary>The time that it has been moved up to.</summary>
    public DateTimeOffset Time { get; private set; } = clock.GetUtcNow();

    public GeoPoint Position { get; private set; } = launch;

    /// <summary>Where it believes that it is.</summary>
    public GeoPoint Reckoned { get; private set; } = launch;

    public bool IsSubmerged => DiveTime is not null && Time > _surfaced;

    public GeoPoint? Waypoint => _waypoints.TryPeek(out GeoPoint next) ? next : OwnWaypoint;

    public double? Battery => Endurance is { } endurance ? Math.Max(0, 1 - ((Time - _launched) / endurance)) : null;

    public Current? MeasuredCurrent =>
        MeasuresCurrent && speedMps > 0 && BelievedCurrent != default ? BelievedCurrent : null;

    public int ReadingsTaken { get; private set; }

    /// <summary>How long the coast has stopped it.</summary>
    public double HoursAground { get; private set; }

    private Current BelievedCurrent =>
        DiveTime is null ? ocean.CurrentAt(Position) : _lastDiveCurrent ??= ocean.CurrentAt(Position);

    /// <summary>Moves up to the clock's time, and tells all that a perfect board would know.</summary>
    public Situation Sense(bool sample)
    {
        MoveUntil(clock.GetUtcNow());
        return new(Time, Position, sample ? [Read()] : []) { Battery = Battery, Current = MeasuredCurrent };
    }

    /// <summary>Moves up to the clock's time, and then takes a new route.</summary>
    public void Steer(IEnumerable<GeoPoint> waypoints)
    {
        MoveUntil(clock.GetUtcNow());
        SetRoute(waypoints);
    }

    /// <summary>It stays at the last waypoint as well as it can.</summary>
    public void SetRoute(IEnumerable<GeoPoint> waypoints) => _waypoints = new(waypoints);

    public Reading Read()
    {
        ReadingsTaken++;
        return Sensor.Read(ocean, Position, Time, _random);
    }

    public void MoveUntil(DateTimeOffset time)
    {
        while (Time < time)
        {
            Step(time);
        }
    }

    /// <summary>Moves a little towards a later time, stopping short at a waypoint or a surfacing.</summary>
    public void Step(DateTimeOffset until)
    {
        if (speedMps == 0)
        {
            Time = until;
            return;
        }

        while (_waypoints.Count > 1 && Reckoned.DistanceKm(_waypoints.Peek()) < ThereKm)
        {
            _waypoints.Dequeue();
        }

        GeoPoint from = Position;
        DateTimeOffset end = _surfaced + DiveTime is { } surfacing && surfacing < until ? surfacing : until;
        double hours = Math.Min((end - Time).TotalHours, Math.Min(LongestStepHours, LongestStepKm / (3.6 * speedMps)));
        (GeoPoint reckoned, double takenHours) = Reckon(hours);
        Move(reckoned, takenHours);

        // Time goes in whole ticks, and must always go on.
        DateTimeOffset reached = Time.AddTicks((long)Math.Ceiling(takenHours * TimeSpan.TicksPerHour) + 1);
        Time = reached < end ? reached : end;
        if (Time == _surfaced + DiveTime)
        {
            Surface();
        }

        Stepped?.Invoke(from);
    }

    /// <summary>Where it believes that it gets to within some hours, and how many of them that takes.</summary>
    private (GeoPoint Place, double Hours) Reckon(double hours)
    {
        GeoPoint waypoint = Waypoint ?? Reckoned;
        (double east, double north) = Reckoned.StepTo(waypoint);
        double km = double.Hypot(east, north);
        double speedKmh = 3.6 * speedMps;
        (double driftEast, double driftNorth) = Kmh(BelievedCurrent);
        if (km < ThereKm)
        {
            // Holding station, it stems as much of the current as it can.
            double excess = Math.Max(0, 1 - (speedKmh / double.Hypot(driftEast, driftNorth)));
            return At(excess * driftEast, excess * driftNorth);
        }

        east /= km;
        north /= km;
        double along = (driftEast * east) + (driftNorth * north);
        double across = (driftEast * north) - (driftNorth * east);
        if (Math.Abs(across) >= speedKmh)
        {
            return At(driftEast + (speedKmh * east), driftNorth + (speedKmh * north));
        }

        double groundKmh = along + Math.Sqrt((speedKmh * speedKmh) - (across * across));
        return groundKmh * hours < km ? At(groundKmh * east, groundKmh * north) : (waypoint, km / groundKmh);

        (GeoPoint, double) At(double eastKmh, double northKmh) =>
            (Reckoned.Moved(eastKmh * hours, northKmh * hours), hours);
    }

    private static (double East, double North) Kmh(Current current) => (3.6 * current.EastMps, 3.6 * current.NorthMps);

    /// <summary>The truth is the reckoning, and whatever the current has done that it did not allow for.</summary>
    private void Move(GeoPoint reckoned, double hours)
    {
        GeoPoint next = reckoned;
        if (DiveTime is not null)
        {
            (double errorEast, double errorNorth) = Reckoned.StepTo(Position);
            (double trueEast, double trueNorth) = Kmh(ocean.CurrentAt(Position));
            (double allowedEast, double allowedNorth) = Kmh(BelievedCurrent);
            next = reckoned.Moved(
                errorEast + ((trueEast - allowedEast) * hours),
                errorNorth + ((trueNorth - allowedNorth) * hours)
            );
        }

        if (double.IsNaN(ocean.Log10Chl(next, Time)))
        {
            HoursAground += hours;
            return;
        }

        Position = next;
        Reckoned = reckoned;
    }

    private void Surface()
    {
        (double eastKm, double northKm) = Reckoned.StepTo(Position);
        double mpsPerKm = 1000 / (Time - _surfaced).TotalSeconds;
        _lastDiveCurrent = new(
            BelievedCurrent.EastMps + (eastKm * mpsPerKm),
            BelievedCurrent.NorthMps + (northKm * mpsPerKm)
        );
        Reckoned = Position;
        _surfaced = Time;
    }
}
