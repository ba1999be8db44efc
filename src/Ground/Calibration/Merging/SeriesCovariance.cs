using System.Numerics.Tensors;
using ChlEdge.Ground.Statistics;
using ChlEdge.Link.Files;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Calibration.Merging;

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

    private readonly SeaSeries _anomalies;
    private readonly Dense<float> _filled;

    public SeriesCovariance(SeaSeries series, CancellationToken cancel = default)
    {
        if (!CanFit(series))
        {
            throw new InputException($"too few images: {Usable(series)} show some sea, and a covariance in time needs {PriorBuilder.FewestImages}.");
        }

        (Cycle, SeaSeries anomalies) = SeasonalCycle.Fit(series, cancel);
        _anomalies = anomalies.Select(CovarianceFit.Clearest(anomalies));
        _filled = Eofs.FillGaps(_anomalies);
    }

    public SeasonalCycle Cycle { get; }

    public static bool CanFit(SeaSeries series) => Usable(series) >= PriorBuilder.FewestImages;

    /// <summary>The covariance around a calendar month, from 1, or over the whole year.</summary>
    public FieldCovariance For(int? month, CancellationToken cancel = default)
    {
        double? middle = (month - 0.5) * SeaSeries.DaysPerYear / 12;
        double[] weights = [.. _anomalies.Days.Select((day, image) => _anomalies.Coverage(image) * double.Lerp(OffSeasonWeight, 1, SeasonalSpread.Likeness(middle ?? day, day)))];
        double noise = Eofs.NoiseVariance(_anomalies);
        (Dense<float> modes, float[] sd) = Eofs.Fit(_anomalies, _filled, weights, Math.Min(MostModes, _anomalies.Count / 4), noise);

        Sea sea = _anomalies.Sea;
        IEnumerable<int> weightiest = Enumerable.Range(0, weights.Length).OrderByDescending(image => weights[image]).Take(1 + (ResidualPixels / sea.Grid.Pixels));
        Lag[] lags = LagCovariance.Of(sea.Grid, weightiest.Select(image => sea.ToImage(Residual(image, modes, sd))), cancel);
        var curve = CovarianceCurve.Fit(lags, CorrelationShape.Exponential, sea.Grid.PixelKm);

        // A curve with a range under a pixel can pass noise off as its own sill, so the jump is no less than the noise measured directly.
        double variance = sd.Average(own => (double)own * own);
        double kept = Math.Clamp(1 - (noise / variance), 0, curve.Variance > 0 ? curve.Sill / curve.Variance : 1);
        return new(sea, modes, [new(cell => Math.Sqrt(kept) * sd[cell], new(curve.Shape, curve.RangeKm))]) { NoiseVariance = (1 - kept) * variance };
    }

    private static int Usable(SeaSeries series) => Enumerable.Range(0, series.Count).Count(image => series.Coverage(image) > 0);

    /// <summary>What the modes, which are orthogonal, leave of an image, in standard deviations.</summary>
    private float[] Residual(int image, Dense<float> modes, float[] sd)
    {
        float[] residual = _anomalies.Values[image].ToArray();
        for (int mode = 0; mode < modes.Rows; mode++)
        {
            float amplitude = TensorPrimitives.Dot<float>(_filled[image], modes[mode]) / Math.Max(1e-30f, TensorPrimitives.SumOfSquares<float>(modes[mode]));
            TensorPrimitives.MultiplyAdd(modes[mode], -amplitude, residual, residual);
        }

        TensorPrimitives.Divide(residual, sd, residual);
        return residual;
    }
}
