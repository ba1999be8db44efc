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
    /// <returns>Null if the matrix is not positive definite. Discarding the result does not compile (CA1806).</returns>
    public static CholeskyFactor<T>? TryFactor<T>(Dense<T> matrix)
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
                    return null;
                }

                TensorPrimitives.Multiply(row, T.One / T.Sqrt(row[i]), row);
            }
        }

        return new(matrix);
    }
}
