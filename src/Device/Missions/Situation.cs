using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Missions;

/// <summary>What the platform knows at one waking.</summary>
/// <param name="Time">The time, or null while no source of it can be trusted.</param>
/// <param name="Position">The position, or null without a fresh fix.</param>
/// <param name="Readings">The readings since the last waking, in order of time.</param>
internal sealed record Situation(DateTimeOffset? Time, GeoPoint? Position, IReadOnlyList<Reading> Readings)
{
    /// <summary>The share of the battery that is left, where it is measured.</summary>
    public double? Battery { get; init; }

    /// <summary>The current that the vehicle has measured.</summary>
    public Current? Current { get; init; }

    /// <summary>Readings that have no time or no place, each with the verdict that says which.</summary>
    public IReadOnlyList<Outcome> Unplaced { get; init; } = [];

    public PlatformFaults Faults { get; init; }
}
