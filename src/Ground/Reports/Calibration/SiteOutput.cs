using System.Globalization;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Calibration;

/// <summary>A chosen network as a table and a figure.</summary>
internal static class SiteOutput
{
    public static void Write(this SiteChoice choice, string path) =>
        new CsvTable<GeoPoint>().Place(site => site).Write(path, choice.Cells.Select(choice.Scenes.Sea.Centre));

    public static byte[] Draw(this SiteChoice choice)
    {
        float[] before = choice.SdWith(choice.Existing),
            after = choice.SdWith([.. choice.Existing, .. choice.Cells]);
        var colours = ColourScale.Spanning($"sd ({choice.Scenes.ErrorUnits})", [.. before, .. after]);
        MapPlot chosen = Map(choice, "Uncertainty with the new sensors", after, colours)
            .Places(choice.Cells.Select(choice.Scenes.Sea.Centre), Figure.SeriesColours[1], size: 17);
        foreach ((int rank, int cell) in choice.Cells.Index())
        {
            ScottPlot.Plottables.Text number = chosen.Plot.Add.Text(
                $"{rank + 1}",
                chosen.Place(choice.Scenes.Sea.Centre(cell))
            );
            number.LabelFontColor = Colors.White;
            number.LabelFontSize = 12;
            number.Alignment = Alignment.MiddleCenter;
        }

        List<Plot> plots =
        [
            Map(choice, "Uncertainty now", before, colours).Plot,
            chosen.Plot,
            GainChart(choice),
            .. choice.Trial is null ? [] : (Plot[])[TrialChart(choice, choice.Trial)],
        ];
        string period = choice.Settings.Month is int month
            ? CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month)
            : "the year";
        return Figure.Png(
            $"Best places for {period}: {choice.Scenes.Label}",
            plots,
            choice.Trial is null ? 3 : 2,
            plotHeight: MapPlot.HeightFor(choice.Scenes.Sea.Grid)
        );
    }

    private static MapPlot Map(SiteChoice choice, string title, float[] sd, ColourScale colours)
    {
        var map = new MapPlot(title, choice.Scenes.Sea, sd, colours);
        foreach (
            IReadOnlyList<GeoPoint> ring in choice
                .Settings.Forbidden.SelectMany(area => area.Polygons)
                .SelectMany(rings => rings)
        )
        {
            map.Plot.Add.ScatterLine(ring.Append(ring[0]).Select(map.Place).ToArray(), Colors.Red).LineWidth = 2;
        }

        return choice.Existing.Length > 0
            ? map.Places(
                choice.Existing.Select(choice.Scenes.Sea.Centre),
                Colors.Black,
                "existing",
                MarkerShape.FilledSquare
            )
            : map;
    }

    private static Plot GainChart(SiteChoice choice)
    {
        Plot plot = Figure.Chart("Gain from each added sensor", "sensors added", "variance explained (%)");
        Site[] sites = choice.Sites;
        plot
            .Add.Bars(
                sites
                    .Select(
                        (site, i) =>
                            new Bar
                            {
                                Position = i + 1,
                                Value = site.AddedPercent,
                                Size = 0.6,
                                FillColor = Figure.SeriesColours[1],
                                LineWidth = 0,
                            }
                    )
                    .ToArray()
            )
            .LegendText = "by this one";
        Scatter total = plot.Add.Scatter(
            choice.Gains.Select((gain, count) => new Coordinates(count, 100 * gain)).ToArray(),
            Figure.SeriesColours[0]
        );
        total.LineWidth = 2;
        total.MarkerSize = 7;
        total.LegendText = "by all so far";
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.Axes.SetLimits(-0.3, sites.Length + 0.5, 0, 100);
        plot.Legend.Alignment = Alignment.UpperLeft;
        return plot;
    }

    private static Plot TrialChart(SiteChoice choice, SiteTrial trial)
    {
        const int Bins = 25;
        Plot plot = Figure.Chart(
            $"Rebuilding {trial.Images} later images",
            $"RMS error ({choice.Scenes.ErrorUnits})",
            "random networks"
        );
        double low = trial.RandomErrors[0],
            width = Math.Max(1e-12, (trial.RandomErrors[^1] - low) / Bins);
        plot.Add.Bars(
            trial
                .RandomErrors.CountBy(error => Math.Min(Bins - 1, (int)((error - low) / width)))
                .Select(bin => new Bar
                {
                    Position = low + ((bin.Key + 0.5) * width),
                    Value = bin.Value,
                    Size = 0.9 * width,
                    FillColor = Colors.Silver,
                    LineWidth = 0,
                })
                .ToArray()
        );
        plot.Add.VerticalLine(trial.Error, 3, Figure.SeriesColours[1]).LegendText =
            $"chosen: beats {trial.BeatsPercent:0.#}%";
        plot.Axes.Margins(bottom: 0);
        plot.Legend.Alignment = Alignment.UpperRight;
        return plot;
    }
}
