using System.Text.Json;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Text.Tables;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Calibration;

/// <summary>Matchups as a table and a figure.</summary>
internal static class MatchupOutput
{
    /// <summary>A row for every in situ value, used or not. No cell holds text from the user's file.</summary>
    public static void WriteTable(this Matchups matchups, string path)
    {
        Scenes scenes = matchups.Scenes;
        new CsvTable<Match>()
            .Column("line", match => $"{match.Record.Line}")
            .Time("time", match => match.Record.Time)
            .Place(match => match.Record.Position)
            .Column("depth_m", match => $"{match.Record.DepthM:0.##}")
            .Column("insitu", match => $"{match.Record.Value:G7}")
            .Column("satellite", match => $"{Satellite(match)}")
            .Time("image_time", match => match.Image < 0 ? null : scenes.Archive.Images[match.Image].Time)
            .Column("status", match =>
                JsonNamingPolicy.SnakeCaseLower.ConvertName(match.Exclusion?.ToString() ?? "used")
            )
            .Column("reason", match => match.Reason)
            .Write(path, matchups.Matches);

        float? Satellite(Match match)
        {
            if (match.Image < 0 || match.Cell < 0)
            {
                return null;
            }

            float seen = scenes.Archive.Images[match.Image].Values[scenes.Sea.PixelOf(match.Cell)];
            return float.IsFinite(seen) ? seen : null;
        }
    }

    /// <summary>The scatter plot of the pairs, beside a count of what became of every value.</summary>
    public static byte[] Draw(this Matchups matchups) =>
        Figure.Png(
            $"Matchups: {matchups.Scenes.Label}",
            [Scatter(matchups), Fates(matchups.Counts)],
            2,
            plotHeight: 520
        );

    private static Plot Scatter(Matchups matchups)
    {
        Scenes scenes = matchups.Scenes;
        Pair[] pairs = matchups.Pairs;
        Agreement fit = Agreement.Of(matchups.Pairs);
        Plot plot = Figure.Chart(
            $"Bias {fit.Bias:G2}, RMS error {fit.RmsError:G2} ({scenes.ErrorUnits})",
            "in situ",
            "satellite"
        );
        double least = pairs.Min(pair => Math.Min(pair.InSitu, pair.Satellite)),
            most = pairs.Max(pair => Math.Max(pair.InSitu, pair.Satellite));
        double margin = most > least ? 0.08 * (most - least) : 0.1,
            low = least - margin,
            high = most + margin;
        LinePlot equal = plot.Add.Line(low, low, high, high);
        equal.Color = Colors.Gray;
        equal.LinePattern = LinePattern.Dashed;
        equal.LegendText = "1:1";
        plot.Add.Markers(
            pairs.Select(pair => new Coordinates(pair.InSitu, pair.Satellite)).ToArray(),
            MarkerShape.FilledCircle,
            7,
            Figure.SeriesColours[0].WithAlpha(0.6)
        );
        if (fit is { Slope: double slope, Intercept: double intercept })
        {
            LinePlot line = plot.Add.Line(low, intercept + (slope * low), high, intercept + (slope * high));
            line.Color = Figure.SeriesColours[1];
            line.LineWidth = 2;
            line.LegendText = $"slope {slope:0.00}";
        }

        if (
            scenes.Scale == Scale.Log10
            && (scenes.Colours([]) with { Low = low, High = high }).LogTicks().ToArray() is var ticks
        )
        {
            plot.Axes.Bottom.TickGenerator = new NumericManual(ticks);
            plot.Axes.Left.TickGenerator = new NumericManual(ticks);
        }

        plot.Axes.SetLimits(low, high, low, high);
        return plot;
    }

    private static Plot Fates(MatchCounts counts)
    {
        (string Name, int Count)[] fates =
        [
            ("paired", counts.Pairs),
            ("repeated in one pixel", counts.Repeats),
            .. counts.Excluded.Select(count => (Matchups.Words(count.Key), count.Value)),
        ];
        Plot plot = Figure.Chart($"What became of {counts.Rows} values", "values", "");
        plot
            .Add.Bars(
                fates
                    .Select(
                        (fate, i) =>
                            new Bar
                            {
                                Position = -i,
                                Value = fate.Count,
                                Size = 0.6,
                                Label = $"{fate.Count}",
                                FillColor = Figure.SeriesColours[i < 2 ? 0 : 1],
                                LineWidth = 0,
                            }
                    )
                    .ToArray()
            )
            .Horizontal = true;
        plot.Axes.Left.TickGenerator = new NumericManual([.. fates.Select((fate, i) => Tick.Major(-i, fate.Name))]);
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.Axes.SetLimits(0, 1.2 * fates.Max(fate => fate.Count), 0.4 - Math.Max(5, fates.Length), 0.6);
        plot.HideGrid();
        return plot;
    }
}
