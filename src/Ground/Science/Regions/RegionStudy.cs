using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Filling;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Science.Regions;

/// <param name="Count">The number of regions, or null to choose it.</param>
/// <param name="Method">How to cluster.</param>
/// <param name="Criterion">How to choose the count.</param>
/// <param name="Seed">Fixes the random starts and resamples.</param>
internal sealed record RegionSettings(
    int? Count = null,
    ClusterMethod Method = ClusterMethod.KMeans,
    CountCriterion Criterion = CountCriterion.Elbow,
    ulong Seed = 1
);

/// <summary>A region's mean in one calendar month, and its standard deviation between images. Chlorophyll is in log10.</summary>
internal sealed record MonthlyMean(int Month, double Mean, double Sd, int Images);

/// <summary>An archive's regions, and how far to trust them.</summary>
/// <param name="Map">The regions.</param>
/// <param name="Fit">How well they describe the cells.</param>
/// <param name="Tried">The counts that were tried, if the count was chosen.</param>
/// <param name="Stability">Null if there are too few images to resample.</param>
/// <param name="Cycles">For each region, the months that have images.</param>
internal sealed record RegionStudy(
    RegionMap Map,
    RegionCount Fit,
    IReadOnlyList<RegionCount> Tried,
    RegionStability? Stability,
    MonthlyMean[][] Cycles
)
{
    private const int FewestToResample = 4;

    // Hennig's rule of thumb: a cluster that overlaps its repeats by less should not be trusted.
    private const double LeastOverlap = 0.6;

    public static RegionStudy Of(Archive archive, RegionSettings settings, Job job)
    {
        SeaSeries series = SeaSeries.From(archive);
        if (settings.Count > series.Sea.Cells)
        {
            throw new InputException(
                $"{settings.Count} regions cannot be made of {series.Sea.Cells} sea cells. Give a smaller --count or a larger --box."
            );
        }

        SeaSeries filled = GapFill.Filled(series, job);
        var cells = CellHistories.Of(filled);
        (int count, RegionCount[] tried) = settings.Count is int given
            ? (given, [])
            : RegionCount.Choose(cells, settings.Method, settings.Criterion, settings.Seed, job.Cancel);
        var map = new RegionMap(
            filled.Sea,
            EcoRegions.Labels(cells, count, settings.Method, settings.Seed, job.Cancel)
        );
        if (map.Count < count)
        {
            job.Log.Warn(
                $"{count - map.Count} of the {count} regions came out empty, because too many cells are alike, so there are {map.Count}."
            );
        }

        RegionStability? stability =
            filled.Count < FewestToResample
                ? null
                : RegionStability.Of(cells, map.Labels, settings.Method, settings.Seed, job.Cancel);
        int[] shaky =
        [
            .. (stability?.Jaccard ?? [])
                .Index()
                .Where(region => region.Item < LeastOverlap)
                .Select(region => region.Index + 1),
        ];
        if (shaky.Length > 0)
        {
            job.Log.Warn(
                $"other years would not give {(shaky.Length == 1 ? "region" : "regions")} {string.Join(", ", shaky)}: the overlap is under {LeastOverlap}. Try fewer regions."
            );
        }

        Dense<float> means = map.Means(filled.Values);
        return new(
            map,
            RegionCount.Of(cells, map.Labels),
            tried,
            stability,
            [.. Enumerable.Range(0, map.Count).Select(Cycle)]
        );

        MonthlyMean[] Cycle(int region) =>
            [
                .. Enumerable
                    .Range(0, filled.Count)
                    .GroupBy(image => DayNumbers.MonthOf(filled.Days[image]), image => (double)means[image, region])
                    .OrderBy(month => month.Key)
                    .Select(month => new MonthlyMean(
                        month.Key,
                        month.Average(),
                        MathNet.Numerics.Statistics.Statistics.PopulationStandardDeviation(month),
                        month.Count()
                    )),
            ];
    }
}
