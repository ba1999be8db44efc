using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>Removes the leading unknowns of a symmetric matrix by giving them the values of least energy: x_inner = -W x_outer.</summary>
internal static class SchurElimination
{
    private const int Band = 24;

    /// <summary>The block of the unknowns that remain.</summary>
    public static Dense<double> Outer(Dense<double> matrix, int inner) =>
        matrix.Window(inner, inner, matrix.Rows - inner, matrix.Rows - inner);

    /// <summary>Leaves the Schur complement in the outer block, and returns W.</summary>
    public static Dense<double> Reduce(Dense<double> energy, int inner)
    {
        Dense<double> coupling = energy.Window(0, inner, inner, energy.Rows - inner);
        if (Cholesky.TryFactor(energy.Window(0, 0, inner, energy.Rows)) is null)
        {
            throw new JobException(
                "Laplace's equation has no stable solution on this grid. Try a smaller --box or another --km-per-day."
            );
        }

        MatrixProduct.Add(Outer(energy, inner), -1, coupling, coupling, Transpose.Left);
        BackSubstitute(energy.Corner(inner), coupling);
        return coupling.Clone();
    }

    /// <summary>Makes the same substitution in another quadratic form, and leaves the result in its outer block.</summary>
    public static void Carry(Dense<double> form, Dense<double> weights)
    {
        int inner = weights.Rows;
        int outer = weights.Columns;
        Dense<double> coupling = form.Window(0, inner, inner, outer);
        MatrixProduct.Add(Outer(form, inner), -1, coupling, weights, Transpose.Left);
        MatrixProduct.Add(coupling, -1, form.Corner(inner), weights);
        MatrixProduct.Add(Outer(form, inner), -1, weights, coupling, Transpose.Left);
    }

    /// <summary>Replaces B with inv(U)B, for an upper triangular U.</summary>
    public static void BackSubstitute(Dense<double> upper, Dense<double> right)
    {
        for (int end = upper.Rows; end > 0; end -= Band)
        {
            int top = Math.Max(0, end - Band),
                done = upper.Rows - end;
            MatrixProduct.Add(
                right.Window(top, 0, end - top, right.Columns),
                -1,
                upper.Window(top, end, end - top, done),
                right.Window(end, 0, done, right.Columns)
            );
            for (int i = end - 1; i >= top; i--)
            {
                TensorPrimitives.Negate(right[i], right[i]);
                RowKernels.AddCombination(
                    right[i],
                    upper[i][(i + 1)..end],
                    right.Window(i + 1, 0, end - i - 1, right.Columns)
                );
                TensorPrimitives.Multiply(right[i], -1 / upper[i, i], right[i]);
            }
        }
    }
}
