using System.Numerics.Tensors;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Numerics.Geography;
using ScottPlot;
using ScottPlot.Plottables;

namespace ChlEdge.Ground.Science.Calibration.Merging;

/// <summary>One image as a front-preserving mean plus an isotropic residual: equations (1) to (3) of Pennucci, Alvarez and Trees.</summary>
internal sealed record ImageCovariance(Sea Sea, FrontPreservingMean Mean, CovarianceCurve Curve)
{
    /// <summary>The fitted curve, with its jump at zero as the sensor's noise.</summary>
    public FieldCovariance Field =>
        new(Sea, new(0, Sea.Cells), [new(_ => Math.Sqrt(Curve.Sill), new(Curve.Shape, Curve.RangeKm))])
        {
            NoiseVariance = Curve.Jump,
        };

    /// <param name="scenes">The images.</param>
    /// <param name="image">Which of them.</param>
    /// <param name="shape">The kind of curve. By default, the one that fits best.</param>
    /// <param name="cancel">Stops the fit.</param>
    public static ImageCovariance Fit(
        Scenes scenes,
        int image,
        CorrelationShape? shape = null,
        CancellationToken cancel = default
    )
    {
        GeoGrid grid = scenes.Sea.Grid;
        float[] residual = scenes.Sea.ToImage(scenes.Series.Values[image]);
        var mean = FrontPreservingMean.Fit(grid, residual, cancel);
        TensorPrimitives.Subtract(residual, mean.Pixels, residual);
        return new(
            scenes.Sea,
            mean,
            CovarianceCurve.Fit(LagCovariance.Of(grid, [residual], cancel), shape, grid.PixelKm)
        );
    }

    /// <summary>The covariance at each lag, and the curve through it.</summary>
    public Plot Chart(string units)
    {
        Plot plot = Figure.Chart(
            $"Residual: skewness {Mean.Skewness:0.00}, kurtosis {Mean.Kurtosis:0.00}",
            "distance (km)",
            $"covariance ({units})²"
        );
        Lag[] lags = [.. Curve.Lags.TakeWhile((lag, index) => index <= 10 || lag.Km < 6 * Curve.RangeKm)];
        double[] kms = [.. Enumerable.Range(0, 201).Select(step => lags[^1].Km * step / 200)];
        Scatter curve = plot.Add.ScatterLine(kms, Array.ConvertAll(kms, Curve.At), Figure.SeriesColours[1]);
        curve.LineWidth = 2;
        curve.LegendText = $"{Curve.Shape}, range {Curve.RangeKm:G3} km";
        plot
            .Add.Markers(
                Array.ConvertAll(lags, lag => new Coordinates(lag.Km, lag.Covariance)),
                MarkerShape.FilledCircle,
                8,
                Figure.SeriesColours[0]
            )
            .LegendText = "measured";
        plot.Legend.Alignment = Alignment.UpperRight;
        return plot;
    }
}
