using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>Operations on small covariance matrices. Only the upper triangle of an argument is read.</summary>
internal static class Symmetric
{
    public static Dense<double> Diagonal(int size, double value)
    {
        var matrix = new Dense<double>(size, size);
        for (int i = 0; i < size; i++)
        {
            matrix[i, i] = value;
        }

        return matrix;
    }

    /// <summary>inv(U') B, where U'U is the matrix. Its product with its own transpose is B' inv(matrix) B.</summary>
    public static Dense<double> Whiten(Dense<double> matrix, Dense<double> right, out double logDeterminant)
    {
        int size = matrix.Rows;
        var both = new Dense<double>(size, size + right.Columns);
        Dense<double> whitened = both.Window(0, size, size, right.Columns);
        matrix.CopyTo(both);
        right.CopyTo(whitened);
        if (!Cholesky.TryFactor(both))
        {
            throw new JobException(
                "a covariance is not positive definite, so the fit cannot go on. Look for absurd values in the input."
            );
        }

        logDeterminant = Cholesky.LogDeterminant(both);
        return whitened;
    }

    public static Dense<double> Inverse(Dense<double> matrix, out double logDeterminant)
    {
        Dense<double> half = Whiten(matrix, Diagonal(matrix.Rows, 1), out logDeterminant);
        return MatrixProduct.Of(half, half, Transpose.Left);
    }
}
