namespace ChlEdge.Numerics.Quality;

/// <summary>The QARTOD flat line test: the latest run of readings that have not changed.</summary>
internal readonly record struct FlatRun(
    DateTimeOffset Start,
    DateTimeOffset End,
    double LowChl,
    double HighChl,
    int Count
)
{
    /// <summary>The run after one more reading. A change or a gap starts a new one.</summary>
    public FlatRun Extend(DateTimeOffset time, double chl, QualityLimits limits)
    {
        double low = Math.Min(LowChl, chl);
        double high = Math.Max(HighChl, chl);
        bool continues =
            Count > 0 && time >= End && time - End <= limits.MaxGap && high - low <= limits.FlatToleranceChl;
        return continues ? new(Start, time, low, high, Count + 1) : new(time, time, chl, chl, 1);
    }

    /// <summary>The flag of the run's latest reading. Water too clear to measure is truly flat, so it passes.</summary>
    public Grade Judge(QualityLimits limits)
    {
        if (HighChl <= limits.DetectionLimitChl)
        {
            return Grade.Good;
        }

        if (Count >= 2 * limits.FlatReadings && End - Start >= 2 * limits.FlatTime)
        {
            return Grade.Fail;
        }

        return Count >= limits.FlatReadings && End - Start >= limits.FlatTime ? Grade.Suspect : Grade.Good;
    }
}
