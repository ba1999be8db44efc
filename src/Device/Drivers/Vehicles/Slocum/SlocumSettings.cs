using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Geography;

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

    /// <summary>
    /// For a mission that follows the two parameters all the time, as it must on firmware with no mode bits: the
    /// pilot's own waypoint, which is written to them to hand control back.
    /// </summary>
    public GeoPoint? HandBack { get; init; }

    /// <summary>The glider's own chlorophyll sensor, if it is used.</summary>
    public string? ChlSensor { get; init; }

    /// <summary>How far magnetic north lies east of true north.</summary>
    public double DeclinationDeg { get; init; }

    public TimeSpan SilentAfter { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>
    /// How long the glider has to show a waypoint as its own. A sensor may be sent only once in three minutes.
    /// </summary>
    public TimeSpan ConfirmWithin { get; init; } = TimeSpan.FromMinutes(7);
}
