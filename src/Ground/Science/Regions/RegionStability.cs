using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regions;

/// <summary>Whether other years would have given the same regions, from clustering again on years drawn with replacement.</summary>
/// <param name="AdjustedRand">Mean agreement of the whole map: 1 if it is the same, and 0 if no more alike than chance (Hubert and Arabie 1985).</param>
/// <param name="Jaccard">Each region's mean overlap with its best match, as cells in both over cells in either (Hennig 2007).</param>
internal sealed record RegionStability(double AdjustedRand, double[] Jaccard)
{
    public const int Resamples = 10;

    // An archive of fewer years is cut into this many shorter blocks.
    private const int FewestBlocks = 4;

    public static RegionStability Of(
        CellHistories cells,
        int[] labels,
        ClusterMethod method,
        ulong seed,
        CancellationToken cancel
    )
    {
        // A region's first cell is always in the sample, so that even the smallest has a score.
        int count = labels.Max() + 1;
        int[] sample =
        [
            .. cells
                .Sample(EcoRegions.SearchCells / 2)
                .Union(Enumerable.Range(0, count).Select(region => Array.IndexOf(labels, region))),
        ];
        int[] original = [.. sample.Select(cell => labels[cell])];
        double blockDays = Math.Min(SeaSeries.DaysPerYear, (cells.Days[^1] - cells.Days[0] + 1) / FewestBlocks);
        IGrouping<int, int>[] blocks =
        [
            .. Enumerable
                .Range(0, cells.Days.Length)
                .GroupBy(time => (int)((cells.Days[time] - cells.Days[0] + 0.5) / blockDays)),
        ];

        var random = new SplitMix(seed);
        var repeats = new int[Resamples][];
        for (int repeat = 0; repeat < Resamples; repeat++)
        {
            int[] times = [.. blocks.SelectMany(_ => blocks[random.Next(blocks.Length)])];
            repeats[repeat] = EcoRegions.Labels(cells.Select(sample, times), count, method, random.NextBits(), cancel);
        }

        return new(
            repeats.Average(repeat => Agreement(original, repeat)),
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(region => repeats.Average(repeat => Overlap(original, repeat, region))),
            ]
        );
    }

    /// <summary>The adjusted Rand index of two labellings.</summary>
    public static double Agreement(int[] first, int[] second)
    {
        double both = PairsTogether(first.Zip(second)),
            inFirst = PairsTogether(first),
            inSecond = PairsTogether(second);
        double byChance = inFirst * inSecond / Math.Max(1, first.Length * (first.Length - 1.0) / 2),
            most = (inFirst + inSecond) / 2;
        return most > byChance ? (both - byChance) / (most - byChance) : 1;

        static double PairsTogether<T>(IEnumerable<T> labels)
            where T : notnull => labels.CountBy(label => label).Sum(group => group.Value * (group.Value - 1.0) / 2);
    }

    private static double Overlap(int[] first, int[] second, int region)
    {
        int size = first.AsSpan().Count(region);
        return second
            .Where((_, cell) => first[cell] == region)
            .CountBy(label => label)
            .Max(shared => (double)shared.Value / (size + second.AsSpan().Count(shared.Key) - shared.Value));
    }
}
