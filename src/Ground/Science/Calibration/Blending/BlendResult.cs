using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Calibration.Matching;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>Every method's errors on random hold-outs of some points.</summary>
internal sealed record Validation(int HeldOut, IReadOnlyList<HoldOutScore> Scores)
{
    public int Repeats => Scores[0].MeanSquares.Length;

    /// <summary>A box for each method and edge, with whiskers to the extremes, on a logarithmic axis.</summary>
    public Plot Chart(string units)
    {
        Plot plot = Figure.Chart(
            $"{Repeats} random hold-outs of {HeldOut} points",
            "",
            $"mean squared difference ({units})²"
        );
        string[] methods = [.. Scores.Select(score => score.Method).Distinct()];
        double tiny = Math.Max(1e-30, 1e-6 * Scores.Max(score => score.MeanSquare));
        double Height(double square) => Math.Log10(Math.Max(tiny, square));
        foreach (IGrouping<OpenEdge?, HoldOutScore> edge in Scores.GroupBy(score => score.Edge))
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

        double low = Height(Scores.Min(score => score.MeanSquares.Min())) - 0.1,
            high = Height(Scores.Max(score => score.MeanSquares.Max())) + 0.1;
        plot.Axes.Left.TickGenerator = new NumericManual([
            .. (ColourScale.Spanning("", []) with { Low = low, High = high }).LogTicks(),
        ]);
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. methods.Select((method, i) => Tick.Major(i, method))]);
        plot.Axes.SetLimits(-0.6, methods.Length - 0.4, low, high);
        plot.Legend.Alignment = Alignment.UpperLeft;
        return plot;
    }
}

/// <summary>What a blend gives.</summary>
/// <param name="Correction">The corrected images.</param>
/// <param name="Method">The method used.</param>
/// <param name="Edge">Its open edge.</param>
/// <param name="Smoothing">Its penalty, if it had one.</param>
/// <param name="KmPerDay">The scale of time, if that was a dimension.</param>
/// <param name="FlooredPixels">How many pixels normal blending had to hold above zero.</param>
/// <param name="Validation">The hold-outs, if any were run.</param>
internal sealed record BlendResult(
    Correction Correction,
    BlendMethod Method,
    OpenEdge Edge,
    Smoothing? Smoothing,
    double? KmPerDay,
    int FlooredPixels,
    Validation? Validation
)
{
    /// <summary>What the user should know before trusting the result.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Method >= BlendMethod.Ridge && Smoothing is null)
        {
            yield return $"the GCV score of the {Blender.Name(Method)} penalty does not depend on lambda here, so it cannot choose one, and no penalty was applied. Give --lambda to apply one.";
        }

        if (Smoothing is { DegreesOfFreedom: < 0.5 })
        {
            yield return $"the {Blender.Name(Method)} penalty took away nearly all of the correction. Give a smaller --lambda, or another --method.";
        }

        if (FlooredPixels > 0)
        {
            yield return $"normal blending took {FlooredPixels} pixels to about zero or below. They are held at half the least value seen.";
        }
    }

    public void Write(string path) =>
        GridWriter.Write(
            path,
            $"Satellite images blended with in situ values by the {Blender.Name(Method)} method",
            Correction.Like,
            Correction.Layers()
        );

    public byte[] Draw() =>
        Figure.Png(
            $"Blend of {Correction.ShownDate}: {Blender.Name(Method)} method, {Blender.Name(Edge)} edge",
            Correction.Maps(),
            3,
            plotHeight: MapPlot.HeightFor(Correction.Matchups.Scenes.Sea.Grid)
        );

    public byte[]? DrawValidation() =>
        Validation is null
            ? null
            : Figure.Png(
                "Error at points that were held out",
                [Validation.Chart(Correction.Matchups.Scenes.ErrorUnits)],
                1,
                1000,
                520
            );
}
