using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regression;

/// <summary>The sums of products that a regression of fields on other fields needs.</summary>
/// <param name="Products">A row and a column for each predictor, and then for the target.</param>
internal sealed record NormalEquations(Dense<double> Products)
{
    private const int BlockCells = 1024;

    public int Predictors => Products.Rows - 1;

    /// <summary>Over the cells where the target is not NaN.</summary>
    public static NormalEquations Of(Dense<float> predictors, ReadOnlySpan<float> target)
    {
        int count = predictors.Rows;
        var products = new Dense<double>(count + 1, count + 1);
        var buffer = new Dense<float>(count + 2, Math.Min(BlockCells, target.Length));
        for (int cell = 0; cell < target.Length; cell += BlockCells)
        {
            int width = Math.Min(BlockCells, target.Length - cell);
            Dense<float> block = buffer.Window(0, 0, count + 1, width);
            Span<float> seen = buffer[count + 1][..width];
            GapKernels.Split(target.Slice(cell, width), block[count], seen);
            for (int row = 0; row < count; row++)
            {
                TensorPrimitives.Multiply(predictors[row].Slice(cell, width), seen, block[row]);
            }

            Dense<float> sums = MatrixProduct.Of(block, block, Transpose.Right);
            for (int i = 0; i < sums.Span.Length; i++)
            {
                products.Span[i] += sums.Span[i];
            }
        }

        return new(products);
    }

    public static NormalEquations Sum(IReadOnlyList<NormalEquations> parts)
    {
        Dense<double> total = parts[0].Products.Clone();
        foreach (NormalEquations part in parts.Skip(1))
        {
            TensorPrimitives.Add(total.Span, part.Products.Span, total.Span);
        }

        return new(total);
    }

    public NormalEquations Weighted(double weight)
    {
        Dense<double> weighted = Products.Clone();
        TensorPrimitives.Multiply(weighted.Span, weight, weighted.Span);
        return new(weighted);
    }

    /// <summary>The weights, with each predictor's sum of squares raised by a share. One that is always zero gets none.</summary>
    public float[] Ridge(double share)
    {
        Dense<double> system = Products.Corner(Predictors).Clone();
        double[] weights = Products[Predictors][..Predictors].ToArray();
        for (int i = 0; i < Predictors; i++)
        {
            system[i, i] = (system[i, i] * (1 + share)) + 1e-30;
        }

        if (Cholesky.TryFactor(system) is not { } factor)
        {
            return new float[Predictors];
        }

        factor.Solve(weights);
        return [.. weights.Select(weight => (float)weight)];
    }
}
