using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;

namespace ChlEdge.Ground.Simulation;

/// <summary>One simulated glider or mooring.</summary>
internal sealed record DeployedPlatform(string Name, MissionSettings Settings, SimulatedPlatform Platform)
{
    /// <summary>What its link may carry in a day.</summary>
    public long DailyBytes { get; init; } = long.MaxValue;
}
