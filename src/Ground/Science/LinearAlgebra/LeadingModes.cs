using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>The leading singular vectors of a series without gaps, by orthogonal iteration. Its cost is linear in both images and cells.</summary>
internal static class LeadingModes
{
    private const int Iterations = 4;

    /// <summary>Orthonormal rows over the images, strongest first. A row is zero if the series has too few patterns.</summary>
    public static Dense<float> InTime(Dense<float> series, int count)
    {
        Dense<float> vectors = Extended(new(0, series.Rows), count);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            vectors = CellBlocks.Sum(count, series, (sum, block, _) =>
                MatrixProduct.Add(sum, 1, MatrixProduct.Of(vectors, block), block, Transpose.Right)
            );
            Orthonormalise(vectors);
        }

        return vectors;
    }

    /// <summary>Some orthonormal rows, followed by random ones up to a count.</summary>
    public static Dense<float> Extended(Dense<float> vectors, int count)
    {
        var extended = new Dense<float>(count, vectors.Columns);
        var random = new SplitMix((ulong)count);
        foreach (ref float value in extended.Span)
        {
            value = (float)random.NextGaussian();
        }

        vectors.CopyTo(extended);
        Orthonormalise(extended);
        return extended;
    }

    /// <summary>Gram-Schmidt, twice over for single precision. A row that depends on the earlier ones becomes zero.</summary>
    public static void Orthonormalise(Dense<float> rows)
    {
        float[] overlaps = new float[rows.Rows];
        for (int i = 0; i < rows.Rows; i++)
        {
            // Scaled first, so that the squares neither overflow nor vanish, whatever the units.
            Span<float> row = rows[i];
            TensorPrimitives.Divide(row, Math.Max(1e-30f, Math.Abs(TensorPrimitives.MaxMagnitude<float>(row))), row);
            float before = TensorPrimitives.Norm<float>(row);
            for (int pass = 0; pass < 2; pass++)
            {
                for (int j = 0; j < i; j++)
                {
                    overlaps[j] = -TensorPrimitives.Dot<float>(rows[j], row);
                }

                RowKernels.AddCombination<float>(row, overlaps.AsSpan(0, i), rows.Window(0, 0, i, rows.Columns));
            }

            float after = TensorPrimitives.Norm<float>(row);
            TensorPrimitives.Multiply(row, after > 2e-6f * before ? 1 / after : 0, row);
        }
    }
}
