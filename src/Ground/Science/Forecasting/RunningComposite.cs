using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>The sum of what each cell has shown, and how often it has shown it, with older images fading.</summary>
/// <param name="cells">The size of the sea.</param>
/// <param name="spanSteps">The age at which an image has lost a factor e of its say.</param>
internal sealed class RunningComposite(int cells, double spanSteps)
{
    // Short of the denormal numbers, on which arithmetic is slow.
    private const float LeastKept = 1e-6f;

    private readonly float[] _sums = new float[cells];
    private readonly float[] _weights = new float[cells];

    /// <summary>Over the whole sea, or zero before anything is seen.</summary>
    public float Mean => TensorPrimitives.Sum<float>(_sums) / Math.Max(1e-20f, TensorPrimitives.Sum<float>(_weights));

    public void Age(int steps)
    {
        float kept = Math.Max(LeastKept, (float)Math.Exp(-steps / spanSteps));
        for (int cell = 0; cell < cells; cell++)
        {
            float share = _weights[cell] < LeastKept ? 0 : kept;
            _sums[cell] *= share;
            _weights[cell] *= share;
        }
    }

    /// <summary>Takes in an image, with its gaps.</summary>
    public void Add(ReadOnlySpan<float> image)
    {
        float[] values = new float[cells];
        float[] seen = new float[cells];
        GapKernels.Split(image, values, seen);
        TensorPrimitives.Add(_sums, values, _sums);
        TensorPrimitives.Add(_weights, seen, _weights);
    }

    /// <summary>The mean departure from a field around each cell. It fades to zero where little has been seen.</summary>
    /// <param name="field">What it is a departure from.</param>
    /// <param name="around">The cells that count, or null for each cell alone.</param>
    /// <param name="floor">How many images' worth of weight a departure of zero is given.</param>
    /// <param name="result">A value for each cell.</param>
    public void Departure(ReadOnlySpan<float> field, Neighbourhood? around, float floor, Span<float> result)
    {
        float[] weights = [.. _weights];
        TensorPrimitives.Multiply(weights, field, result);
        TensorPrimitives.Subtract(_sums, result, result);
        around?.Average(result);
        around?.Average(weights);
        TensorPrimitives.Add(weights, floor, weights);
        TensorPrimitives.Divide(result, weights, result);
    }
}
