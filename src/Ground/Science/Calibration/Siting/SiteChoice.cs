using System.Globalization;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>A place for a sensor.</summary>
/// <param name="Lat">Its latitude.</param>
/// <param name="Lon">Its longitude.</param>
/// <param name="AddedPercent">The share of the sea's variance that it explains beyond the sensors before it.</param>
/// <param name="ExplainedPercent">The share that it and those explain together.</param>
internal sealed record Site(double Lat, double Lon, double AddedPercent, double ExplainedPercent);

/// <summary>A chosen network.</summary>
/// <param name="Scenes">The images that chose it.</param>
/// <param name="Settings">What was asked.</param>
/// <param name="Field">The covariance, without the satellite's noise.</param>
/// <param name="SensorSd">The error assumed of a sensor.</param>
/// <param name="Places">Where sensors were allowed.</param>
/// <param name="Existing">The cells of the existing sensors.</param>
/// <param name="Cells">Those of the new ones, the most useful first.</param>
/// <param name="Gains">The share of the variance explained with none of the new ones, with the first, and so on.</param>
internal sealed record SiteChoice(
    Scenes Scenes,
    SiteSettings Settings,
    FieldCovariance Field,
    double SensorSd,
    CandidatePlaces Places,
    int[] Existing,
    int[] Cells,
    double[] Gains
)
{
    /// <summary>The test on later images, if one was asked for.</summary>
    public SiteTrial? Trial { get; init; }

    public Site[] Sites =>
        [
            .. Cells
                .Select(Scenes.Sea.Centre)
                .Select(
                    (at, i) =>
                        new Site(
                            Math.Round(at.Lat, 5),
                            Math.Round(at.Lon, 5),
                            100 * (Gains[i + 1] - Gains[i]),
                            100 * Gains[i + 1]
                        )
                ),
        ];

    public void Write(string path) => OutputFile.WriteText(path, text =>
        {
            text.WriteLine("lat,lon");
            Array.ForEach(Cells, cell => text.WriteLine(Scenes.Sea.Centre(cell)));
        });

    /// <summary>The standard deviation in each cell that some sensors leave.</summary>
    public float[] SdWith(int[] sensors) =>
        sensors.Length == 0
            ? [.. Enumerable.Range(0, Scenes.Sea.Cells).Select(cell => (float)Math.Sqrt(Field.Variance(cell)))]
            : new Kriging(Field, sensors, new double[sensors.Length], SensorSd * SensorSd).Map().Sd;

    public byte[] Draw()
    {
        float[] before = SdWith(Existing),
            after = SdWith([.. Existing, .. Cells]);
        var colours = ColourScale.Spanning($"sd ({Scenes.ErrorUnits})", [.. before, .. after]);
        MapPlot chosen = Map("Uncertainty with the new sensors", after, colours)
            .Places(Cells.Select(Scenes.Sea.Centre), Figure.SeriesColours[1], size: 17);
        foreach ((int rank, int cell) in Cells.Index())
        {
            ScottPlot.Plottables.Text number = chosen.Plot.Add.Text(
                $"{rank + 1}",
                chosen.Place(Scenes.Sea.Centre(cell))
            );
            number.LabelFontColor = Colors.White;
            number.LabelFontSize = 12;
            number.Alignment = Alignment.MiddleCenter;
        }

        List<Plot> plots =
        [
            Map("Uncertainty now", before, colours).Plot,
            chosen.Plot,
            GainChart(),
            .. Trial is null ? [] : (Plot[])[TrialChart(Trial)],
        ];
        string period = Settings.Month is int month
            ? CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month)
            : "the year";
        return Figure.Png(
            $"Best places for {period}: {Scenes.Label}",
            plots,
            Trial is null ? 3 : 2,
            plotHeight: MapPlot.HeightFor(Scenes.Sea.Grid)
        );
    }

    private MapPlot Map(string title, float[] sd, ColourScale colours)
    {
        var map = new MapPlot(title, Scenes.Sea, sd, colours);
        foreach (
            IReadOnlyList<GeoPoint> ring in Settings
                .Forbidden.SelectMany(area => area.Polygons)
                .SelectMany(rings => rings)
        )
        {
            map.Plot.Add.ScatterLine(ring.Append(ring[0]).Select(map.Place).ToArray(), Colors.Red).LineWidth = 2;
        }

        return Existing.Length > 0
            ? map.Places(Existing.Select(Scenes.Sea.Centre), Colors.Black, "existing", MarkerShape.FilledSquare)
            : map;
    }

    private Plot GainChart()
    {
        Plot plot = Figure.Chart("Gain from each added sensor", "sensors added", "variance explained (%)");
        Site[] sites = Sites;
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
            Gains.Select((gain, count) => new Coordinates(count, 100 * gain)).ToArray(),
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

    private Plot TrialChart(SiteTrial trial)
    {
        const int Bins = 25;
        Plot plot = Figure.Chart(
            $"Rebuilding {trial.Images} later images",
            $"RMS error ({Scenes.ErrorUnits})",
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
