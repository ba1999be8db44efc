using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>Each cell's normal equations for a mean and annual harmonics, laid out for <see cref="CellSystems"/>.</summary>
/// <param name="Series">The archive, of which some images went in.</param>
/// <param name="Products">Sums of the product of each pair of terms, over the images that show the cell.</param>
/// <param name="NearProducts">The same, pooled over the cell's neighbourhood.</param>
/// <param name="Projections">Sums of each term times the value.</param>
internal sealed record HarmonicMoments(
    SeaSeries Series,
    Dense<float> Products,
    Dense<float> NearProducts,
    Dense<float> Projections
)
{
    public const int Terms = (2 * Harmonics) + 1;

    // Five harmonics can follow a monsoon's onset. The cycle's penalty keeps them from following noise.
    private const int Harmonics = 5;
    private const int Pairs = Terms * (Terms + 1) / 2;
    private const double NeighbourhoodPixels = 4;

    /// <summary>1, then the cosine and sine of each harmonic.</summary>
    public static float[] Basis(double day)
    {
        float[] basis = new float[Terms];
        basis[0] = 1;
        for (int k = 1; k <= Harmonics; k++)
        {
            (double sin, double cos) = double.SinCosPi(2 * k * day / SeaSeries.DaysPerYear);
            basis[(2 * k) - 1] = (float)cos;
            basis[2 * k] = (float)sin;
        }

        return basis;
    }

    public static HarmonicMoments Of(SeaSeries series, Func<int, bool> includes)
    {
        int width = CellSystems.Padded(series.Sea.Cells);
        Dense<float> products = new(Pairs, width),
            projections = new(Terms, width);
        foreach (int[] images in Enumerable.Range(0, series.Count).Where(includes).Chunk(64))
        {
            Dense<float> seen = new(images.Length, width),
                values = new(images.Length, width);
            Dense<float> bases = new(images.Length, Terms),
                pairs = new(images.Length, Pairs);
            for (int row = 0; row < images.Length; row++)
            {
                float[] basis = Basis(series.Days[images[row]]);
                basis.CopyTo(bases[row]);
                basis
                    .SelectMany((first, i) => basis.Skip(i).Select(second => first * second))
                    .ToArray()
                    .CopyTo(pairs[row]);
                GapKernels.Split(series.Values[images[row]], values[row], seen[row]);
            }

            MatrixProduct.Add(products, 1, pairs, seen, Transpose.Left);
            MatrixProduct.Add(projections, 1, bases, values, Transpose.Left);
        }

        Dense<float> near = products.Clone();
        Pool(series.Sea, near);
        return new(series, products, near, projections);
    }

    /// <summary>The equations of several sets of images together.</summary>
    public static HarmonicMoments Sum(HarmonicMoments[] parts)
    {
        return new(
            parts[0].Series,
            Total(part => part.Products),
            Total(part => part.NearProducts),
            Total(part => part.Projections)
        );

        Dense<float> Total(Func<HarmonicMoments, Dense<float>> of)
        {
            Dense<float> total = of(parts[0]).Clone();
            foreach (HarmonicMoments part in parts.Skip(1))
            {
                TensorPrimitives.Add(total.Span, of(part).Span, total.Span);
            }

            return total;
        }
    }

    /// <summary>Replaces each cell's sums by those of its neighbourhood.</summary>
    public static void Pool(Sea sea, Dense<float> sums)
    {
        var blur = new SeaBlur(sea, NeighbourhoodPixels);
        for (int row = 0; row < sums.Rows; row++)
        {
            blur.Sum(sums[row][..sea.Cells]);
        }
    }
}
