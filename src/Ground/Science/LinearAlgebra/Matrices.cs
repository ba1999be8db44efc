using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>Ways to make and rearrange dense matrices, which the board has no use for.</summary>
internal static class Matrices
{
    public static Dense<double> Identity(int size)
    {
        var identity = new Dense<double>(size, size);
        identity.AddToDiagonal(1);
        return identity;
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
    public static Dense<double> Pick(this Dense<double> matrix, ReadOnlySpan<int> rows, int[]? columns = null)
    {
        var picked = new Dense<double>(rows.Length, columns?.Length ?? matrix.Columns);
        for (int i = 0; i < rows.Length; i++)
        {
            Span<double> source = matrix[rows[i]],
                target = picked[i];
            for (int j = 0; j < target.Length; j++)
            {
                target[j] = source[columns?[j] ?? j];
            }
        }

        return picked;
    }

    public static Dense<double> Transposed(this Dense<double> matrix)
    {
        var transposed = new Dense<double>(matrix.Columns, matrix.Rows);
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                transposed[j, i] = matrix[i, j];
            }
        }

        return transposed;
    }

    public static double[] Times(this Dense<double> matrix, double[] vector) =>
        [.. Enumerable.Range(0, matrix.Rows).Select(row => TensorPrimitives.Dot<double>(matrix[row], vector))];
}
