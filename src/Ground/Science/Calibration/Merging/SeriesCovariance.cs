using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Merging;

/// <summary>
/// How a series departs from its seasonal cycle, in the device's form. The modes are equations (4) to (10) of Pennucci, Alvarez and
/// Trees, with sensor noise taken out of the eigenvalues. What they leave is an exponential residual, whose jump at zero is that noise.
/// </summary>
internal sealed class SeriesCovariance
{
    private const int MostModes = 16;

    // This many pixels of residual settle its range.
    private const int ResidualPixels = 200_000;

    // One calendar month has few images, so even those of the opposite season count a little.
    private const double OffSeasonWeight = 0.1;

    // Patches are what a blur of this width takes away.
    private const double PatchPixels = 5;

    private readonly SeaSeries _anomalies;
    private readonly Dense<float> _filled;

    public SeriesCovariance(SeaSeries series, CancellationToken cancel = default)
    {
        if (!CanFit(series))
        {
            throw new InputException(
                $"too few images: {Usable(series)} show some sea, and a covariance in time needs {PriorBuilder.FewestImages}."
            );
        }

        (Cycle, SeaSeries anomalies) = SeasonalCycle.Fit(series, cancel);
        _anomalies = anomalies.Select(CovarianceFit.Clearest(anomalies));
        _filled = Eofs.FillGaps(_anomalies);
    }

    public SeasonalCycle Cycle { get; }

    public static bool CanFit(SeaSeries series) => Usable(series) >= PriorBuilder.FewestImages;

    /// <summary>The covariance around a calendar month, from 1, or over the whole year.</summary>
    public FieldCovariance For(int? month, CancellationToken cancel = default) => Fit(Weights(month), cancel);

    /// <summary>The same with each image weighted down by its patchiness, so that a few blooms do not decide every pattern. Its size is kept.</summary>
    public FieldCovariance Levelled(int? month, CancellationToken cancel = default)
    {
        var blur = new SeaBlur(_anomalies.Sea, PatchPixels);
        float[] smooth = new float[_filled.Columns];
        double[] weights = Weights(month),
            squares = new double[weights.Length],
            patchiness = new double[weights.Length];
        for (int image = 0; image < weights.Length; image++)
        {
            blur.Mean(_filled[image], 1e-9f, smooth);
            squares[image] = TensorPrimitives.SumOfSquares<float>(_filled[image]);
            patchiness[image] = Math.Pow(TensorPrimitives.Distance<float>(_filled[image], smooth), 2);
        }

        // Nor may one image that is nearly flat.
        double least = Math.Max(1e-30, patchiness.Average() / 10);
        double[] levelled = [.. weights.Zip(patchiness, (weight, own) => weight * least / Math.Max(least, own))];
        return Fit(levelled, cancel).Scaled(Math.Sqrt(MeanSquare(weights) / MeanSquare(levelled)));

        double MeanSquare(double[] by) => Math.Max(1e-30, TensorPrimitives.Dot(by, squares) / by.Sum());
    }

    private static int Usable(SeaSeries series) =>
        Enumerable.Range(0, series.Count).Count(image => series.Coverage(image) > 0);

    private double[] Weights(int? month)
    {
        double? middle = (month - 0.5) * SeaSeries.DaysPerYear / 12;
        return
        [
            .. _anomalies.Days.Select(
                (day, image) =>
                    _anomalies.Coverage(image)
                    * double.Lerp(OffSeasonWeight, 1, SeasonalSpread.Likeness(middle ?? day, day))
            ),
        ];
    }

    private FieldCovariance Fit(double[] weights, CancellationToken cancel)
    {
        double noise = Eofs.NoiseVariance(_anomalies);
        (Dense<float> modes, float[] sd) = Eofs.Fit(
            _anomalies,
            _filled,
            weights,
            Math.Min(MostModes, _anomalies.Count / 4),
            noise
        );

        Sea sea = _anomalies.Sea;
        IEnumerable<int> weightiest = Enumerable
            .Range(0, weights.Length)
            .OrderByDescending(image => weights[image])
            .Take(1 + (ResidualPixels / sea.Grid.Pixels));
        Lag[] lags = LagCovariance.Of(
            sea.Grid,
            weightiest.Select(image => sea.ToImage(Residual(image, modes, sd))),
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
    private float[] Residual(int image, Dense<float> modes, float[] sd)
    {
        float[] residual = _anomalies.Values[image].ToArray();
        for (int mode = 0; mode < modes.Rows; mode++)
        {
            float amplitude =
                TensorPrimitives.Dot<float>(_filled[image], modes[mode])
                / Math.Max(1e-30f, TensorPrimitives.SumOfSquares<float>(modes[mode]));
            TensorPrimitives.MultiplyAdd(modes[mode], -amplitude, residual, residual);
        }

        TensorPrimitives.Divide(residual, sd, residual);
        return residual;
    }
}
