using System.Numerics;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Calibration.Merging;

/// <summary>
/// An image smoothed by Perona and Malik's diffusion, du/dt = div(exp(-(|grad u| / K)^2) grad u), with no flux into land or
/// cloud. K and the stopping time are those that leave the most Gaussian residual. Diffusion keeps the residual's mean at zero.
/// </summary>
/// <param name="Pixels">The smoothed image, NaN where the image is.</param>
/// <param name="Threshold">K: the step from one pixel to the next above which a front is kept.</param>
/// <param name="Time">The stopping time, in square pixels.</param>
/// <param name="Skewness">The residual's, ideally 0.</param>
/// <param name="Kurtosis">The residual's, ideally 3.</param>
internal sealed record FrontPreservingMean(
    float[] Pixels,
    double Threshold,
    double Time,
    double Skewness,
    double Kurtosis
)
{
    // The explicit scheme is stable up to 0.25.
    private const float TimeStep = 0.2f;

    // Before the first of these the residual is hardly more than a second difference, which has no covariance to fit.
    private static readonly int[] Stops = [10, 14, 20, 28, 40, 56, 80, 112];

    /// <summary>The Jarque-Bera measure of how far the residual is from Gaussian.</summary>
    private double Misfit => (Skewness * Skewness) + (Math.Pow(Kurtosis - 3, 2) / 4);

    public static FrontPreservingMean Fit(GeoGrid grid, float[] image, CancellationToken cancel = default)
    {
        // A K below the usual step would keep everything as a front, and leave a residual that is Gaussian only by accident.
        double usualStep = UsualStep(image, grid.Columns);
        FrontPreservingMean coarse = Best([.. ((double[])[2, 4, 8, 16]).Select(factor => factor * usualStep)]);
        FrontPreservingMean fine = Best([coarse.Threshold / Math.Sqrt(2), coarse.Threshold * Math.Sqrt(2)]);
        return fine.Misfit < coarse.Misfit ? fine : coarse;

        FrontPreservingMean Best(double[] thresholds) =>
            thresholds
                .AsParallel()
                .AsOrdered()
                .WithCancellation(cancel)
                .Select(threshold => Diffuse(grid, image, threshold, cancel).MinBy(mean => mean.Misfit)!)
                .ToArray()
                .MinBy(mean => mean.Misfit)!;
    }

    /// <summary>The image at each of the stopping times.</summary>
    public static IEnumerable<FrontPreservingMean> Diffuse(
        GeoGrid grid,
        float[] image,
        double threshold,
        CancellationToken cancel = default
    )
    {
        // A border of gaps, and room for a last whole vector, spare the inner loop from every test.
        int stride = grid.Columns + 1;
        float[] now = new float[((grid.Rows + 2) * stride) + Vector<float>.Count];
        Array.Fill(now, float.NaN);
        for (int row = 0; row < grid.Rows; row++)
        {
            Array.Copy(image, row * grid.Columns, now, (row + 1) * stride, grid.Columns);
        }

        float[] next = [.. now];
        for (int step = 1; step <= Stops[^1]; step++)
        {
            cancel.ThrowIfCancellationRequested();
            Step(now, next, stride, (float)(1 / threshold));
            (now, next) = (next, now);
            if (Stops.Contains(step))
            {
                float[] mean = new float[image.Length];
                for (int row = 0; row < grid.Rows; row++)
                {
                    Array.Copy(now, (row + 1) * stride, mean, row * grid.Columns, grid.Columns);
                }

                (double skewness, double kurtosis) = Moments(image, mean);
                yield return new(mean, threshold, Math.Round(step * TimeStep, 3), skewness, kurtosis);
            }
        }
    }

    private static void Step(float[] now, float[] next, int stride, float perThreshold)
    {
        for (int i = stride; i + stride + Vector<float>.Count <= now.Length; i += Vector<float>.Count)
        {
            var here = new Vector<float>(now, i);
            Vector<float> inflow =
                Flux(here, new(now, i - 1), perThreshold)
                + Flux(here, new(now, i + 1), perThreshold)
                + Flux(here, new(now, i - stride), perThreshold)
                + Flux(here, new(now, i + stride), perThreshold);
            (here + (TimeStep * inflow)).CopyTo(next, i);
        }
    }

    private static Vector<float> Flux(Vector<float> here, Vector<float> there, float perThreshold)
    {
        Vector<float> rise = Vector.AndNot(there - here, Vector.IsNaN(there - here)),
            steepness = rise * perThreshold;
        return rise * Vector.Exp(-Vector.MinNative(steepness * steepness, new(30f)));
    }

    private static (double Skewness, double Kurtosis) Moments(float[] image, float[] mean)
    {
        double count = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int pixel = 0; pixel < image.Length; pixel++)
        {
            double residual = image[pixel] - mean[pixel],
                square = residual * residual;
            if (!double.IsNaN(residual))
            {
                count++;
                second = second + square;
                third += square * residual;
                fourth += square * square;
            }
        }

        return second > 0
            ? (third / count / Math.Pow(second / count, 1.5), fourth * count / (second * second))
            : (0, 3);
    }

    /// <summary>The mean size of the step between neighbours.</summary>
    private static double UsualStep(float[] image, int columns) =>
        Math.Max(
            1e-12,
            Enumerable
                .Range(0, image.Length)
                .Where(pixel => pixel % columns > 0)
                .Select(pixel => (double)Math.Abs(image[pixel] - image[pixel - 1]))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Average()
        );
}
