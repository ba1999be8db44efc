using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>What no plan may break.</summary>
public sealed record Limits
{
    /// <summary>The greatest minimum depth that can be asked for.</summary>
    internal const double DeepestMinDepthM = 6000;

    /// <summary>The least distance from land, and from the edge of the grid, beyond which land may lie.</summary>
    public double StandOffKm { get; init; } = 1;

    /// <summary>
    /// The least depth of water along every leg, by the prior's <see cref="Model.Prior.SeaFloor"/>. Water of unknown
    /// depth is too shallow, and so is all water if the prior has no sea floor.
    /// </summary>
    public double? MinDepthM { get; init; }

    /// <summary>The vehicle stays inside this.</summary>
    public Region? Fence { get; init; }

    /// <summary>The vehicle stays outside each of these.</summary>
    public IReadOnlyList<Region> KeepOuts { get; init; } = [];

    /// <summary>Where and when the mission must end.</summary>
    public Recovery? Recovery { get; init; }
}

/// <summary>The end of a mission.</summary>
/// <param name="Point">Where the vehicle is picked up.</param>
/// <param name="Deadline">When it must be there.</param>
/// <param name="Reserve">Sailing time that is left unused, both before the deadline and in the battery.</param>
public sealed record Recovery(GeoPoint Point, DateTimeOffset Deadline, TimeSpan Reserve)
{
    /// <summary>The reserve where a user gives none.</summary>
    public const double UsualReserveHours = 12;
}
