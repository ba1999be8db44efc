using System.Globalization;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Covariance;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Calibration;

/// <summary>A merge as a grid and a figure.</summary>
internal static class MergeOutput
{
    public static void Write(this MergeResult merged, string path)
    {
        Scenes scenes = merged.Correction.Scenes;
        List<Layer> layers = [.. merged.Correction.Layers()];
        layers.Insert(1, scenes.ToErrorLayer("sd", "standard deviation of the corrected image's error", merged.Sd));
        if (merged.Fits.Count > 0)
        {
            layers.Add(
                scenes.ToLayer(
                    merged.Correction.Images.Select(image => scenes.Sea.ToField(merged.Fits[image].Mean.Pixels))
                ) with
                {
                    Name = "front_mean",
                    LongName = "front-preserving mean of the satellite image",
                }
            );
        }

        GridWriter.Write(path, "Satellite images merged with in situ values", merged.Correction.Like, layers);
    }

    public static byte[] Draw(this MergeResult merged)
    {
        Scenes scenes = merged.Correction.Scenes;
        float[] sd = merged.Sd[merged.Correction.Shown];
        List<Plot> plots =
        [
            .. merged.Correction.Maps(),
            new MapPlot("Uncertainty", scenes.Sea, sd, ColourScale.Spanning($"sd ({scenes.ErrorUnits})", sd)).Plot,
        ];
        if (merged.Fit is { } fit)
        {
            float[] mean = scenes.Sea.ToField(fit.Mean.Pixels);
            plots.AddRange(
                new MapPlot("Front-preserving mean", scenes.Sea, mean, scenes.Colours(mean)).Plot,
                CovarianceChart(fit, scenes.ErrorUnits)
            );
        }

        return Figure.Png(
            $"Bayesian merge, {merged.Correction.ShownDate}",
            plots,
            plots.Count / 2,
            plotHeight: MapPlot.HeightFor(scenes.Sea.Grid)
        );
    }

    /// <summary>The covariance at each lag, and the curve through it.</summary>
    private static Plot CovarianceChart(ImageCovariance fit, string units)
    {
        Plot plot = Figure.Chart(
            $"Residual: skewness {fit.Mean.Skewness:0.00}, kurtosis {fit.Mean.Kurtosis:0.00}",
            "distance (km)",
            $"covariance ({units})²"
        );
        Lag[] lags = [.. fit.Curve.Lags.TakeWhile((lag, index) => index <= 10 || lag.Km < 6 * fit.Curve.RangeKm)];
        double[] kms = [.. Enumerable.Range(0, 201).Select(step => lags[^1].Km * step / 200)];
        Scatter curve = plot.Add.ScatterLine(kms, Array.ConvertAll(kms, fit.Curve.At), Figure.SeriesColours[1]);
        curve.LineWidth = 2;
        curve.LegendText = $"{fit.Curve.Shape}, range {fit.Curve.RangeKm:G3} km";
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
