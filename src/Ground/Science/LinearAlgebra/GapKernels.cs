using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>SIMD kernels for fields in which NaN marks a gap.</summary>
internal static class GapKernels
{
    private static int Lanes => Vector<float>.Count;

    /// <summary>The field with zero in its gaps, and a mask that is 1 elsewhere. Sums over what was seen then become plain products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Split(ReadOnlySpan<float> field, Span<float> values, Span<float> seen)
    {
        int i = 0;
        for (; i + Lanes <= field.Length; i += Lanes)
        {
            Vector<float> value = new(field[i..]),
                gap = Vector.IsNaN(value);
            Vector.AndNot(value, gap).CopyTo(values[i..]);
            Vector.AndNot(Vector<float>.One, gap).CopyTo(seen[i..]);
        }

        for (; i < field.Length; i++)
        {
            (values[i], seen[i]) = float.IsNaN(field[i]) ? (0, 0) : (field[i], 1);
        }
    }

    /// <summary>The field where it has values, and the estimate in its gaps. The result may be either of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Patch(ReadOnlySpan<float> field, ReadOnlySpan<float> estimate, Span<float> result)
    {
        int i = 0;
        for (; i + Lanes <= field.Length; i += Lanes)
        {
            var value = new Vector<float>(field[i..]);
            Vector.ConditionalSelect(Vector.IsNaN(value), new Vector<float>(estimate[i..]), value).CopyTo(result[i..]);
        }

        for (; i < field.Length; i++)
        {
            result[i] = float.IsNaN(field[i]) ? estimate[i] : field[i];
        }
    }

    /// <summary>The number of values that are not NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Seen(ReadOnlySpan<float> field)
    {
        int i = 0;
        Vector<int> gaps = Vector<int>.Zero;
        for (; i + Lanes <= field.Length; i += Lanes)
        {
            gaps -= Vector.AsVectorInt32(Vector.IsNaN(new Vector<float>(field[i..])));
        }

        return field.Length - Vector.Sum(gaps) - field[i..].Count(float.NaN);
    }

    /// <summary>The sum of squares of the values that are not NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfSquares(ReadOnlySpan<float> field)
    {
        int i = 0;
        Vector<float> sums = Vector<float>.Zero;
        for (; i + Lanes <= field.Length; i += Lanes)
        {
            var value = new Vector<float>(field[i..]);
            sums += Vector.AndNot(value * value, Vector.IsNaN(value));
        }

        double sum = Vector.Sum(sums);
        foreach (float value in field[i..])
        {
            sum += float.IsNaN(value) ? 0 : value * value;
        }

        return sum;
    }
}
