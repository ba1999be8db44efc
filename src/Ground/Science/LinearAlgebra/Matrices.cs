using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>Ways to make and rearrange dense matrices, which the board has no use for.</summary>
internal static class Matrices
{
    public static Dense<double> Identity(int size) => Diagonal(size, 1);

    public static Dense<double> Diagonal(int size, double value)
    {
        var matrix = new Dense<double>(size, size);
        matrix.AddToDiagonal(value);
        return matrix;
    }

    public static void AddToDiagonal(this Dense<double> matrix, double value)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            matrix[i, i] += value;
        }
    }

    public static double Trace(this Dense<double> matrix) => Enumerable.Range(0, matrix.Rows).Sum(i => matrix[i, i]);

    /// <summary>A copy of some rows, and of some or all of their columns.</summary>
    public static Dense<T> Pick<T>(this Dense<T> matrix, ReadOnlySpan<int> rows, int[]? columns = null)
        where T : unmanaged
    {
        var picked = new Dense<T>(rows.Length, columns?.Length ?? matrix.Columns);
        for (int i = 0; i < rows.Length; i++)
        {
            Span<T> source = matrix[rows[i]],
                target = picked[i];
            for (int j = 0; j < target.Length; j++)
            {
                target[j] = source[columns?[j] ?? j];
            }
        }

        return picked;
    }

    public static Dense<T> Transposed<T>(this Dense<T> matrix)
        where T : unmanaged
    {
        var transposed = new Dense<T>(matrix.Columns, matrix.Rows);
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                transposed[j, i] = matrix[i, j];
            }
        }

        return transposed;
    }

    public static Dense<double> Scaled(this Dense<double> matrix, double factor)
    {
        Dense<double> scaled = matrix.Clone();
        TensorPrimitives.Multiply(scaled.Span, factor, scaled.Span);
        return scaled;
    }

    /// <summary>The eigenvalues, rising, and the eigenvectors of a symmetric matrix, of which the upper triangle is read.</summary>
    public static Evd<double> Eigen(this Dense<float> symmetric) =>
        Matrix<double>
            .Build.Dense(symmetric.Rows, symmetric.Rows, (i, j) => symmetric[Math.Min(i, j), Math.Max(i, j)])
            .Evd(Symmetricity.Symmetric);

    public static double[] Times(this Dense<double> matrix, double[] vector) =>
        [.. Enumerable.Range(0, matrix.Rows).Select(row => TensorPrimitives.Dot<double>(matrix[row], vector))];
}
