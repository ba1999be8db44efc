using ChlEdge.Device.Drivers.Battery;
using ChlEdge.Device.Drivers.Boards;
using ChlEdge.Device.Drivers.Fluorometers.Cyclops;
using ChlEdge.Device.Drivers.Fluorometers.Eco;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles.ArduPilot;
using ChlEdge.Device.Drivers.Vehicles.Slocum;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Drivers;

/// <summary>
/// What is wired to the board. There is at most one fluorometer, one vehicle and one source each of time and place.
/// </summary>
internal sealed record PlatformSettings(PositionSettings Position, TimeSource Time)
{
    public BoardSettings Board { get; init; } = new();

    public EcoSettings? Eco { get; init; }

    public CyclopsSettings? Cyclops { get; init; }

    /// <summary>A folder where another logger leaves tables of readings.</summary>
    public string? LoggerFolder { get; init; }

    /// <summary>A reading is the median of this many samples.</summary>
    public int Samples { get; init; } = 5;

    public SlocumSettings? Slocum { get; init; }

    public ArduPilotSettings? ArduPilot { get; init; }

    /// <summary>
    /// How fast the platform moves, which limits how far in time a reading may be from the fix that places it.
    /// </summary>
    public double SpeedMps { get; init; } = 0.01;

    /// <summary>Whether the vehicle dives, and so has a fix only now and then.</summary>
    public bool Dives { get; init; }

    /// <summary>A waypoint this near has been reached.</summary>
    public double ArrivalKm { get; init; } = 0.1;

    /// <summary>How far past a fence the vehicle may stray before that is a breach.</summary>
    public double GraceKm { get; init; }

    public BatterySettings? Battery { get; init; }

    /// <summary>Whether to believe what the vehicle says of its battery.</summary>
    public bool VehicleBattery { get; init; }

    /// <summary>The share of the battery below which it is low.</summary>
    public double LowBattery { get; init; } = 0.1;
}

/// <summary>Where the position comes from. With no receiver and no fixed point, it is the vehicle's.</summary>
internal sealed record PositionSettings
{
    public PortAddress? Receiver { get; init; }

    /// <summary>Whether the receiver is gpsd, and not NMEA 0183.</summary>
    public bool IsGpsd { get; init; }

    public GeoPoint? Fixed { get; init; }

    /// <summary>A position older than this is not planned on.</summary>
    public TimeSpan StaleAfter { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>This long without a measured position, the fix is lost.</summary>
    public TimeSpan LostAfter { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>How long the first waking waits for the time and a fix.</summary>
    public TimeSpan WaitAtStart { get; init; } = TimeSpan.FromMinutes(2);
}

internal enum TimeSource
{
    Gps,
    Vehicle,

    /// <summary>The system's clock, while the kernel says that it is synchronised.</summary>
    Ntp,

    /// <summary>The system's clock, which a battery keeps running.</summary>
    Rtc,
}
