using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Covariance;

/// <summary>
/// A series' covariance between cells in one season. What the modes leave is given an exponential curve, fitted by
/// distance, whose jump at zero is the sensor's noise.
/// </summary>
internal static class SeasonCovariance
{
    // This many pixels of residual settle its range.
    private const int ResidualPixels = 200_000;

    // One calendar month has few images, so even those of the opposite season count a little.
    private const double OffSeasonWeight = 0.1;

    // Patches are what a blur of this width takes away.
    private const double PatchPixels = 5;

    /// <summary>The covariance around a calendar month, from 1, or over the whole year.</summary>
    public static FieldCovariance For(this SeriesCovariance series, int? month, CancellationToken cancel = default) =>
        Fit(series, Weights(series, month), cancel);

    /// <summary>The same with each image weighted down by its patchiness, so that a few blooms do not decide every pattern. Its size is kept.</summary>
    public static FieldCovariance Levelled(this SeriesCovariance series, int? month, CancellationToken cancel = default)
    {
        var blur = new SeaBlur(series.Departures.Sea, PatchPixels);
        float[] smooth = new float[series.Filled.Columns];
        double[] weights = Weights(series, month),
            squares = new double[weights.Length],
            patchiness = new double[weights.Length];
        for (int image = 0; image < weights.Length; image++)
        {
            blur.Mean(series.Filled[image], 1e-9f, smooth);
            squares[image] = TensorPrimitives.SumOfSquares<float>(series.Filled[image]);
            patchiness[image] = Math.Pow(TensorPrimitives.Distance<float>(series.Filled[image], smooth), 2);
        }

        // Nor may one image that is nearly flat.
        double least = Math.Max(1e-30, patchiness.Average() / 10);
        double[] levelled = [.. weights.Zip(patchiness, (weight, own) => weight * least / Math.Max(least, own))];
        return Fit(series, levelled, cancel).Scaled(Math.Sqrt(MeanSquare(weights) / MeanSquare(levelled)));

        double MeanSquare(double[] by) => Math.Max(1e-30, TensorPrimitives.Dot(by, squares) / by.Sum());
    }

    private static double[] Weights(SeriesCovariance series, int? month) =>
        series.Weights((month - 0.5) * SeaSeries.DaysPerYear / 12, OffSeasonWeight);

    private static FieldCovariance Fit(SeriesCovariance series, double[] weights, CancellationToken cancel)
    {
        double noise = series.NoiseVariance;
        (Dense<float> modes, float[] sd) = series.Modes(weights);

        Sea sea = series.Departures.Sea;
        IEnumerable<int> weightiest = Enumerable
            .Range(0, weights.Length)
            .OrderByDescending(image => weights[image])
            .Take(1 + (ResidualPixels / sea.Grid.Pixels));
        Lag[] lags = LagCovariance.Of(
            sea.Grid,
            weightiest.Select(image => sea.ToImage(Residual(series, image, modes, sd))),
            cancel
        );
        var curve = CovarianceCurve.Fit(lags, CorrelationShape.Exponential, sea.Grid.PixelKm);

        // A curve with a range under a pixel can pass noise off as its own sill, so the jump is no less than the noise measured directly.
        double variance = sd.Average(own => (double)own * own);
        double kept = Math.Clamp(1 - (noise / variance), 0, curve.Variance > 0 ? curve.Sill / curve.Variance : 1);
        return new(sea, modes, [new(cell => Math.Sqrt(kept) * sd[cell], new(curve.Shape, curve.RangeKm))])
        {
            NoiseVariance = Math.Max(noise, (1 - kept) * variance),
        };
    }

    /// <summary>What the modes, which are orthogonal, leave of an image, in standard deviations.</summary>
    private static float[] Residual(SeriesCovariance series, int image, Dense<float> modes, float[] sd)
    {
        float[] residual = series.Departures.Values[image].ToArray();
        for (int mode = 0; mode < modes.Rows; mode++)
        {
            float amplitude =
                TensorPrimitives.Dot<float>(series.Filled[image], modes[mode])
                / Math.Max(1e-30f, TensorPrimitives.SumOfSquares<float>(modes[mode]));
            TensorPrimitives.MultiplyAdd(modes[mode], -amplitude, residual, residual);
        }

        TensorPrimitives.Divide(residual, sd, residual);
        return residual;
    }
}
