using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Figures;

/// <summary>Values drawn as colours, with their colour bar.</summary>
internal static class ImagePlot
{
    /// <summary>Fills the plot with an image whose first row is at the top. NaN is left clear.</summary>
    public static void AddImage(this Plot plot, double[,] values, CoordinateRect extent, ColourScale scale)
    {
        // ScottPlot cannot take an image that is all gaps.
        bool isEmpty = values.Cast<double>().All(double.IsNaN);
        Heatmap image = plot.Add.Heatmap(isEmpty ? new double[2, 2] : values);
        image.IsVisible = !isEmpty;
        (image.Colormap, image.ManualRange, image.Rectangle) = (scale.Colours, new(scale.Low, scale.High), extent);
        ColorBar bar = plot.Add.ColorBar(image);
        (bar.Label, bar.LabelStyle.Bold, bar.LabelStyle.FontSize, bar.Width, bar.MinimumSize) = (scale.Label, false, 13, 14, 78);
        bar.Axis.TickGenerator = scale.IsLog10 ? new NumericManual([.. scale.LogTicks()]) : new NumericAutomatic { TickDensity = 0.4, IntegerTicksOnly = scale.Colours is ClassColours };
        bar.Axis.MinorTickStyle.Length = 0;
        plot.HideGrid();
        plot.Axes.SetLimits(extent);
    }
}
