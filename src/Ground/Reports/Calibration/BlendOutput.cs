using System.Globalization;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Calibration.Blending;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Calibration;

/// <summary>A blend as a grid and figures.</summary>
internal static class BlendOutput
{
    public static void Write(this BlendResult blend, string path) =>
        GridWriter.Write(
            path,
            $"Satellite images blended with in situ values by the {Blender.Name(blend.Method)} method",
            blend.Correction.Like,
            blend.Correction.Layers()
        );

    public static byte[] Draw(this BlendResult blend) =>
        Figure.Png(
            $"Blend of {blend.Correction.ShownDate}: {Blender.Name(blend.Method)} method, {Blender.Name(blend.Edge)} edge",
            blend.Correction.Maps(),
            3,
            plotHeight: MapPlot.HeightFor(blend.Correction.Scenes.Sea.Grid)
        );

    public static byte[]? DrawValidation(this BlendResult blend) =>
        blend.Validation is null
            ? null
            : Figure.Png(
                "Error at points that were held out",
                [ValidationChart(blend.Validation, blend.Correction.Scenes.ErrorUnits)],
                1,
                1000,
                520
            );

    /// <summary>A box for each method and edge, with whiskers to the extremes, on a logarithmic axis.</summary>
    private static Plot ValidationChart(Validation validation, string units)
    {
        Plot plot = Figure.Chart(
            $"{validation.Repeats} random hold-outs of {validation.HeldOut} points",
            "",
            $"mean squared difference ({units})²"
        );
        string[] methods = [.. validation.Scores.Select(score => score.Method).Distinct()];
        double tiny = Math.Max(1e-30, 1e-6 * validation.Scores.Max(score => score.MeanSquare));
        double Height(double square) => Math.Log10(Math.Max(tiny, square));
        foreach (IGrouping<OpenEdge?, HoldOutScore> edge in validation.Scores.GroupBy(score => score.Edge))
        {
            (double shift, Color colour) = edge.Key switch
            {
                OpenEdge.Zero => (-0.2, Figure.SeriesColours[5]),
                OpenEdge.Free => (0.2, Figure.SeriesColours[4]),
                _ => (0.0, Colors.LightGray),
            };
            ScottPlot.Plottables.BoxPlot boxes = plot.Add.Boxes(
                edge.Select(score =>
                    {
                        double[] five = Array.ConvertAll(score.MeanSquares.FiveNumberSummary(), Height);
                        return new ScottPlot.Box
                        {
                            Position = Array.IndexOf(methods, score.Method) + shift,
                            Width = 0.32,
                            WhiskerMin = five[0],
                            BoxMin = five[1],
                            BoxMiddle = five[2],
                            BoxMax = five[3],
                            WhiskerMax = five[4],
                        };
                    })
                    .ToList()
            );
            boxes.FillColor = colour;
            boxes.LegendText = edge.Key is { } known ? $"{Blender.Name(known)} edge" : "";
        }

        double low = Height(validation.Scores.Min(score => score.MeanSquares.Min())) - 0.1,
            high = Height(validation.Scores.Max(score => score.MeanSquares.Max())) + 0.1;
        plot.Axes.Left.TickGenerator = new NumericManual([
            .. (ColourScale.Spanning("", []) with { Low = low, High = high }).LogTicks(),
        ]);
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. methods.Select((method, i) => Tick.Major(i, method))]);
        plot.Axes.SetLimits(-0.6, methods.Length - 0.4, low, high);
        plot.Legend.Alignment = Alignment.UpperLeft;
        return plot;
    }
}
