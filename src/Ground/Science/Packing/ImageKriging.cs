using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>
/// The anomaly that the recent images imply on any day, before or after them: simple kriging in space and time.
/// </summary>
internal static class ImageKriging
{
    private const int CellsAtOnce = 128;

    // Decay beyond this many decay times is cut short, which keeps products clear of denormals.
    private const double MostDecay = 40;

    /// <summary>A row for each day, and a column for each cell.</summary>
    public static Dense<float> Anomalies(SeaSeries anomalies, DailyModel model, double[] days, CancellationToken cancel)
    {
        List<BlockMean> means = BlockMean.Of(anomalies, model);
        var sites = new Sites(means.Count);
        for (int i = 0; i < means.Count; i++)
        {
            sites.Set(i, means[i].Site);
        }

        ResidualLayer[] layers = [model.Scales.Fast, model.Scales.Slow];
        double[] weights = Solve(means, sites, layers);
        Dense<double>[] byDay = [.. layers.Select(layer => WeightsOn(days, layer, means, weights))];
        var result = new Dense<float>(days.Length, model.Sea.Cells);
        int bands = (model.Sea.Cells + CellsAtOnce - 1) / CellsAtOnce;
        Parallel.For(
            0,
            bands,
            new() { CancellationToken = cancel },
            () => new Dense<double>(CellsAtOnce, means.Count),
            (band, _, workspace) =>
            {
                int first = band * CellsAtOnce;
                int cells = Math.Min(CellsAtOnce, model.Sea.Cells - first);
                Spread(first, workspace.Window(0, 0, cells, means.Count));
                return workspace;
            },
            _ => { }
        );
        return result;

        void Spread(int first, Dense<double> correlations)
        {
            var sums = new Dense<double>(correlations.Rows, days.Length);
            for (int layer = 0; layer < layers.Length; layer++)
            {
                for (int i = 0; i < correlations.Rows; i++)
                {
                    sites.Correlate(
                        layers[layer],
                        Site.Of(model.Sea, model.Scales.UsualLog10.Span, first + i),
                        correlations[i]
                    );
                }

                MatrixProduct.Add(sums, 1, correlations, byDay[layer]);
            }

            for (int i = 0; i < sums.Rows; i++)
            {
                for (int day = 0; day < days.Length; day++)
                {
                    result[day, first + i] = (float)(sums[i, day] * model.Residual.SdLog10.Span[first + i]);
                }
            }
        }
    }

    private static double Kept(ResidualLayer layer, double lagDays) =>
        Math.Exp(-Math.Min(MostDecay, Math.Abs(lagDays) / layer.DecayDays));

    /// <summary>The inverse of the means' covariance times their values, all in units of the residual.</summary>
    private static double[] Solve(List<BlockMean> means, Sites sites, ResidualLayer[] layers)
    {
        var covariance = new Dense<double>(means.Count, means.Count);
        double[] correlations = new double[means.Count];
        double[] kept = new double[means.Count];
        foreach (ResidualLayer layer in layers)
        {
            for (int i = 0; i < means.Count; i++)
            {
                for (int other = 0; other < means.Count && (i == 0 || means[i].Day != means[i - 1].Day); other++)
                {
                    kept[other] = layer.Variance * Kept(layer, means[i].Day - means[other].Day);
                }

                sites.Correlate(layer, means[i].Site, correlations);
                TensorPrimitives.MultiplyAdd<double>(correlations, kept, covariance[i], covariance[i]);
            }
        }

        for (int i = 0; i < means.Count; i++)
        {
            covariance[i, i] += means[i].NoiseVariance / (means[i].SdLog10 * means[i].SdLog10);
        }

        double[] weights = [.. means.Select(mean => mean.Log10 / mean.SdLog10)];
        PositiveDefinite.Factor(covariance).Solve(weights);
        return weights;
    }

    /// <summary>A row for each mean, with what is left of its weight in one layer on each day.</summary>
    private static Dense<double> WeightsOn(double[] days, ResidualLayer layer, List<BlockMean> means, double[] weights)
    {
        var result = new Dense<double>(means.Count, days.Length);
        for (int i = 0; i < means.Count; i++)
        {
            for (int day = 0; day < days.Length; day++)
            {
                result[i, day] = weights[i] * layer.Variance * Kept(layer, days[day] - means[i].Day);
            }
        }

        return result;
    }
}
