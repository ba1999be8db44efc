using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>Regions whose borders are blurred, so that a field made of regional parts has no seams.</summary>
internal sealed class SoftRegions
{
    private const int UsualCount = 5;
    private const int FewestCellsPerRegion = 40;
    private const double BorderPixels = 3;

    // A share below this is dropped, so that a region's models need not reach far beyond it.
    private const float LeastShare = 0.01f;

    public SoftRegions(RegionMap map)
    {
        Map = map;
        Shares = new(map.Count, map.Sea.Cells);
        var blur = new SeaBlur(map.Sea, BorderPixels);
        float[] total = new float[map.Sea.Cells];
        for (int region = 0; region < map.Count; region++)
        {
            Span<float> share = Shares[region];
            blur.Mean([.. map.Labels.Select(label => label == region ? 1f : 0)], 0, share);
            TensorPrimitives.Subtract(share, LeastShare, share);
            TensorPrimitives.Max(share, 0, share);
            TensorPrimitives.Add(total, share, total);
        }

        for (int region = 0; region < map.Count; region++)
        {
            TensorPrimitives.Divide(Shares[region], total, Shares[region]);
        }

        Neighbours = [.. Enumerable.Range(0, map.Count).Select(map.Neighbours)];
    }

    public RegionMap Map { get; }

    /// <summary>A row for each region: how much it counts in each cell. A cell's shares add up to 1.</summary>
    public Dense<float> Shares { get; }

    public IReadOnlyList<int[]> Neighbours { get; }

    /// <summary>Clusters the filled training images.</summary>
    public static SoftRegions Of(AnomalyHistory history, SeasonalCycle cycle, int? count, Job job)
    {
        var filled = new Dense<float>(history.Training, history.Cells);
        for (int image = 0; image < filled.Rows; image++)
        {
            TensorPrimitives.Add(history.Rough[image], cycle.At(history.Anomalies.Days[image]), filled[image]);
        }

        int wanted = count ?? Math.Clamp(history.Cells / FewestCellsPerRegion, 1, UsualCount);
        SeaSeries series = history.Anomalies.Slice(..history.Training) with { Values = filled };
        RegionMap map =
            wanted == 1
                ? new(series.Sea, new int[history.Cells])
                : EcoRegions.Cluster(series, Math.Min(wanted, history.Cells), cancel: job.Cancel);
        if (map.Count < count)
        {
            job.Log.Warn($"the cells differ enough for only {map.Count} of the {count} regions.");
        }

        return new(map);
    }

    /// <summary>Fields from a value for each image and region.</summary>
    public Dense<float> Paint(Dense<float> means) => MatrixProduct.Of(means, Shares);

    /// <summary>Each region's mean in each of some fields without gaps.</summary>
    public Dense<float> Means(Dense<float> fields)
    {
        var weights = new Dense<float>(Map.Count, Map.Sea.Cells);
        for (int cell = 0; cell < weights.Columns; cell++)
        {
            weights[Map.Labels[cell], cell] = 1f / Map.Sizes[Map.Labels[cell]];
        }

        return MatrixProduct.Of(fields, weights, Transpose.Right);
    }
}
