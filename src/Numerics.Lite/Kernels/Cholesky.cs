using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace ChlEdge.Numerics.Kernels;

/// <summary>A = U'U with U upper triangular, so that all the work runs along rows.</summary>
[SkipLocalsInit]
internal static class Cholesky
{
    // Rows finished together: a multiple of the product's tile height.
    private const int Band = 24;

    /// <summary>
    /// Replaces the upper triangle with U, and leaves scratch below the diagonal. Columns to the right of the
    /// square are carried along, so [A B] becomes [U inv(U')B].
    /// </summary>
    /// <returns>False if the matrix is not positive definite.</returns>
    public static bool TryFactor<T>(Dense<T> matrix)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<T> weights = stackalloc T[Band];
        for (int top = 0; top < matrix.Rows; top += Band)
        {
            int height = Math.Min(Band, matrix.Rows - top),
                width = matrix.Columns - top;
            Dense<T> band = matrix.Window(top, top, height, width);
            MatrixProduct.Add(
                band,
                -T.One,
                matrix.Window(0, top, top, height),
                matrix.Window(0, top, top, width),
                Transpose.Left
            );
            for (int i = 0; i < height; i++)
            {
                for (int k = 0; k < i; k++)
                {
                    weights[k] = -band[k, i];
                }

                // Whole rows of the band keep the vectors full; what lands left of the diagonal is never read.
                Span<T> row = band[i];
                RowKernels.AddCombination(row, weights[..i], band.Window(0, 0, i, width));
                if (!(row[i] > T.Zero) || !T.IsFinite(row[i]))
                {
                    return false;
                }

                TensorPrimitives.Multiply(row, T.One / T.Sqrt(row[i]), row);
            }
        }

        return true;
    }

    /// <summary>Replaces b with inv(U')b, whose squared length is b' inv(A) b.</summary>
    public static void Whiten<T>(Dense<T> factor, Span<T> b)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int i = 0; i < b.Length; i++)
        {
            b[i] /= factor[i, i];
            TensorPrimitives.MultiplyAdd(factor[i][(i + 1)..b.Length], -b[i], b[(i + 1)..], b[(i + 1)..]);
        }
    }

    /// <summary>Replaces b with inv(A)b.</summary>
    public static void Solve<T>(Dense<T> factor, Span<T> b)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Whiten(factor, b);
        for (int i = b.Length - 1; i >= 0; i--)
        {
            b[i] = (b[i] - TensorPrimitives.Dot<T>(factor[i][(i + 1)..b.Length], b[(i + 1)..])) / factor[i, i];
        }
    }

    public static double LogDeterminant<T>(Dense<T> factor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double sum = 0;
        for (int i = 0; i < factor.Rows; i++)
        {
            sum += Math.Log(double.CreateTruncating(factor[i, i]));
        }

        return 2 * sum;
    }
}
