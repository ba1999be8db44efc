using System.Numerics;
using ChlEdge.Numerics.Geography;
using MathNet.Numerics.IntegralTransforms;

namespace ChlEdge.Ground.Science.Covariance;

/// <summary>The mean product of the pairs of pixels at about one distance.</summary>
internal readonly record struct Lag(double Km, double Covariance, double Pairs);

/// <summary>The covariance of residual images by distance. Every pair of clear pixels counts, and FFTs sum them in n log n time.</summary>
internal static class LagCovariance
{
    private const int MostLagPixels = 48;

    /// <summary>Lag zero, and then bins one pixel wide. The images have a mean of zero, and NaN in their gaps.</summary>
    public static Lag[] Of(GeoGrid grid, IEnumerable<float[]> residuals, CancellationToken cancel = default)
    {
        int reach = Math.Clamp(Math.Max(grid.Rows, grid.Columns) / 2, 1, MostLagPixels);
        int height = Padded(grid.Rows + reach),
            width = Padded(grid.Columns + reach);
        double widthKm = grid.PixelWidthKm((grid.Rows - 1) / 2.0),
            binKm = Math.Min(widthKm, grid.PixelHeightKm);
        var sums = new (double Km, double Products, double Pairs)[reach + 1];
        foreach (float[] residual in residuals)
        {
            Complex[][] sumsAtLag = Autocorrelate(grid, residual, height, width, cancel);
            for (int north = -reach; north <= reach; north++)
            {
                for (int east = -reach; east <= reach; east++)
                {
                    double km = double.Hypot(east * widthKm, north * grid.PixelHeightKm);
                    int bin = (int)Math.Round(km / binKm);
                    Complex sum = sumsAtLag[(north + height) % height][(east + width) % width];
                    double pairs = Math.Round(sum.Imaginary);
                    if (bin <= reach && pairs > 0)
                    {
                        sums[bin] = (
                            sums[bin].Km + (km * pairs),
                            sums[bin].Products + sum.Real,
                            sums[bin].Pairs + pairs
                        );
                    }
                }
            }
        }

        return
        [
            .. sums.Where(sum => sum.Pairs > 0)
                .Select(sum => new Lag(sum.Km / sum.Pairs, sum.Products / sum.Pairs, sum.Pairs)),
        ];
    }

    private static int Padded(int length) => (int)BitOperations.RoundUpToPowerOf2((uint)length);

    /// <summary>The sum of products at each lag as the real part, and the count of pairs as the imaginary part.</summary>
    private static Complex[][] Autocorrelate(
        GeoGrid grid,
        float[] residual,
        int height,
        int width,
        CancellationToken cancel
    )
    {
        // The values and their mask share one transform, so they must be of a size or rounding in one would swamp the other.
        double size = Math.Max(1e-30, residual.Where(float.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max());
        Complex[][] plane = [.. Enumerable.Range(0, height).Select(_ => new Complex[width])];
        for (int pixel = 0; pixel < residual.Length; pixel++)
        {
            plane[pixel / grid.Columns][pixel % grid.Columns] = float.IsNaN(residual[pixel])
                ? 0
                : new Complex(residual[pixel] / size, 1);
        }

        Transform(plane, cancel);
        for (int row = 0; row <= height / 2; row++)
        {
            Complex[] line = [.. plane[row]],
                mirror = [.. plane[(height - row) % height]];
            for (int column = 0; column < width; column++)
            {
                int opposite = (width - column) % width;
                Complex values = line[column] + Complex.Conjugate(mirror[opposite]),
                    mask = line[column] - Complex.Conjugate(mirror[opposite]);
                plane[row][column] = plane[(height - row) % height][opposite] =
                    new Complex(Power(values), Power(mask)) / (4.0 * height * width);
            }
        }

        // Power spectra are even, so the forward transform is also their inverse.
        Transform(plane, cancel);
        foreach (Complex[] line in plane)
        {
            for (int column = 0; column < width; column++)
            {
                line[column] = new(line[column].Real * size * size, line[column].Imaginary);
            }
        }

        return plane;
    }

    private static double Power(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    private static void Transform(Complex[][] plane, CancellationToken cancel)
    {
        var options = new ParallelOptions { CancellationToken = cancel };
        Parallel.ForEach(plane, options, line => Fourier.Forward(line, FourierOptions.NoScaling));
        Parallel.For(0, plane[0].Length, options, column =>
        {
            Complex[] line = Array.ConvertAll(plane, row => row[column]);
            Fourier.Forward(line, FourierOptions.NoScaling);
            for (int row = 0; row < line.Length; row++)
            {
                plane[row][column] = line[row];
            }
        });
    }
}
