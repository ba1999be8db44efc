using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regions;

internal enum CountCriterion
{
    /// <summary>The count whose explained variance stands furthest above the straight line from one region to the most that were tried.</summary>
    Elbow,

    /// <summary>The count with the highest silhouette.</summary>
    Silhouette,
}

/// <summary>How well some number of regions describes the cells.</summary>
/// <param name="Count">The number of regions.</param>
/// <param name="Explained">The share of the variance between cells that the regions' mean series account for.</param>
/// <param name="Silhouette">The mean of (b - a) / max(a, b), for a cell's distance a from its region's mean series and b from the nearest other.</param>
internal sealed record RegionCount(int Count, double Explained, double Silhouette)
{
    public const int MostTried = 12;

    /// <summary>Tries each count from 2 up.</summary>
    public static (int Count, RegionCount[] Tried) Choose(
        CellHistories cells,
        ClusterMethod method,
        CountCriterion criterion,
        ulong seed,
        CancellationToken cancel
    )
    {
        CellHistories sample = cells.Select(cells.Sample(EcoRegions.SearchCells / 2));
        RegionCount[] tried =
        [
            .. Enumerable
                .Range(2, MostTried - 1)
                .Select(count => Of(sample, EcoRegions.Labels(sample, count, method, seed, cancel)))
                .DistinctBy(fit => fit.Count),
        ];
        double slope = tried.Max(fit => fit.Explained) / (MostTried - 1);
        return (
            tried
                .MaxBy(fit => criterion == CountCriterion.Elbow ? fit.Explained - (slope * fit.Count) : fit.Silhouette)!
                .Count,
            tried
        );
    }

    public static RegionCount Of(CellHistories cells, int[] labels)
    {
        Dense<float> points = cells.Points,
            centres = new(labels.Max() + 1, points.Columns),
            middle = new(1, points.Columns);
        var sizes = labels.CountBy(label => label).ToDictionary();
        for (int cell = 0; cell < labels.Length; cell++)
        {
            TensorPrimitives.MultiplyAdd(
                points[cell],
                1f / sizes[labels[cell]],
                centres[labels[cell]],
                centres[labels[cell]]
            );
            TensorPrimitives.MultiplyAdd(points[cell], 1f / labels.Length, middle[0], middle[0]);
        }

        double within = 0;
        double total = 0;
        double silhouette = 0;
        for (int cell = 0; cell < labels.Length && centres.Rows > 1; cell++)
        {
            double own = Distance(cell, centres[labels[cell]]),
                other = double.PositiveInfinity;
            for (int region = 0; region < centres.Rows; region++)
            {
                other = region == labels[cell] ? other : Math.Min(other, Distance(cell, centres[region]));
            }

            within += own * own;
            total += Math.Pow(Distance(cell, middle[0]), 2);
            silhouette += own == other ? 0 : (other - own) / Math.Max(own, other);
        }

        return new(centres.Rows, total > 0 ? 1 - (within / total) : 0, silhouette / labels.Length);

        double Distance(int cell, ReadOnlySpan<float> centre) => TensorPrimitives.Distance(points[cell], centre);
    }
}
