using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// Weighs some forecasts by how they did on images that they were not fitted to. A few dozen images rank similar models
/// poorly, and least-squares weights chase that noise. So a model loses its share only as fast as the evidence mounts
/// that it is worse than the best.
/// </summary>
/// <param name="shares">Each model's weight before any evidence.</param>
internal sealed class ForecastCombination(IReadOnlyList<double> shares)
{
    // A share falls as exp(-t^2 / Patience). Independent Gaussian errors would give 2, and those of successive images are neither.
    private const double Patience = 5;

    // For each image, the root of each model's sum of squared errors.
    private readonly List<double[]> _errors = [];

    /// <summary>They add up to 1.</summary>
    public float[] Weights()
    {
        int best = Enumerable.Range(0, shares.Count).MinBy(model => _errors.Sum(image => image[model] * image[model]));
        double[] weights =
        [
            .. shares.Select((share, model) => share * Math.Exp(-Math.Pow(Evidence(model, best), 2) / Patience)),
        ];
        double total = weights.Sum();
        return [.. weights.Select(weight => (float)(weight / total))];
    }

    /// <param name="forecasts">A row for each model.</param>
    /// <param name="truth">The image that they foretold.</param>
    public void Learn(Dense<float> forecasts, ReadOnlySpan<float> truth)
    {
        double[] errors = new double[shares.Count];
        float[] error = new float[truth.Length];
        for (int model = 0; model < errors.Length; model++)
        {
            TensorPrimitives.Subtract(truth, forecasts[model], error);
            errors[model] = Math.Sqrt(GapKernels.SumOfSquares(error));
        }

        if (GapKernels.Seen(truth) > 0)
        {
            _errors.Add(errors);
        }
    }

    /// <summary>The paired t statistic for one model's errors being larger than another's (Diebold and Mariano 1995), or zero.</summary>
    private double Evidence(int model, int best)
    {
        double[] excess = [.. _errors.Select(image => image[model] - image[best])];
        return excess.Length > 2 && excess.Average() > 0
            ? excess.Average() * Math.Sqrt(excess.Length - 1) / TensorPrimitives.StdDev<double>(excess)
            : 0;
    }
}
