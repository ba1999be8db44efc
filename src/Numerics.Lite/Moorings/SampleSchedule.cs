namespace ChlEdge.Numerics.Moorings;

/// <summary>What a mooring may spend, and what else bears on when it samples.</summary>
/// <param name="SamplesLeft">How many more samples its energy allows.</param>
/// <param name="Until">The time that they must last until.</param>
public sealed record SamplingBudget(double SamplesLeft, DateTimeOffset Until)
{
    /// <summary>The shortest wait between samples.</summary>
    public TimeSpan Shortest { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>
    /// The local solar hours at which satellites pass. The default is the afternoon orbit of Aqua and the VIIRS
    /// sensors.
    /// </summary>
    public IReadOnlyList<double> PassSolarHours { get; init; } = [13.5];
}

/// <summary>Why a sample is due when it is. The numbers are stored and transmitted, and stay as they are.</summary>
public enum SampleReason
{
    /// <summary>At or later than the pace that the budget allows.</summary>
    Routine = 0,

    /// <summary>Sooner: less is known than usual.</summary>
    Uncertain = 1,

    /// <summary>Sooner: the latest readings were unexpected.</summary>
    Surprised = 2,

    /// <summary>Sooner: to coincide with a satellite.</summary>
    SatellitePass = 3,

    /// <summary>Not before the end of the budget's period: the energy is spent.</summary>
    EnergySpent = 4,
}

/// <summary>When to sample next, and why.</summary>
public readonly record struct NextSample(DateTimeOffset Time, SampleReason Reason);
