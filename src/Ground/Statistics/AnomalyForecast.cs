using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Statistics;

/// <summary>Predicts an anomaly by regression on earlier ones, each blurred at three scales and remembered over three spans.</summary>
/// <param name="Expected">The anomaly expected at the time asked for.</param>
/// <param name="Errors">What the same forecast, as far ahead, missed in each image of the archive.</param>
internal sealed record AnomalyForecast(float[] Expected, SeaSeries Errors)
{
    private static readonly double[] BlurPixels = [1, 4, 16];
    private static readonly double[] MemorySteps = [0.6, 3, 15];

    public static AnomalyForecast Fit(SeaSeries anomalies, double day)
    {
        double stepDays = anomalies.StepDays, leadDays = Math.Max(stepDays, day - anomalies.Days[^1]);
        int count = BlurPixels.Length * MemorySteps.Length;
        var normal = new Dense<double>(count, count);
        double[] weights = new double[count];
        Dense<float> seen = new(count + 1, anomalies.Sea.Cells);
        Sweep(anomalies, leadDays, (image, predictors) =>
        {
            predictors.CopyTo(seen);
            anomalies.Values[image].CopyTo(seen[count]);
            for (int cell = 0; cell < seen.Columns; cell++)
            {
                if (float.IsNaN(seen[count, cell]))
                {
                    seen.Window(0, cell, seen.Rows, 1).Clear();
                }
            }

            for (int i = 0; i < count; i++)
            {
                weights[i] += TensorPrimitives.Dot<float>(seen[i], seen[count]);
                for (int j = i; j < count; j++)
                {
                    normal[i, j] += TensorPrimitives.Dot<float>(seen[i], seen[j]);
                }
            }
        });

        // Cells of one image are far from independent, so the ridge is worth a few whole images.
        for (int i = 0; i < count; i++)
        {
            normal[i, i] = (normal[i, i] * (1 + (12.0 / anomalies.Count))) + 1e-9;
        }

        if (!Cholesky.TryFactor(normal))
        {
            return new(new float[anomalies.Sea.Cells], anomalies);
        }

        Cholesky.Solve<double>(normal, weights);
        float[] forward = [.. weights.Select(weight => (float)weight)], backward = [.. forward.Select(weight => -weight)];
        Dense<float> errors = anomalies.Values.Clone();
        Dense<float> latest = Sweep(anomalies, leadDays, (image, predictors) => RowKernels.AddCombination<float>(errors[image], backward, predictors));
        float[] expected = new float[anomalies.Sea.Cells];
        RowKernels.AddCombination<float>(expected, forward, latest);
        return new(expected, anomalies with { Values = errors });
    }

    /// <summary>Visits each image with the predictors known one lead before it, and returns those known after the last.</summary>
    private static Dense<float> Sweep(SeaSeries anomalies, double leadDays, Action<int, Dense<float>> visit)
    {
        double stepDays = anomalies.StepDays, now = anomalies.Days[0] - leadDays;
        SeaBlur[] blurs = [.. BlurPixels.Select(pixels => new SeaBlur(anomalies.Sea, pixels))];
        var memory = new Dense<float>(BlurPixels.Length * MemorySteps.Length, anomalies.Sea.Cells);
        float[] blurred = new float[memory.Columns];
        int next = 0;
        for (int image = 0; image < anomalies.Count; image++)
        {
            RememberUntil(anomalies.Days[image] - leadDays);
            visit(image, memory);
        }

        RememberUntil(anomalies.Days[^1]);
        return memory;

        void RememberUntil(double day)
        {
            for (; next < anomalies.Count && anomalies.Days[next] < day + (stepDays / 2); next++)
            {
                FadeUntil(anomalies.Days[next]);
                for (int scale = 0, row = 0; scale < blurs.Length; scale++)
                {
                    blurs[scale].Mean(anomalies.Values[next], 0.05f, blurred);
                    for (int span = 0; span < MemorySteps.Length; span++, row++)
                    {
                        TensorPrimitives.Add(memory[row], blurred, memory[row]);
                    }
                }
            }

            FadeUntil(day);
        }

        void FadeUntil(double day)
        {
            for (int row = 0; row < memory.Rows && day > now; row++)
            {
                TensorPrimitives.Multiply(memory[row], (float)Math.Exp((now - day) / (stepDays * MemorySteps[row % MemorySteps.Length])), memory[row]);
            }

            now = Math.Max(now, day);
        }
    }
}
