namespace ChlEdge.Numerics.Quality;

/// <summary>
/// The thresholds of the quality tests. Changes are judged in log10, so they suit clear water and blooms alike.
/// </summary>
public sealed record QualityLimits
{
    /// <summary>
    /// Gross range: below this, in mg/m3, a reading fails. Noise about the dark count stays above it.
    /// </summary>
    public double SensorMinChl { get; init; } = -0.5;

    /// <summary>Gross range: above this, in mg/m3, a reading fails.</summary>
    public double SensorMaxChl { get; init; } = 500;

    /// <summary>Gross range: above this, in mg/m3, a reading is suspect.</summary>
    public double LocalMaxChl { get; init; } = 100;

    /// <summary>
    /// Lower readings, zero and negative ones included, count as this many mg/m3 with wide uncertainty.
    /// </summary>
    public double DetectionLimitChl { get; init; } = 0.01;

    /// <summary>Spike: a reading this far beyond both of its neighbours is suspect.</summary>
    public double SpikeSuspectLog10 { get; init; } = 0.4;

    /// <summary>Spike: a reading this far beyond both of its neighbours fails.</summary>
    public double SpikeFailLog10 { get; init; } = 0.6;

    /// <summary>
    /// Rate of change: faster than this is suspect, once the step is also as large as a suspect spike.
    /// </summary>
    public double RateLog10PerHour { get; init; } = 1;

    /// <summary>Flat line: readings within this many mg/m3 of each other count as unchanged.</summary>
    public double FlatToleranceChl { get; init; } = 1e-5;

    /// <summary>Flat line: the fewest unchanged readings that can be suspect. Twice as many can fail.</summary>
    public int FlatReadings { get; init; } = 8;

    /// <summary>Flat line: the shortest unchanged time that can be suspect. Twice as long can fail.</summary>
    public TimeSpan FlatTime { get; init; } = TimeSpan.FromHours(12);

    /// <summary>Readings further apart than this are not neighbours, and no test compares them.</summary>
    public TimeSpan MaxGap { get; init; } = TimeSpan.FromHours(12);

    /// <summary>
    /// The gate: a reading this many standard deviations from its prediction waits for the next ones.
    /// </summary>
    public double GateSigmas { get; init; } = 4;
}
