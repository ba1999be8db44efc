namespace ChlEdge.Ground.Simulation;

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

    /// <summary>The packs that the station sends later, each at its time.</summary>
    public IReadOnlyList<(DateTimeOffset Time, byte[] Pack)> Updates { get; init; } = [];

    public ulong Seed { get; init; }
}
