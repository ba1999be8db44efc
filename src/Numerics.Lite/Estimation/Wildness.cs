namespace ChlEdge.Numerics.Estimation;

/// <summary>
/// How much more the sea varies now than it did in the archive, judged by the filter's own surprises: covariance
/// matching (Mehra 1972), drawn towards no change.
/// </summary>
/// <param name="Weight">How many readings' worth of evidence there is.</param>
/// <param name="Sum">The weighted sum of the factors on the variance that those readings suggest.</param>
internal readonly record struct Wildness(double Weight, double Sum)
{
    // The archive counts for as much as this many readings.
    private const double ArchiveWeight = 8;

    // A spell of weather or a bloom lasts about this long.
    private const double MemoryDays = 15;

    // One reading counts as no further off than this, so that a spike that slips through cannot widen the whole map.
    private const double MostSigmas = 3;

    private const double MostVariance = 25;

    /// <summary>
    /// The factor on every variance. It never narrows them, since calm water here says little of the rest.
    /// </summary>
    public double Variance => Math.Clamp((ArchiveWeight + Sum) / (ArchiveWeight + Weight), 1, MostVariance);

    public double Sd => Math.Sqrt(Variance);

    public Wildness After(double days)
    {
        double kept = Math.Exp(-days / MemoryDays);
        return new(Weight * kept, Sum * kept);
    }

    /// <summary>Learns from one reading.</summary>
    /// <param name="error">The reading less its prediction.</param>
    /// <param name="seaVariance">
    /// What the sea would add to the variance of that error, if it were as in the archive.
    /// </param>
    /// <param name="noiseVariance">What the sensor adds.</param>
    public Wildness Learn(double error, double seaVariance, double noiseVariance)
    {
        double expected = (Variance * seaVariance) + noiseVariance;
        double squared = Math.Min(error * error, MostSigmas * MostSigmas * expected);

        // A reading suggests the factor (squared - noise) / sea, and its information is the square of the sea's share.
        double perVariance = Variance * Variance * seaVariance / (expected * expected);
        return new(Weight + (perVariance * seaVariance), Sum + (perVariance * (squared - noiseVariance)));
    }
}
