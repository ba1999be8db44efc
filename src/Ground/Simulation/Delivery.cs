using ChlEdge.Ground.Station.Core;
using ChlEdge.Numerics.Estimation;

namespace ChlEdge.Ground.Simulation;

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

    /// <summary>The first alert of each kind by which a vehicle said that it was losing its way or its water.</summary>
    public IReadOnlyList<Alert> Dangers { get; init; } = [];
}
