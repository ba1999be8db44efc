using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>
/// What years of images add to a few weeks of daily ones: the seasonal cycle, and how years differ from it.
/// </summary>
/// <param name="Cycle">The cycle.</param>
/// <param name="Variance">The mean square departure from it.</param>
/// <param name="DecayDays">How long such a departure lasts.</param>
internal sealed record Seasons(SeasonalCycle Cycle, double Variance, double DecayDays)
{
    private const double LagDays = 30;

    public static Seasons Of(SeaSeries series, CancellationToken cancel)
    {
        (SeasonalCycle cycle, SeaSeries anomalies) = SeasonalCycle.Fit(series, cancel);
        double variance = new SeasonalSpread(anomalies).Variance;
        int lag = Math.Max(1, (int)Math.Round(LagDays / series.StepDays));
        float[] products = new float[series.Sea.Cells];
        float[] seen = new float[series.Sea.Cells];
        double sum = 0,
            count = 0;
        for (int image = lag; image < series.Count; image++)
        {
            TensorPrimitives.Multiply(anomalies.Values[image], anomalies.Values[image - lag], products);
            GapKernels.Split(products, products, seen);
            sum += TensorPrimitives.Sum<float>(products);
            count += TensorPrimitives.Sum<float>(seen);
        }

        double correlation = Math.Clamp(sum / Math.Max(1, count) / variance, 1 / Math.E, 0.9);
        return new(cycle, variance, -lag * series.StepDays / Math.Log(correlation));
    }
}
