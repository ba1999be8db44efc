using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regions;

internal enum ClusterMethod
{
    KMeans,
    Mixture,
}

/// <summary>Groups the cells whose filled log series are alike. Place plays no part, so a region may come in pieces.</summary>
internal static class EcoRegions
{
    public const int MostRegions = 50;

    /// <summary>Searches run on this many cells at most. Neighbours are so alike that more add little.</summary>
    public const int SearchCells = 4000;

    // A full covariance needs many more cells than dimensions, so the mixture sees only the leading principal components.
    private const int MixtureAxes = 8;
    private const int KMeansStarts = 16;
    private const int MixtureStarts = 4;

    /// <summary>The regions, in order of rising mean. There are fewer than asked for if the cells cannot fill them all.</summary>
    public static RegionMap Cluster(
        SeaSeries filled,
        int count,
        ClusterMethod method = ClusterMethod.KMeans,
        ulong seed = 1,
        CancellationToken cancel = default
    ) => new(filled.Sea, Labels(CellHistories.Of(filled), count, method, seed, cancel));

    /// <inheritdoc cref="Cluster"/>
    public static int[] Labels(
        CellHistories cells,
        int count,
        ClusterMethod method,
        ulong seed,
        CancellationToken cancel
    )
    {
        CellHistories sample = cells.Select(cells.Sample(SearchCells));
        if (method == ClusterMethod.KMeans)
        {
            Dense<float> centres = KMeans.Fit(sample.Points, count, KMeansStarts, seed, cancel).Centres;
            return Ranked(KMeans.From(cells.Points, centres).Labels, cells);
        }

        Dense<float> axes = sample.Axes(MixtureAxes);
        var mixture = GaussianMixture.Fit(
            MatrixProduct.Of(sample.Points, axes, Transpose.Right),
            count,
            MixtureStarts,
            seed,
            cancel
        );
        return Ranked(mixture.Classify(MatrixProduct.Of(cells.Points, axes, Transpose.Right)), cells);
    }

    private static int[] Ranked(int[] labels, CellHistories cells)
    {
        int[] order =
        [
            .. Enumerable
                .Range(0, labels.Length)
                .GroupBy(cell => labels[cell])
                .OrderBy(region => region.Average(cell => TensorPrimitives.Sum<float>(cells.Points[cell])))
                .Select(region => region.Key),
        ];
        return Array.ConvertAll(labels, label => Array.IndexOf(order, label));
    }
}
