using ChlEdge.Numerics.Quality;

namespace ChlEdge.Numerics.Estimation;

/// <summary>What became of a reading. The numbers are stored and transmitted, and stay as they are.</summary>
public enum Verdict
{
    /// <summary>Merged at full weight.</summary>
    Used = 0,

    /// <summary>Merged at reduced weight, because a test found it suspect.</summary>
    Doubted = 1,

    /// <summary>A surprise that waits for the next readings to confirm or refute it.</summary>
    Held = 2,

    /// <summary>
    /// One of a run of consistent surprises. The filter was widened, and it was merged at full weight.
    /// </summary>
    Confirmed = 3,

    /// <summary>Not used: the value is no number, or outside the sensor's range.</summary>
    OutOfRange = 4,

    /// <summary>Not used: it stands far out from the readings on both sides.</summary>
    Spike = 5,

    /// <summary>Not used: the sensor seems stuck.</summary>
    FlatLine = 6,

    /// <summary>Not used: it was taken outside the prior's grid.</summary>
    OffGrid = 7,

    /// <summary>Not used: it was taken well inside what the prior has as land.</summary>
    OnLand = 8,

    /// <summary>Not used: no fix was near enough to place it, so its position is not valid.</summary>
    NoFix = 9,

    /// <summary>Not used: the clock was never set. It was taken some time after the time that it bears.</summary>
    NoTime = 10,
}

/// <summary>A reading, what became of it, and why.</summary>
/// <param name="Reading">The reading as it came.</param>
/// <param name="Verdict">What became of it.</param>
/// <param name="Flags">The result of each test.</param>
/// <param name="Surprise">
/// Its distance from the prediction in standard deviations, or 0 if it was never compared.
/// </param>
public readonly record struct Outcome(Reading Reading, Verdict Verdict, QualityFlags Flags, double Surprise)
{
    /// <summary>Whether the reading was left out for good.</summary>
    public bool IsRejected => Verdict >= Verdict.OutOfRange;
}
