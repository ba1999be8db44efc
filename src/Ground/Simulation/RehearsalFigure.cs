using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// A rehearsal as one picture: truth, prior and merged map, then track, uncertainty and error over time.
/// </summary>
internal static class RehearsalFigure
{
    // Colours that stand out on the maps' own scales.
    private static readonly Color[] TrackColours =
    [
        Colors.Black,
        Figure.SeriesColours[2],
        Figure.SeriesColours[4],
        Figure.SeriesColours[3],
    ];

    public static byte[] Png(Rehearsal run, string title)
    {
        Sea sea = run.Layout.Prior.Sea;
        Estimate[] merged = run.Planned.History[^1].Map,
            prior = run.PackAlone.History[^1].Map;
        float[] change = [.. merged.Zip(prior, (after, before) => (float)(after.Log10 - before.Log10))];
        float[] doubt = [.. merged.Select(cell => (float)cell.SdLog10)];
        var chlorophyll = ColourScale.Chlorophyll(run.Sea.Truth);
        MapPlot[] maps =
        [
            new(run.Sea.IsMoving ? "Truth on the last day" : "Truth", sea, run.Sea.Truth, chlorophyll),
            new(
                $"Prior from the {(run.Sea.Updates.Count > 0 ? "last " : "")}pack: error {run.PackAlone.Error:0.000}",
                sea,
                [.. prior.Select(cell => (float)cell.Log10)],
                chlorophyll
            ),
            new(
                $"Merged map: error {run.Planned.Error:0.000}",
                sea,
                [.. merged.Select(cell => (float)cell.Log10)],
                chlorophyll
            ),
            WithTracks(
                run,
                new(
                    "Track, and what its readings changed",
                    sea,
                    change,
                    ColourScale.AboutZero("merged − prior (log10)", change)
                )
            ),
            new("Uncertainty of the merged map", sea, doubt, ColourScale.FromZero("standard deviation (log10)", doubt)),
        ];
        return Figure.Png(
            title,
            [.. maps.Select(map => map.Plot), Errors(run)],
            3,
            plotHeight: MapPlot.HeightFor(sea.Grid)
        );
    }

    private static MapPlot WithTracks(Rehearsal run, MapPlot map)
    {
        map.Depths(run.Sea.Prior.SeaFloor, run.Scenario.Vehicle.Limits.MinDepthM);
        if (run.Flown is { Readings: [[_, ..] flown] })
        {
            map.Track([.. flown.Select(reading => reading.Position)], Colors.Gray, "your track");
        }

        for (int glider = 0; glider < run.Scenario.Gliders; glider++)
        {
            map.Track(
                [run.Layout.Starts[glider], .. run.Delivery.Readings[glider].Select(reading => reading.Position)],
                TrackColours[glider % TrackColours.Length]
            );
        }

        return run.Scenario.Moorings == 0
            ? map
            : map.Places(
                run.Layout.Starts.Skip(run.Scenario.Gliders),
                Colors.Black,
                shape: MarkerShape.FilledTriangleUp,
                size: 13
            );
    }

    private static Plot Errors(Rehearsal run)
    {
        var plot = new Plot();
        foreach ((int index, (string name, MapHistory history)) in run.Strategies.Reverse().Index())
        {
            Coordinates[] errors =
            [
                .. history.History.Select(map => new Coordinates((map.Time - run.Sea.Start).TotalDays, map.Error)),
            ];
            Scatter line = plot.Add.ScatterLine(errors, Figure.SeriesColours[index]);
            line.LegendText = name;
            line.LineWidth = index == 0 ? 3 : 1.8f;
        }

        plot.Title("Error of the map of the day", size: 15);
        plot.XLabel("days from launch", size: 13);
        plot.YLabel("RMS error (log10)", size: 13);
        plot.Axes.SetLimits(
            0,
            run.Scenario.Days,
            0,
            1.1 * run.Strategies.Max(way => way.Maps.History.Max(map => map.Error))
        );
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { MinimumTickSpacing = 50 };
        plot.ShowLegend(Alignment.LowerLeft);
        return plot;
    }
}
