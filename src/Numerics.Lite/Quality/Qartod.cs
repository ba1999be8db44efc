namespace ChlEdge.Numerics.Quality;

/// <summary>A value in a sensor's series.</summary>
/// <param name="Time">When it was read.</param>
/// <param name="Log10">Its departure from the expected field, so that the usual rise at a coast is no jump.</param>
/// <param name="SdLog10">How far the sea itself may take it from what its neighbours suggest.</param>
internal readonly record struct Sample(DateTimeOffset Time, double Log10, double SdLog10 = 0);

/// <summary>The QARTOD tests that compare a value with limits and with its neighbours.</summary>
internal static class Qartod
{
    public static Grade GrossRange(double chl, QualityLimits limits)
    {
        if (!(chl >= limits.SensorMinChl && chl <= limits.SensorMaxChl))
        {
            return Grade.Fail;
        }

        return chl > limits.LocalMaxChl || chl < limits.DetectionLimitChl ? Grade.Suspect : Grade.Good;
    }

    public static Grade RateOfChange(Sample? before, Sample sample, QualityLimits limits)
    {
        if (!AreNeighbours(before, sample, limits))
        {
            return Grade.NotEvaluated;
        }

        // Without the least step, plain noise would be too fast for a sensor that is read every second.
        double allowed = Math.Max(
            SuspectStep(sample, limits),
            limits.RateLog10PerHour * (sample.Time - before!.Value.Time).TotalHours
        );
        return Math.Abs(sample.Log10 - before.Value.Log10) > allowed ? Grade.Suspect : Grade.Good;
    }

    /// <summary>
    /// The distance from the neighbours' mean, less half the step between them. Taking off the step spares a front and
    /// the two neighbours of a spike. It also clears a value close to the one before it without waiting for the next.
    /// </summary>
    public static Grade Spike(Sample? before, Sample sample, Sample? after, QualityLimits limits)
    {
        if (!AreNeighbours(before, sample, limits))
        {
            return Grade.NotEvaluated;
        }

        double first = before!.Value.Log10;
        if (!AreNeighbours(sample, after, limits))
        {
            return Math.Abs(sample.Log10 - first) <= SuspectStep(sample, limits) ? Grade.Good : Grade.NotEvaluated;
        }

        double last = after!.Value.Log10,
            height = Math.Abs(sample.Log10 - ((first + last) / 2)) - (Math.Abs(last - first) / 2);
        if (height > Math.Max(limits.SpikeFailLog10, limits.GateSigmas * sample.SdLog10))
        {
            return Grade.Fail;
        }

        return height > SuspectStep(sample, limits) ? Grade.Suspect : Grade.Good;
    }

    public static bool AreNeighbours(Sample? earlier, Sample? later, QualityLimits limits) =>
        later?.Time - earlier?.Time is { } gap && gap >= TimeSpan.Zero && gap <= limits.MaxGap;

    // Where the sea is patchy, a step must be larger to be suspect.
    private static double SuspectStep(Sample sample, QualityLimits limits) =>
        Math.Max(limits.SpikeSuspectLog10, 0.75 * limits.GateSigmas * sample.SdLog10);
}
