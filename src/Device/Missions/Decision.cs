using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Moorings;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Missions;

/// <summary>What a mission decided at one waking.</summary>
/// <param name="Time">When it decided.</param>
/// <param name="Position">Where the platform was.</param>
/// <param name="Next">When to wake and sample again, and why.</param>
internal sealed record Decision(DateTimeOffset Time, GeoPoint Position, NextSample Next)
{
    /// <summary>A vehicle's route, with its reason and expected gain.</summary>
    public Plan? Plan { get; init; }

    /// <summary>
    /// Whether the ground should hear of it: a search was made, or the reason or a mooring's pace has changed.
    /// </summary>
    public bool IsNews { get; init; }

    /// <summary>The probability of a bloom here, at the waking when one first becomes likely.</summary>
    public double? BloomAlert { get; init; }
}
