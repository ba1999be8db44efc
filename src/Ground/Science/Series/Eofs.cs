using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ChlEdge.Ground.Science.Series;

/// <summary>The leading empirical orthogonal functions of some departures.</summary>
/// <param name="Modes">A row for each mode, at one standard deviation of its amplitude, with sensor noise removed.</param>
/// <param name="ResidualSd">The standard deviation, in each cell, of what the modes leave.</param>
internal sealed record Eofs(Dense<float> Modes, float[] ResidualSd)
{
    /// <summary>Finds the modes from the Gram matrix of the images, which is far smaller than the cells' covariance.</summary>
    /// <param name="departures">The departures, with their gaps.</param>
    /// <param name="filled">The same without gaps.</param>
    /// <param name="weights">How much each image counts. Zero leaves it out.</param>
    /// <param name="most">The most modes to keep. Those no stronger than noise are dropped.</param>
    /// <param name="noiseVariance">The variance of the sensor's white noise.</param>
    public static Eofs Fit(SeaSeries departures, Dense<float> filled, double[] weights, int most, double noiseVariance)
    {
        int[] images = [.. Enumerable.Range(0, weights.Length).Where(image => weights[image] > 0)];
        int cells = filled.Columns;
        double total = weights.Sum(),
            effectiveImages = total * total / weights.Sum(weight => weight * weight);
        var scaled = new Dense<float>(images.Length, cells);
        for (int row = 0; row < images.Length; row++)
        {
            TensorPrimitives.Multiply(filled[images[row]], (float)Math.Sqrt(weights[images[row]] / total), scaled[row]);
        }

        Dense<float> gram = MatrixProduct.Of(scaled, scaled, Transpose.Right);
        Evd<double> evd = gram.Eigen();

        // White noise adds its variance to each eigenvalue, or more when there are fewer images than cells to spread it over.
        double floor = 1e-12 + (noiseVariance * Math.Max(1, cells / effectiveImages));
        double[] values =
        [
            .. evd.EigenValues.Select(value => value.Real).Reverse().TakeWhile(value => value > floor).Take(most),
        ];
        var vectors = new Dense<float>(values.Length, images.Length);
        for (int mode = 0; mode < values.Length; mode++)
        {
            for (int row = 0; row < images.Length; row++)
            {
                vectors[mode, row] = (float)evd.EigenVectors[row, images.Length - 1 - mode];
            }
        }

        Dense<float> modes = MatrixProduct.Of(vectors, scaled);
        MatrixProduct.Add(scaled, -1, vectors, modes, Transpose.Left);
        for (int mode = 0; mode < values.Length; mode++)
        {
            TensorPrimitives.Multiply(modes[mode], (float)Math.Sqrt(1 - (floor / values[mode])), modes[mode]);
        }

        float[] squares = new float[cells],
            seen = new float[cells];
        for (int row = 0; row < images.Length; row++)
        {
            for (int cell = 0; cell < cells; cell++)
            {
                if (!float.IsNaN(departures.Values[images[row], cell]))
                {
                    squares[cell] += scaled[row, cell] * scaled[row, cell];
                    seen[cell] += (float)(weights[images[row]] / total);
                }
            }
        }

        return new(modes, PooledSd(departures.Sea, squares, seen, effectiveImages));
    }

    /// <summary>Fills each gap from what is around it, near values first, fading to zero far from any.</summary>
    public static Dense<float> FillGaps(SeaSeries departures)
    {
        var filled = new Dense<float>(departures.Count, departures.Sea.Cells);
        float[] left = new float[filled.Columns],
            smooth = new float[filled.Columns];
        SeaBlur[] blurs = [new(departures.Sea, 12), new(departures.Sea, 4), new(departures.Sea, 1.5)];
        for (int image = 0; image < filled.Rows; image++)
        {
            Span<float> field = filled[image],
                seen = departures.Values[image];
            foreach (SeaBlur blur in blurs)
            {
                TensorPrimitives.Subtract(seen, field, left);
                blur.Mean(left, 0.05f, smooth);
                TensorPrimitives.Add(field, smooth, field);
            }

            for (int cell = 0; cell < field.Length; cell++)
            {
                field[cell] = float.IsNaN(seen[cell]) ? field[cell] : seen[cell];
            }
        }

        return filled;
    }

    /// <summary>The sensor's white noise: the variogram at one and two pixels, carried back to no distance.</summary>
    public static double NoiseVariance(SeaSeries departures)
    {
        double one = 0;
        double two = 0;
        long count = 0;
        Sea sea = departures.Sea;
        for (int image = 0; image < departures.Count; image++)
        {
            ReadOnlySpan<float> field = departures.Values[image];
            for (int cell = 0; cell + 2 < field.Length; cell++)
            {
                float near = field[cell + 1] - field[cell],
                    far = field[cell + 2] - field[cell];
                if (
                    !float.IsNaN(near + far)
                    && sea.PixelOf(cell + 2) == sea.PixelOf(cell) + 2
                    && sea.PixelOf(cell + 2) % sea.Grid.Columns >= 2
                )
                {
                    one += near * near;
                    two += far * far;
                    count++;
                }
            }
        }

        return Math.Max(0, (2 * one) - two) / (2 * Math.Max(1, count));
    }

    /// <summary>A cell's own variance is a noisy estimate, so it is pooled with its neighbours' and a little of the whole sea's.</summary>
    private static float[] PooledSd(Sea sea, float[] squares, float[] seen, double images)
    {
        const double NeighboursWorthImages = 30;
        float[] nearSquares = [.. squares],
            nearSeen = [.. seen];
        var blur = new SeaBlur(sea, 1.5);
        blur.Sum(nearSquares);
        blur.Sum(nearSeen);
        double whole = Math.Max(1e-6, squares.Sum() / seen.Sum()),
            pooling = NeighboursWorthImages / images,
            little = 0.5 / images;
        return
        [
            .. squares.Select(
                (own, cell) =>
                    (float)
                        Math.Sqrt(
                            (own + (pooling * nearSquares[cell]) + (little * whole))
                                / (seen[cell] + (pooling * nearSeen[cell]) + little)
                        )
            ),
        ];
    }
}
