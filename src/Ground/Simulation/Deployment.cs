using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Numerics.Estimation;

namespace ChlEdge.Ground.Simulation;

/// <summary>One simulated glider or mooring.</summary>
internal sealed record DeployedPlatform(string Name, MissionSettings Settings, SimulatedPlatform Platform)
{
    /// <summary>What its link may carry in a day.</summary>
    public long DailyBytes { get; init; } = long.MaxValue;
}

/// <summary>Platforms to be run by the real device code, against the real station, over real MQTT.</summary>
/// <param name="Pack">What the station sends to each of them before launch.</param>
/// <param name="Members">The platforms.</param>
/// <param name="Clock">The clock that they share, set to the launch.</param>
/// <param name="Until">The end of the mission.</param>
internal sealed record Deployment(
    byte[] Pack,
    IReadOnlyList<DeployedPlatform> Members,
    SimulatedClock Clock,
    DateTimeOffset Until
)
{
    /// <summary>Whether the station relays readings and routes between them.</summary>
    public bool Share { get; init; } = true;

    /// <summary>The share of messages lost, in each direction.</summary>
    public double Loss { get; init; }

    /// <summary>How many times, in all, a device loses power.</summary>
    public int PowerCuts { get; init; }

    public ulong Seed { get; init; }
}

/// <summary>What the ground had when a deployment was over.</summary>
/// <param name="Readings">Each member's readings as the station stored them, in order of time.</param>
/// <param name="Duplicates">How many of them it stored more than once.</param>
/// <param name="UplinkBytes">The bytes of all messages that the devices sent.</param>
/// <param name="DownlinkBytes">The bytes of all messages that the station sent.</param>
/// <param name="Decisions">How many decisions it stored.</param>
/// <param name="Alerts">How many bloom alerts it stored.</param>
internal sealed record Delivery(
    IReadOnlyList<IReadOnlyList<Reading>> Readings,
    int Duplicates,
    long UplinkBytes,
    long DownlinkBytes,
    int Decisions,
    int Alerts
)
{
    /// <summary>The live heap of the whole process after each tenth of the mission but the last.</summary>
    public IReadOnlyList<double> HeapMb { get; init; } = [];
}
