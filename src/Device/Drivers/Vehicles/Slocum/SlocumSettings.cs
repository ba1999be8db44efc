using ChlEdge.Device.Drivers.Ports;

namespace ChlEdge.Device.Drivers.Vehicles.Slocum;

/// <summary>A Slocum glider's extctl port, and what its mission has been set up to follow.</summary>
internal sealed record SlocumSettings(PortAddress Port, ExtctlTable Table)
{
    public const int DefaultBaud = 9600;

    /// <summary>The mission parameter that the mission links to wpt_x.</summary>
    public string LonParameter { get; init; } = "u_mission_param_a";

    /// <summary>The one that it links to wpt_y.</summary>
    public string LatParameter { get; init; } = "u_mission_param_b";

    /// <summary>The bit of the mission mode that starts and stops that behaviour.</summary>
    public int ModeBit { get; init; } = 4;

    /// <summary>The glider's own chlorophyll sensor, if it is used.</summary>
    public string? ChlSensor { get; init; }

    /// <summary>How far magnetic north lies east of true north.</summary>
    public double DeclinationDeg { get; init; }

    public TimeSpan SilentAfter { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>How long the glider has to show a waypoint as its own.</summary>
    public TimeSpan ConfirmWithin { get; init; } = TimeSpan.FromMinutes(1);
}
