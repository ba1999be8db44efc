using ChlEdge.Ground.Statistics;
using ChlEdge.Link.Files;

namespace ChlEdge.Ground.Calibration.Merging;

/// <summary>
/// How a series departs from its seasonal cycle. The modes are equations (4) to (10) of Pennucci, Alvarez and Trees, with sensor
/// noise taken out of the eigenvalues. They and the local residual come from the same fit as a device's pack.
/// </summary>
internal sealed class SeriesCovariance
{
    private readonly SeaSeries _anomalies;

    public SeriesCovariance(SeaSeries series, CancellationToken cancel = default)
    {
        if (!CanFit(series))
        {
            throw new InputException($"too few images: {Usable(series)} show some sea, and a covariance in time needs {PriorBuilder.FewestImages}.");
        }

        (Cycle, _anomalies) = SeasonalCycle.Fit(series, cancel);
    }

    public SeasonalCycle Cycle { get; }

    public static bool CanFit(SeaSeries series) => Usable(series) >= PriorBuilder.FewestImages;

    /// <summary>The covariance in a calendar month, from 1, or over the whole year. Other months help a little, since one alone has few images.</summary>
    public FieldCovariance For(int? month, CancellationToken cancel = default)
    {
        if (month is null)
        {
            return Separate(CovarianceFit.For(_anomalies, null, cancel));
        }

        double day = (month.Value - 0.5) * SeaSeries.DaysPerYear / 12;
        var spread = new SeasonalSpread(_anomalies);
        return Separate(CovarianceFit.For(spread.Standardised(), day, cancel)).Scaled(spread.At(day));
    }

    private static int Usable(SeaSeries series) => Enumerable.Range(0, series.Count).Count(image => series.Coverage(image) > 0);

    /// <summary>Takes the sensor's noise out of the residual, from its nugget first.</summary>
    private FieldCovariance Separate(CovarianceFit fit)
    {
        double variance = fit.ResidualSd.Average(sd => (double)sd * sd), noiseShare = Math.Min(0.99, fit.NoiseVariance / variance);
        double kept = Math.Sqrt(1 - noiseShare);
        var correlation = new Correlation(CorrelationShape.Exponential, fit.Kernel.RangeKm, Math.Max(0, fit.Kernel.Nugget - noiseShare) / (1 - noiseShare));
        return new(_anomalies.Sea, fit.Modes, [new(cell => kept * fit.ResidualSd[cell], correlation)]) { NoiseVariance = noiseShare * variance };
    }
}
