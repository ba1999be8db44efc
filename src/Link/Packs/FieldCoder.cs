using System.Numerics;
using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Link.Packs;

/// <summary>
/// Packs smooth fields as quantised wavelet coefficients. Each is coded with odds learnt from those whose neighbours
/// and parent were about as large, and the fields of one section learn from each other.
/// </summary>
internal sealed class FieldCoder(Sea sea, IBitCoder coder)
{
    private const int Contexts = 12;
    private const int LongestMagnitude = 28;

    // Rounding towards zero a little saves more in bits than it costs in error.
    private const float RoundUpFrom = 0.6f;

    private readonly int _rows = sea.Grid.Rows;
    private readonly int _columns = sea.Grid.Columns;
    private readonly Odds[] _odds = new Odds[2 * Contexts * (LongestMagnitude + 1)];
    private readonly int[] _levels = new int[sea.Grid.Pixels];
    private readonly float[] _image = new float[sea.Grid.Pixels];

    /// <summary>Codes a field, and returns it as the reader will get it.</summary>
    public float[] Write(ReadOnlySpan<float> field, float step, int passes = 24)
    {
        // Land may hold anything, so each pass lets it settle to what costs least: what the quantised transform puts
        // there.
        _image.AsSpan().Fill(TensorPrimitives.Average(field));
        float coarse = Math.Max(step, TensorPrimitives.Max(field) - TensorPrimitives.Min(field));
        for (int pass = 0; pass <= passes; pass++)
        {
            for (int cell = 0; cell < field.Length; cell++)
            {
                _image[sea.PixelOf(cell)] = field[cell];
            }

            Wavelet.Forward(_image, _rows, _columns);
            float passStep = step * MathF.Pow(coarse / step, Math.Max(0, 1 - (1.2f * pass / passes)));
            for (int i = 0; i < _image.Length; i++)
            {
                _levels[i] =
                    Math.Sign(_image[i])
                    * (int)Math.Min((Math.Abs(_image[i]) / passStep) + 1 - RoundUpFrom, 1 << (LongestMagnitude - 1));
            }

            Rebuild(passStep);
        }

        CodeLevels();
        return sea.ToField(_image);
    }

    public float[] Read(float step)
    {
        CodeLevels();
        Rebuild(step);
        return sea.ToField(_image);
    }

    private void Rebuild(float step)
    {
        for (int i = 0; i < _image.Length; i++)
        {
            _image[i] = _levels[i] * step;
        }

        Wavelet.Inverse(_image, _rows, _columns);
    }

    private void CodeLevels()
    {
        _levels[0] = Code(_levels[0], (2 * Contexts) - 1);
        for (int spacing = Wavelet.CoarsestSpacing(_rows, _columns); spacing >= 1; spacing /= 2)
        {
            for (int band = 1; band <= 3; band++)
            {
                int down = band / 2 * spacing,
                    across = band % 2 * spacing,
                    apart = 2 * spacing;
                for (int row = down; row < _rows; row += apart)
                {
                    for (int column = across; column < _columns; column += apart)
                    {
                        int near =
                            (2 * (Size(row, column - apart) + Size(row - apart, column)))
                            + Size(row - apart, column - apart)
                            + Size(row - apart, column + apart);
                        int parent = Size((row & -(2 * apart)) + (2 * down), (column & -(2 * apart)) + (2 * across));
                        int sibling = band > 1 ? Size(row - down, column - across + spacing) : 0;
                        int activity = near + parent + sibling;
                        int context = Math.Min(
                            Contexts - 1,
                            activity < 4 ? activity : 2 + BitOperations.Log2((uint)activity)
                        );
                        ref int level = ref _levels[(row * _columns) + column];
                        level = Code(level, context + (spacing > 2 ? Contexts : 0));
                    }
                }
            }
        }
    }

    private int Size(int row, int column) =>
        (uint)row < _rows && (uint)column < _columns
            ? Math.Min(Math.Abs(_levels[(row * _columns) + column]), 1 << 12)
            : 0;

    /// <summary>
    /// The magnitude's length in unary, with learnt odds; then its lower bits and its sign, at even odds.
    /// </summary>
    private int Code(int level, int context)
    {
        int size = Math.Abs(level),
            length = 0;
        while (
            length < LongestMagnitude
            && coder.Code(ref _odds[(context * (LongestMagnitude + 1)) + length], size >> length != 0)
        )
        {
            length++;
        }

        int magnitude = Math.Min(length, 1);
        for (int bit = length - 2; bit >= 0; bit--)
        {
            magnitude = (2 * magnitude) + (Even(((size >> bit) & 1) != 0) ? 1 : 0);
        }

        return magnitude != 0 && Even(level < 0) ? -magnitude : magnitude;
    }

    private bool Even(bool bit)
    {
        Odds fresh = default;
        return coder.Code(ref fresh, bit);
    }
}
