using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>A Gaussian blur of fields over the sea, to which land and gaps add nothing. One instance serves one thread.</summary>
internal sealed class SeaBlur
{
    // A wide blur changes little from row to row, so it is worked out on this many rows in each standard deviation.
    private const double RowsPerSigma = 3;

    private readonly int _stride;
    private readonly float[] _down;
    private readonly float[] _across;
    private readonly Run[] _runs;
    private readonly (int First, int Count)[] _wanted;
    private readonly Dense<float> _image;
    private readonly Dense<float> _half;
    private readonly Dense<float> _blurred;
    private readonly float[] _weights;

    /// <param name="sea">The cells.</param>
    /// <param name="sigmaPixels">The Gaussian's standard deviation.</param>
    public SeaBlur(Sea sea, double sigmaPixels)
    {
        int rows = sea.Grid.Rows;
        int columns = CellSystems.Padded(sea.Grid.Columns);
        _down = Taps(sigmaPixels, rows);
        _across = Taps(sigmaPixels, sea.Grid.Columns);
        _stride = Math.Max(1, (int)(Math.Min(sigmaPixels, rows / 4.0) / RowsPerSigma));
        _runs = Runs(sea);
        _weights = new float[sea.Cells];
        _image = new(rows, columns);
        _half = new(1, columns + _across.Length);
        _blurred = new(((rows + _stride - 2) / _stride) + 1, columns);

        // Only the columns between the coasts are worked out, in whole vectors.
        _wanted = new (int, int)[_blurred.Rows];
        foreach (Run run in _runs)
        {
            for (int line = run.Row / _stride; line <= (run.Row + _stride - 1) / _stride; line++)
            {
                (int first, int count) = _wanted[line];
                _wanted[line] =
                    count == 0
                        ? Covering(run.Column, run.Column + run.Length)
                        : Covering(Math.Min(first, run.Column), Math.Max(first + count, run.Column + run.Length));
            }
        }
    }

    /// <summary>Replaces each cell by the weighted sum of those around it. In open water the weights add up to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(Span<float> field)
    {
        foreach (Run run in _runs)
        {
            field.Slice(run.Cell, run.Length).CopyTo(_image[run.Row][run.Column..]);
        }

        for (int line = 0; line < _wanted.Length; line++)
        {
            BlurLine(line);
        }

        foreach (Run run in _runs)
        {
            (int line, int beyond) = Math.DivRem(run.Row, _stride);
            Span<float> below = _blurred[line].Slice(run.Column, run.Length),
                target = field.Slice(run.Cell, run.Length);
            if (beyond == 0)
            {
                below.CopyTo(target);
            }
            else
            {
                TensorPrimitives.Lerp(
                    below,
                    _blurred[line + 1].Slice(run.Column, run.Length),
                    (float)beyond / _stride,
                    target
                );
            }
        }
    }

    /// <summary>The local mean of the values that are not NaN. It fades to zero where their weight is small beside the floor.</summary>
    public void Mean(ReadOnlySpan<float> field, float floor, Span<float> result)
    {
        GapKernels.Split(field, result, _weights);
        Sum(result);
        Sum(_weights);
        TensorPrimitives.Add(_weights, floor, _weights);
        TensorPrimitives.Divide(result, _weights, result);
    }

    private static (int First, int Count) Covering(int first, int end)
    {
        first -= first % CellSystems.Padded(1);
        return (first, CellSystems.Padded(end) - first);
    }

    private static Run[] Runs(Sea sea)
    {
        List<Run> runs = [];
        for (int cell = 0, length; cell < sea.Cells; cell += length)
        {
            (int row, int column) = Math.DivRem(sea.PixelOf(cell), sea.Grid.Columns);
            length = 1;
            while (column + length < sea.Grid.Columns && sea.CellOf(sea.PixelOf(cell) + length) >= 0)
            {
                length++;
            }

            runs.Add(new(cell, row, column, length));
        }

        return [.. runs];
    }

    private static float[] Taps(double sigma, int length)
    {
        int reach = (int)Math.Min(Math.Ceiling(3 * sigma), length - 1);
        float[] taps =
        [
            .. Enumerable
                .Range(-reach, (2 * reach) + 1)
                .Select(offset => (float)Math.Exp(-offset * offset / (2 * sigma * sigma))),
        ];
        TensorPrimitives.Divide(taps, TensorPrimitives.Sum(taps), taps);
        return taps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BlurLine(int line)
    {
        (int first, int count) = _wanted[line];
        if (count == 0)
        {
            return;
        }

        int row = line * _stride,
            reach = _down.Length / 2,
            side = _across.Length / 2;
        int top = Math.Max(0, row - reach),
            height = Math.Min(_image.Rows, row + reach + 1) - top;
        (int left, int width) = Covering(Math.Max(0, first - side), Math.Min(_image.Columns, first + count + side));
        Span<float> middle = _half[0].Slice(side + left, width),
            blurred = _blurred[line].Slice(first, count);
        middle.Clear();
        RowKernels.AddCombination(
            middle,
            _down.AsSpan(top - row + reach, height),
            _image.Window(top, left, height, width)
        );
        blurred.Clear();
        RowKernels.AddCombination(
            blurred,
            _across,
            _half.Window(0, first, 1, _half.Columns - first).Shifts(_across.Length, count)
        );
    }

    /// <summary>Cells that lie side by side in a row.</summary>
    private readonly record struct Run(int Cell, int Row, int Column, int Length);
}
