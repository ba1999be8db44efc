using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// Predicts each cell's anomaly by one regression on earlier ones, taken at four scales and remembered over a few spans.
/// Large patterns may thus last longer than small ones, a cell may drift by itself, and some seasons may persist more.
/// </summary>
internal sealed class MemoryRegression
{
    // Cells of one image are far from independent, so the ridge is worth this many whole images.
    private const double RidgeImages = 12;
    private const double LongestSpanDays = 450;
    private const float WeightFloor = 0.2f;

    // A forecast that stands in for a future image is shrunk a little, so that a long run is sure to end at the seasonal cycle.
    private const float Damping = 0.95f;

    // The scale whose latest anomaly gets a weight that changes with the season.
    private const int SeasonalScale = 2;
    private static readonly double[] BlurPixels = [0, 1.5, 4, 16];

    private readonly AnomalyHistory _history;
    private readonly CancellationToken _cancel;
    private readonly int[] _strides;
    private readonly double[] _spanSteps;
    private readonly Dense<float>[] _scales;

    private MemoryRegression(AnomalyHistory history, Job job)
    {
        double longest = LongestSpanDays / history.Anomalies.Slice(..history.Training).StepDays;
        _history = history;
        _cancel = job.Cancel;
        _strides = history.Strides();
        _spanSteps = longest > 40 ? [0.6, 3, 15, longest] : [0.6, 3, 15];
        _scales = [.. BlurPixels.Select(_ => new Dense<float>(history.Count, history.Cells))];
        job.For("blurring images", history.Known, Blurs, (image, blurs) =>
            Decompose(history.Anomalies.Values[image], image, blurs)
        );
    }

    private int Memories => BlurPixels.Length * _spanSteps.Length;

    public static Dense<float> Predict(AnomalyHistory history, Job job) => new MemoryRegression(history, job).Predict();

    private Dense<float> Predict()
    {
        List<NormalEquations> images = [];
        Sweep(_history.Training, (image, predictors) =>
        {
            // The predictors are in units of the season's spread, and the error to be minimised is not.
            float[] target = new float[_history.Cells];
            TensorPrimitives.Divide(_history.Anomalies.Values[image], _history.Season[image], target);
            images.Add(NormalEquations.Of(predictors, target).Weighted(Math.Pow(_history.Season[image], 2)));
        });
        float[] weights = NormalEquations.Sum(images).Ridge(RidgeImages / _history.Training);

        var forecasts = new Dense<float>(_history.Count, _history.Cells);
        SeaBlur[] blurs = Blurs();
        float largest = LargestAnomaly();
        Sweep(_history.Count, (image, predictors) =>
        {
            RowKernels.AddCombination<float>(
                forecasts[image],
                [.. weights.Select(weight => weight * _history.Season[image])],
                predictors
            );
            if (image >= _history.Known)
            {
                // Weights that were fitted one step ahead can run away over many, so none passes what has been seen.
                TensorPrimitives.Clamp(forecasts[image], -largest, largest, forecasts[image]);
                Decompose([.. forecasts[image].ToArray().Select(value => Damping * value)], image, blurs);
            }
        });
        return forecasts;
    }

    private float LargestAnomaly()
    {
        float largest = 0;
        foreach (float anomaly in _history.Anomalies.Values.Span)
        {
            largest = float.MaxNumber(largest, Math.Abs(anomaly));
        }

        return largest;
    }

    private SeaBlur[] Blurs() => [.. BlurPixels.Skip(1).Select(pixels => new SeaBlur(_history.Anomalies.Sea, pixels))];

    private void Decompose(ReadOnlySpan<float> anomaly, int image, SeaBlur[] blurs)
    {
        Span<float> sharp = _scales[0][image];
        TensorPrimitives.Divide(anomaly, _history.Season[image], sharp);
        for (int scale = 1; scale < _scales.Length; scale++)
        {
            blurs[scale - 1].Mean(sharp, WeightFloor, _scales[scale][image]);
        }

        GapKernels.Split(sharp, sharp, new float[sharp.Length]);
    }

    /// <summary>Visits each of the first images with the predictors that were known before it.</summary>
    private void Sweep(int images, Action<int, Dense<float>> visit)
    {
        var predictors = new Dense<float>(Memories + 2, _history.Cells);
        for (int image = 0; image < images; image++)
        {
            _cancel.ThrowIfCancellationRequested();
            for (int row = 0; row < Memories && image > 0; row++)
            {
                (int scale, int span) = Math.DivRem(row, _spanSteps.Length);
                float kept = (float)Math.Exp(-1 / _spanSteps[span]);
                TensorPrimitives.MultiplyAdd(predictors[row], kept, _scales[scale][image - 1], predictors[row]);
                if (_strides[image] > 1)
                {
                    TensorPrimitives.Multiply(predictors[row], Faded(kept, _strides[image] - 1), predictors[row]);
                }
            }

            (double sin, double cos) = double.SinCosPi(2 * _history.Anomalies.Days[image] / SeaSeries.DaysPerYear);
            TensorPrimitives.Multiply(predictors[SeasonalScale * _spanSteps.Length], (float)cos, predictors[Memories]);
            TensorPrimitives.Multiply(
                predictors[SeasonalScale * _spanSteps.Length],
                (float)sin,
                predictors[Memories + 1]
            );
            visit(image, predictors);
        }
    }

    /// <summary>What is left after some missing dates. It stops short of the denormal numbers, on which arithmetic is slow.</summary>
    private static float Faded(float kept, int steps) => Math.Max(1e-9f, MathF.Pow(kept, steps));
}
