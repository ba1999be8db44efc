using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Column.Comparison;

/// <summary>One region in one image, in log10 chlorophyll.</summary>
/// <param name="Day">The image's time.</param>
/// <param name="Mean">The region's mean, or NaN if none of it was seen.</param>
/// <param name="Coverage">The share of the region that was seen.</param>
/// <param name="Climatology">The mean of the same calendar month in the training years.</param>
internal sealed record RegionObservation(double Day, double Mean, double Coverage, double Climatology)
{
    /// <summary>Whether it shows enough to judge a forecast by.</summary>
    public bool IsClear => Coverage >= 0.3;

    public Cycle Cycle => CycleBuilder.Image(Day, Mean, Coverage);
}

/// <summary>What the satellite saw of each region.</summary>
internal static class RegionalRecord
{
    private const int FewestClear = 6;

    /// <summary>
    /// A mean is the region's usual value for the season plus the mean anomaly of the cells seen. The plain mean of those cells
    /// would jump whenever clouds hid the richer or the poorer part.
    /// </summary>
    /// <param name="series">All the images.</param>
    /// <param name="training">How many of them, from the first, may be learnt from.</param>
    /// <param name="map">The regions.</param>
    /// <param name="cancel">Stops the work.</param>
    public static RegionObservation[][] Of(SeaSeries series, int training, RegionMap map, CancellationToken cancel)
    {
        SeasonalCycle cycle = SeasonalCycle.Fit(series.Select(Enumerable.Range(0, training)), cancel).Cycle;
        var fields = new Dense<float>(series.Count, series.Sea.Cells);
        for (int image = 0; image < series.Count; image++)
        {
            cycle.At(series.Days[image]).CopyTo(fields[image]);
        }

        Dense<float> usual = map.Means(fields);
        System.Numerics.Tensors.TensorPrimitives.Subtract(series.Values.Span, fields.Span, fields.Span);
        Dense<float> anomalies = map.Means(fields, out Dense<float> coverage);
        return
        [
            .. Enumerable
                .Range(0, map.Count)
                .Select(region =>
                {
                    RegionObservation[] seen =
                    [
                        .. series.Days.Select(
                            (day, image) =>
                                new RegionObservation(
                                    day,
                                    usual[image, region] + anomalies[image, region],
                                    coverage[image, region],
                                    usual[image, region]
                                )
                        ),
                    ];
                    ILookup<int, double> months = seen.Take(training)
                        .Where(sighting => sighting.IsClear)
                        .ToLookup(sighting => DayNumbers.MonthOf(sighting.Day), sighting => sighting.Mean);
                    return months.Sum(month => month.Count()) is < FewestClear and int clear
                        ? throw new InputException(
                            $"region {region + 1} is clear of cloud in only {clear} training images, and a column needs {FewestClear}. Give more images or fewer regions."
                        )
                        : Array.ConvertAll(seen, sighting =>
                            sighting with
                            {
                                Climatology = months[DayNumbers.MonthOf(sighting.Day)]
                                    .DefaultIfEmpty(sighting.Climatology)
                                    .Average(),
                            }
                        );
                }),
        ];
    }
}
