using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>Operations on matrices that theory says are positive definite. Only the upper triangle is read.</summary>
internal static class PositiveDefinite
{
    // Shares of the mean diagonal. The last is about what rounding costs a long sum of products of floats.
    private static readonly double[] Jitters = [1e-12, 1e-8, 1e-4];

    /// <summary>
    /// Factors in place, as <see cref="Cholesky.TryFactor"/> does. A matrix that rounding has spoilt is repaired by the
    /// least jitter on its diagonal that serves.
    /// </summary>
    /// <exception cref="JobException">The matrix is further from positive definite than rounding can explain.</exception>
    public static CholeskyFactor<double> Factor(Dense<double> matrix)
    {
        Dense<double> given = matrix.Clone();
        CholeskyFactor<double>? factor = Cholesky.TryFactor(matrix);
        for (int i = 0; factor is null && i < Jitters.Length; i++)
        {
            given.CopyTo(matrix);
            matrix.AddToDiagonal(Jitters[i] * Math.Max(1e-30, given.Trace() / given.Rows));
            factor = Cholesky.TryFactor(matrix);
        }

        return factor
            ?? throw new JobException(
                "a covariance is not positive definite, so the fit cannot go on. Look for absurd values in the input."
            );
    }

    /// <summary>inv(U') B, where U'U is the matrix. Its product with its own transpose is B' inv(matrix) B.</summary>
    public static Dense<double> Whiten(Dense<double> matrix, Dense<double> right, out double logDeterminant)
    {
        int size = matrix.Rows;
        var both = new Dense<double>(size, size + right.Columns);
        Dense<double> whitened = both.Window(0, size, size, right.Columns);
        matrix.CopyTo(both);
        right.CopyTo(whitened);
        logDeterminant = Factor(both).LogDeterminant();
        return whitened;
    }

    public static Dense<double> Inverse(Dense<double> matrix, out double logDeterminant)
    {
        Dense<double> half = Whiten(matrix, Matrices.Identity(matrix.Rows), out logDeterminant);
        return MatrixProduct.Of(half, half, Transpose.Left);
    }
}
