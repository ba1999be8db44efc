using System.Numerics;
using System.Runtime.CompilerServices;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>
/// A small symmetric system for each cell, worked on with a cell in each SIMD lane. A column belongs to a cell, and the
/// rows of the matrices hold their upper triangles, row after row.
/// </summary>
internal static class CellSystems
{
    /// <summary>The number of columns that holds some cells in whole vectors.</summary>
    public static int Padded(int cells) =>
        (cells + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>Replaces each b by the x of (A + diag(ridge)) x = b, by Gaussian elimination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Dense<float> matrices, ReadOnlySpan<float> ridge, Dense<float> b)
    {
        int size = b.Rows;
        Span<Vector<float>> a = stackalloc Vector<float>[size * size],
            x = stackalloc Vector<float>[size];
        for (int cell = 0; cell < b.Columns; cell += Vector<float>.Count)
        {
            for (int i = 0, pair = 0; i < size; i++)
            {
                x[i] = Vector.LoadUnsafe(ref b[i, cell]);
                for (int j = i; j < size; j++)
                {
                    a[(i * size) + j] = Vector.LoadUnsafe(ref matrices[pair++, cell]);
                }
            }

            for (int i = 0; i < size; i++)
            {
                // Only rounding can take a pivot below its ridge.
                Span<Vector<float>> row = a.Slice(i * size, size);
                row[i] =
                    Vector<float>.One / (Vector.MaxNative(row[i], Vector<float>.Zero) + new Vector<float>(ridge[i]));
                for (int j = i + 1; j < size; j++)
                {
                    Vector<float> factor = row[j] * row[i];
                    x[j] -= factor * x[i];
                    for (int k = j; k < size; k++)
                    {
                        a[(j * size) + k] -= factor * row[k];
                    }
                }
            }

            for (int i = size - 1; i >= 0; i--)
            {
                for (int j = i + 1; j < size; j++)
                {
                    x[i] -= a[(i * size) + j] * x[j];
                }

                x[i] *= a[(i * size) + i];
                x[i].StoreUnsafe(ref b[i, cell]);
            }
        }
    }

    /// <summary>b -= A x in each cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractProduct(Dense<float> b, Dense<float> matrices, Dense<float> x)
    {
        for (int i = 0, pair = 0; i < b.Rows; i++)
        {
            for (int j = i; j < b.Rows; j++, pair++)
            {
                Subtract(b[i], matrices[pair], x[j]);
                if (j != i)
                {
                    Subtract(b[j], matrices[pair], x[i]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(Span<float> target, ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        for (int cell = 0; cell < target.Length; cell += Vector<float>.Count)
        {
            (
                new Vector<float>(target[cell..]) - (new Vector<float>(left[cell..]) * new Vector<float>(right[cell..]))
            ).CopyTo(target[cell..]);
        }
    }
}
