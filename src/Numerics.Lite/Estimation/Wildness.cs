namespace ChlEdge.Numerics.Estimation;

/// <summary>
/// How much more the sea varies now than it did in the archive, judged by the filter's own surprises: covariance
/// matching (Mehra 1972), drawn towards no change.
/// </summary>
/// <param name="Steps">From each reading against the ones just before it, which shows small, quick patches.</param>
/// <param name="Departures">
/// From each reading against the pack alone, which shows the large, slow ones that steps miss.
/// </param>
/// <param name="UnweighedDays">The time since the last departure, up to a day. A day of them counts as one.</param>
internal readonly record struct Wildness(Evidence Steps, Evidence Departures, double UnweighedDays)
{
    // A spell of weather or a bloom lasts about this long.
    private const double MemoryDays = 15;

    private const double MostVariance = 25;

    /// <summary>
    /// The factor on every variance. It never narrows them, since calm water here says little of the rest.
    /// </summary>
    public double Variance => Math.Clamp(Math.Max(Steps.Factor, Departures.Factor), 1, MostVariance);

    public double Sd => Math.Sqrt(Variance);

    public static Wildness Load(BinaryReader reader) =>
        new(
            new(reader.ReadDouble(), reader.ReadDouble()),
            new(reader.ReadDouble(), reader.ReadDouble()),
            reader.ReadDouble()
        );

    public void Save(BinaryWriter writer)
    {
        foreach (
            double value in (ReadOnlySpan<double>)
                [Steps.Weight, Steps.Sum, Departures.Weight, Departures.Sum, UnweighedDays]
        )
        {
            writer.Write(value);
        }
    }

    public Wildness After(double days)
    {
        double kept = Math.Exp(-days / MemoryDays);
        return new(Steps.Times(kept), Departures.Times(kept), Math.Min(1, UnweighedDays + days));
    }

    /// <summary>Learns from one reading.</summary>
    public Wildness Learn(Surprise step, Surprise departure) =>
        new(Steps.With(step, Variance, worth: 1), Departures.With(departure, Variance, UnweighedDays), 0);
}

/// <summary>A reading against a prediction.</summary>
/// <param name="Error">The reading less the prediction.</param>
/// <param name="SeaVariance">
/// What the sea would add to the variance of that error, if it were as in the archive.
/// </param>
/// <param name="NoiseVariance">What the sensor adds.</param>
internal readonly record struct Surprise(double Error, double SeaVariance, double NoiseVariance);

/// <summary>What some surprises say of the factor on the sea's variance.</summary>
/// <param name="Weight">How many independent surprises' worth there are.</param>
/// <param name="Sum">The weighted sum of the factors that they suggest.</param>
internal readonly record struct Evidence(double Weight, double Sum)
{
    // The archive counts for as much as this many surprises.
    private const double ArchiveWeight = 8;

    // One counts as no further off than this, so that a spike that slips through cannot widen the whole map.
    private const double MostSigmas = 3;

    public double Factor => (ArchiveWeight + Sum) / (ArchiveWeight + Weight);

    public Evidence Times(double share) => new(Weight * share, Sum * share);

    /// <param name="surprise">One more.</param>
    /// <param name="factor">The factor that was believed before it.</param>
    /// <param name="worth">How independent it is of the others, from 0 to 1.</param>
    public Evidence With(Surprise surprise, double factor, double worth)
    {
        (double error, double sea, double noise) = surprise;
        double expected = (factor * sea) + noise;
        double squared = Math.Min(error * error, MostSigmas * MostSigmas * expected);

        // It suggests the factor (squared - noise) / sea, and its information is the square of the sea's share.
        double perVariance = worth * factor * factor * sea / (expected * expected);
        return new(Weight + (perVariance * sea), Sum + (perVariance * (squared - noise)));
    }
}
