using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Reports.Regions;
using ChlEdge.Ground.Science.Column.Comparison;
using ChlEdge.Ground.Science.Column.Model;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Column;

/// <summary>The pictures of a study of columns, as PNGs.</summary>
internal static class ColumnFigures
{
    private const double ShownM = 150;
    private const int DepthRows = 75;
    private const int TimeSteps = 500;
    private const double PalestChl = 0.02;

    /// <summary>Every model's error, the regions, and each region's held-out years.</summary>
    public static byte[] Skill(ColumnStudy study)
    {
        (ModelForecasts Model, Color Colour)[] drawn =
        [
            (study.Contenders[0], Colors.Gray),
            (study.Contenders[^4], Figure.SeriesColours[4]),
            (study.Contenders[^3], Figure.SeriesColours[2]),
            (study.Contenders[^2], Figure.SeriesColours[0]),
            (study.Contenders[^1], Figure.SeriesColours[1]),
        ];
        Plot errors = Figure.Chart(
            "Error (bars) and that in each region (dots)",
            "RMS error in log10; the lines below share these colours",
            ""
        );
        foreach ((int rank, Skill skill) in study.Skills.Index())
        {
            Color colour = drawn
                .Where(line => line.Model.Name == skill.Model)
                .Select(line => line.Colour)
                .FirstOrDefault(Colors.LightGray);
            errors.Add.Bar(
                new Bar
                {
                    Position = -rank,
                    Value = skill.Rmse,
                    FillColor = colour,
                    LineWidth = 0,
                    Orientation = Orientation.Horizontal,
                }
            );
            errors.Curve(
                skill.RegionRmse.OfType<double>().Select(rmse => (rmse, (double)-rank)),
                Colors.Black,
                width: 0,
                markers: 4
            );
        }

        errors.Axes.Left.TickGenerator = new NumericManual([
            .. study.Skills.Select((skill, rank) => Tick.Major(-rank, skill.Model)),
        ]);
        errors.Axes.AutoScale();
        errors.Axes.SetLimits(left: 0);
        return Figure.Png(
            "Forecasts of each region's mean in held-out years",
            [errors, RegionFiles.Draw(study.Map), .. study.HeldOut.Select(History)],
            2,
            plotHeight: Math.Max(420, MapPlot.HeightFor(study.Map.Sea.Grid))
        );

        Plot History(RegionObservation[] images, int region)
        {
            Plot plot = Charts.OverTime(
                $"Region {region + 1}",
                Quantity.Chlorophyll.Label(),
                images[0].Day - 15,
                images[^1].Day + 15,
                mostTicks: 11
            );
            foreach ((ModelForecasts model, Color colour) in drawn)
            {
                plot.Curve(
                    images.Zip(model.Forecasts[region], (seen, guess) => (seen.Day, guess.Log10)),
                    colour,
                    width: 1.6f
                );
            }

            Scatter satellite = plot.Curve(
                images.Where(seen => seen.IsClear).Select(seen => (seen.Day, seen.Mean)),
                Colors.Black,
                width: 0,
                markers: 6
            );
            satellite.LegendText = region == 0 ? "satellite" : "";
            return plot.Fitted(Quantity.Chlorophyll);
        }
    }

    /// <summary>Each region's smoothed chlorophyll against depth and time, on one scale.</summary>
    public static byte[] DepthTime(ColumnStudy study)
    {
        double first = study.Trials[0].Snapshots[0].Day,
            last = study.Trials.Max(trial => trial.Snapshots[^1].Day);
        double[] days =
        [
            .. Enumerable.Range(0, TimeSteps).Select(step => double.Lerp(first, last, step / (TimeSteps - 1.0))),
        ];
        float[][][] sections = [.. study.Trials.Select(trial => Section(trial.Snapshots, days))];
        var scale = ColourScale.Chlorophyll(sections.SelectMany(section => section.SelectMany(profile => profile)));
        Plot[] plots =
        [
            .. sections.Select(
                (section, region) =>
                    Charts.Section(
                        $"Region {region + 1}",
                        "depth (m)",
                        days,
                        days[1] - days[0],
                        section,
                        (0, -ShownM),
                        scale
                    )
            ),
        ];
        Array.ForEach(plots, plot =>
            plot.Axes.Left.TickGenerator = new NumericFixedInterval(50)
            {
                LabelFormatter = height => $"{Math.Abs(height)}",
            }
        );
        return Figure.Png(
            "Chlorophyll below the surface, as the assimilating column estimates it",
            plots,
            1,
            1120,
            260
        );
    }

    /// <summary>Log10 chlorophyll at even depths and times, joined by straight lines between layers and snapshots.</summary>
    private static float[][] Section(Snapshot[] snapshots, double[] days)
    {
        double[] times = [.. snapshots.Select(snapshot => snapshot.Day)],
            middles = [.. Layers.All.Select(Layers.MiddleM)];
        var histories = Layers
            .All.Select(layer =>
                MathNet.Numerics.Interpolate.Linear(
                    times,
                    snapshots.Select(snapshot => snapshot.Smoothed[Pool.Chlorophyll.In(layer)])
                )
            )
            .ToArray();
        return Array.ConvertAll(days, day =>
        {
            var profile = MathNet.Numerics.Interpolate.Linear(
                middles,
                histories.Select(history => history.Interpolate(day))
            );
            return Enumerable
                .Range(0, DepthRows)
                .Select(row => WaterColumn.ToConcentration(profile.Interpolate((row + 0.5) * ShownM / DepthRows)))
                .Select(chl => day > times[^1] + 1 ? float.NaN : (float)Math.Log10(Math.Max(PalestChl, chl)))
                .ToArray();
        });
    }
}
