using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>What the images before and after one say of its anomaly: a regression on their means over two spans, sharp and blurred.</summary>
internal sealed class NeighbouringImages
{
    private const int MostFitted = 40;
    private const double BlurPixels = 3;
    private const float WeightFloor = 0.15f;
    private static readonly double[] SpanSteps = [0.8, 6];

    private readonly SeaSeries _anomalies;
    private readonly double _stepDays;
    private readonly Dense<float> _values;
    private readonly Dense<float> _seen;
    private readonly float[] _weights;

    public NeighbouringImages(SeaSeries anomalies, Job job)
    {
        _anomalies = anomalies;
        _stepDays = anomalies.StepDays;
        _values = new(anomalies.Count, anomalies.Sea.Cells);
        _seen = new(anomalies.Count, anomalies.Sea.Cells);
        GapKernels.Split(anomalies.Values.Span, _values.Span, _seen.Span);
        int fitted = Math.Min(MostFitted, anomalies.Count);
        NormalEquations[] parts = job.Map("comparing neighbouring images", fitted, index =>
        {
            int image = (int)((long)index * anomalies.Count / fitted);
            return NormalEquations.Of(Predictors(image), anomalies.Values[image]);
        });
        _weights = NormalEquations.Sum(parts).Ridge(2.0 / fitted);
    }

    public float[] At(int image)
    {
        float[] guide = new float[_values.Columns];
        RowKernels.AddCombination<float>(guide, _weights, Predictors(image));
        return guide;
    }

    private Dense<float> Predictors(int image)
    {
        var predictors = new Dense<float>(2 * SpanSteps.Length, _values.Columns);
        var blur = new SeaBlur(_anomalies.Sea, BlurPixels);
        float[] totals = new float[_values.Columns],
            floored = new float[_values.Columns];
        for (int span = 0; span < SpanSteps.Length; span++)
        {
            int reach = 1 + (int)(3 * SpanSteps[span]),
                first = Math.Max(0, image - reach),
                count = Math.Min(_values.Rows, image + reach + 1) - first;
            double spanSteps = SpanSteps[span];
            float[] weights =
            [
                .. Enumerable
                    .Range(first, count)
                    .Select(other => other == image ? 0 : (float)Math.Exp(-Math.Max(0, Steps(other) - 1) / spanSteps)),
            ];
            Span<float> sharp = predictors[2 * span],
                blurred = predictors[(2 * span) + 1];
            Array.Clear(totals);
            RowKernels.AddCombination<float>(sharp, weights, _values.Window(first, 0, count, _values.Columns));
            RowKernels.AddCombination<float>(totals, weights, _seen.Window(first, 0, count, _values.Columns));
            sharp.CopyTo(blurred);
            Normalise(sharp);
            blur.Sum(blurred);
            blur.Sum(totals);
            Normalise(blurred);
        }

        return predictors;

        double Steps(int other) => Math.Abs(_anomalies.Days[other] - _anomalies.Days[image]) / _stepDays;

        void Normalise(Span<float> sums)
        {
            TensorPrimitives.Add(totals, WeightFloor, floored);
            TensorPrimitives.Divide(sums, floored, sums);
        }
    }
}
