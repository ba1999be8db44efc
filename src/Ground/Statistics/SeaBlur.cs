using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Statistics;

/// <summary>A Gaussian blur of fields over the sea, to which land and gaps add nothing. One instance serves one thread.</summary>
internal sealed class SeaBlur
{
    private readonly Sea _sea;
    private readonly float[] _down;
    private readonly float[] _across;
    private readonly Dense<float> _image;
    private readonly Dense<float> _half;
    private readonly float[] _weights;

    /// <param name="sea">The cells.</param>
    /// <param name="sigmaPixels">The Gaussian's standard deviation.</param>
    public SeaBlur(Sea sea, double sigmaPixels)
    {
        _sea = sea;
        (_down, _across) = (Taps(sigmaPixels, sea.Grid.Rows), Taps(sigmaPixels, sea.Grid.Columns));
        _image = new(sea.Grid.Rows, sea.Grid.Columns);
        _half = new(1, sea.Grid.Columns + _across.Length);
        _weights = new float[sea.Cells];
    }

    /// <summary>Replaces each cell by the weighted sum of those around it. In open water the weights add up to 1.</summary>
    public void Sum(Span<float> field)
    {
        _image.Clear();
        Span<float> image = _image.Span, blurred = new float[_image.Columns];
        for (int cell = 0; cell < field.Length; cell++)
        {
            image[_sea.PixelOf(cell)] = field[cell];
        }

        int reach = _down.Length / 2, columns = _image.Columns;
        Span<float> middle = _half[0].Slice(_across.Length / 2, columns);
        for (int row = 0, cell = 0; row < _image.Rows; row++)
        {
            int top = Math.Max(0, row - reach), count = Math.Min(_image.Rows, row + reach + 1) - top;
            middle.Clear();
            RowKernels.AddCombination(middle, _down.AsSpan(top - row + reach, count), _image.Window(top, 0, count, columns));
            blurred.Clear();
            RowKernels.AddCombination(blurred, _across, _half.Shifts(_across.Length, columns));
            for (; cell < field.Length && _sea.PixelOf(cell) < (row + 1) * columns; cell++)
            {
                field[cell] = blurred[_sea.PixelOf(cell) - (row * columns)];
            }
        }
    }

    /// <summary>The local mean of the values that are not NaN. It fades to zero where their weight is small beside the floor.</summary>
    public void Mean(ReadOnlySpan<float> field, float floor, Span<float> result)
    {
        for (int cell = 0; cell < field.Length; cell++)
        {
            (_weights[cell], result[cell]) = float.IsNaN(field[cell]) ? (0, 0) : (1, field[cell]);
        }

        Sum(result);
        Sum(_weights);
        TensorPrimitives.Add(_weights, floor, _weights);
        TensorPrimitives.Divide(result, _weights, result);
    }

    private static float[] Taps(double sigma, int length)
    {
        int reach = (int)Math.Min(Math.Ceiling(3 * sigma), length - 1);
        float[] taps = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(offset => (float)Math.Exp(-offset * offset / (2 * sigma * sigma)))];
        TensorPrimitives.Divide(taps, TensorPrimitives.Sum(taps), taps);
        return taps;
    }
}
