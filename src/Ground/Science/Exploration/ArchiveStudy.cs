using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Exploration;

/// <summary>What an archive shows before any model is fitted to it.</summary>
internal sealed class ArchiveStudy
{
    private const int FewestImages = 12;
    private const int EofCount = 4;
    private const int BloomCount = 6;

    public ArchiveStudy(Archive archive, CancellationToken cancel = default)
    {
        Quantity = archive.Quantity;
        Series = SeaSeries.From(archive);
        Coverage = [.. Enumerable.Range(0, Series.Count).Select(Series.Coverage)];
        if (Coverage.Count(share => share > 0) is < FewestImages and int usable)
        {
            throw new InputException(
                $"too few images: {usable} show some sea, and a report needs {FewestImages}. To see what one file holds, use chledge inspect."
            );
        }

        (Cycle, Anomalies) = SeasonalCycle.Fit(Series, cancel);
        double squares = 0;
        long seen = 0;
        foreach (float anomaly in Anomalies.Values.Span)
        {
            if (!float.IsNaN(anomaly))
            {
                squares += anomaly * anomaly;
                seen++;
            }
        }

        AnomalySd = Math.Sqrt(squares / seen);
        Seasons = Seasonality.Of(Series, Cycle, Anomalies);
        Eofs = LeadingEof.Of(Anomalies, EofCount);
        cancel.ThrowIfCancellationRequested();
        Autocorrelation = Correlations.InTime(Anomalies);
        (EastWest, NorthSouth) = Correlations.InSpace(Anomalies);
        Blooms = Bloom.Largest(Series, Anomalies, AnomalySd, BloomCount);
    }

    public Quantity Quantity { get; }

    public SeaSeries Series { get; }

    /// <summary>The share of the sea that each image shows.</summary>
    public double[] Coverage { get; }

    public SeasonalCycle Cycle { get; }

    public SeaSeries Anomalies { get; }

    public double AnomalySd { get; }

    public Seasonality Seasons { get; }

    public LeadingEof[] Eofs { get; }

    public TimeLag[] Autocorrelation { get; }

    public SpaceLag[] EastWest { get; }

    public SpaceLag[] NorthSouth { get; }

    public IReadOnlyList<Bloom> Blooms { get; }

    /// <summary>Why some of the figures should not be trusted, if there is a reason.</summary>
    public string? Caution =>
        Series.Days[^1] - Series.Days[0] + Series.StepDays < (2 * SeaSeries.DaysPerYear) - 5
            ? "the archive spans less than two years, so its seasonal cycle, and every anomaly from it, is poorly known."
            : null;

    /// <summary>The mean coverage of each calendar month that has images.</summary>
    public (int Month, double Coverage)[] MonthlyCoverage =>
        [
            .. Series
                .Days.Zip(Coverage)
                .GroupBy(image => DayNumbers.MonthOf(image.First), image => image.Second)
                .Select(month => (month.Key, month.Average()))
                .Order(),
        ];
}
