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
        image.Colormap = scale.Colours;
        image.ManualRange = new(scale.Low, scale.High);
        image.Rectangle = extent;
        ColorBar bar = plot.Add.ColorBar(image);
        bar.Label = scale.Label;
        bar.LabelStyle.Bold = false;
        bar.LabelStyle.FontSize = 13;
        bar.Width = 14;
        bar.MinimumSize = 78;
        bar.Axis.TickGenerator = scale.IsLog10
            ? new NumericManual([.. scale.LogTicks()])
            : new NumericAutomatic { TickDensity = 0.4, IntegerTicksOnly = scale.Colours is ClassColours };
        bar.Axis.MinorTickStyle.Length = 0;
        plot.HideGrid();
        plot.Axes.SetLimits(extent);
    }
}
