using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Missions;

/// <summary>
/// What a platform is, and what it is there to do. With neither a vehicle nor a mooring it only reads and reports.
/// </summary>
internal sealed record MissionSettings
{
    /// <summary>
    /// How many other platforms' readings and routes a device takes in. Each has a slot, counted from 1.
    /// </summary>
    public const int Peers = 7;

    public EstimatorSettings Estimator { get; init; } = new();

    /// <summary>The time between a vehicle's wakings, and between a mooring's when it has no energy budget.</summary>
    public TimeSpan Cadence { get; init; } = TimeSpan.FromHours(4);

    /// <summary>The chlorophyll, in mg/m3, above which an alert is raised.</summary>
    public double? BloomChl { get; init; }

    public VehicleSettings? Vehicle { get; init; }

    public MooringSettings? Mooring { get; init; }
}

/// <summary>A platform that decides where to go.</summary>
internal sealed record VehicleSettings
{
    public double SpeedMps { get; init; } = 0.25;

    /// <summary>
    /// How far it goes through the water on a full battery. Where no battery is measured, time afloat counts against
    /// it.
    /// </summary>
    public double FullRangeKm { get; init; } = double.PositiveInfinity;

    /// <summary>How far ahead it plans.</summary>
    public double HorizonKm { get; init; } = 450;

    /// <summary>How near a waypoint it turns for the next, and so how far it may cut a corner.</summary>
    public double ArrivalKm { get; init; }

    /// <summary>How far its dead reckoning may be out when it surfaces.</summary>
    public double NavigationErrorKm { get; init; }

    /// <summary>How far it may be from its leg. Routes keep this much further from every limit.</summary>
    public double TrackErrorKm => ArrivalKm + NavigationErrorKm;

    public Limits Limits { get; init; } = new();

    public Goal Goal { get; init; } = Goal.WholeMap;

    /// <summary>The time whose map matters, if one does.</summary>
    public DateTimeOffset? MapTime { get; init; }

    /// <summary>
    /// How often it searches for a better route. At other wakings it only checks and extends the one that it has.
    /// </summary>
    public TimeSpan SearchEvery { get; init; } = TimeSpan.FromHours(24);

    public int Work { get; init; } = PlanRequest.DefaultWork;

    public ulong Seed { get; init; }

    public Order Order { get; init; }

    /// <summary>The point of <see cref="Order.GoTo"/>.</summary>
    public GeoPoint? Destination { get; init; }

    /// <summary>Where the order sends it, if it names a place.</summary>
    public GeoPoint? OrderedPoint =>
        Order switch
        {
            Order.GoTo => Destination,
            Order.GoHome => Limits.Recovery?.Point,
            _ => null,
        };
}

/// <summary>
/// What the operator has told a vehicle to do. The numbers are stored and transmitted, and stay as they are.
/// </summary>
internal enum Order
{
    Survey = 0,
    Hold = 1,
    GoTo = 2,
    GoHome = 3,
}

/// <summary>A platform that decides when to sample.</summary>
/// <param name="Samples">How many samples a full battery allows.</param>
/// <param name="Until">The end of the deployment.</param>
internal sealed record MooringSettings(int Samples, DateTimeOffset Until)
{
    public TimeSpan Shortest { get; init; } = TimeSpan.FromMinutes(10);

    public IReadOnlyList<double> PassSolarHours { get; init; } = [13.5];
}
