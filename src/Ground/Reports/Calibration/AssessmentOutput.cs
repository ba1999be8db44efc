using System.Globalization;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;
using ScottPlot;
using ScottPlot.Plottables;

namespace ChlEdge.Ground.Reports.Calibration;

/// <summary>An assessment as grids, tables and figures.</summary>
internal static class AssessmentOutput
{
    // A time axis needs some year. The maps are of every year's images.
    private static readonly DateTimeOffset NominalYear = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static string[] Header =>
        ["month", "images", "sd", "uncertainty", "impact index", "peak", "area (km²)", "Uncertainty Index"];

    /// <summary>A row under <see cref="Header"/> for each month that could be rated.</summary>
    public static IEnumerable<string[]> Rows(this SiteAssessment assessment) =>
        assessment.Ratings.Select(r =>
            (string[])
                [
                    Name(r.Month)[..3],
                    $"{r.Images}",
                    $"{r.Sd:G3}",
                    $"{r.Uncertainty:0.00}",
                    $"{r.ImpactIndex:0}%",
                    $"{r.Peak:0.000}",
                    $"{r.AreaKm2:0}",
                    Index(r),
                ]
        );

    /// <summary>The table that can serve as another site's reference.</summary>
    public static void WriteTable(this SiteAssessment assessment, string path) =>
        new CsvTable<MonthRating>()
            .Column("month", rating => $"{rating.Month}")
            .Column("images", rating => $"{rating.Images}")
            .Column("sd", rating => $"{rating.Sd:G5}")
            .Column("uncertainty", rating => $"{rating.Uncertainty:G5}")
            .Column("impact_index", rating => $"{rating.ImpactIndex:G5}")
            .Column("peak", rating => $"{rating.Peak:G5}")
            .Column("area_km2", rating => $"{rating.AreaKm2:0.#}")
            .Column("g", rating => $"{rating.G:G5}")
            .Column("s", rating => $"{rating.S:G5}")
            .Write(path, assessment.Ratings);

    public static void WriteMaps(this SiteAssessment assessment, string path)
    {
        Scenes scenes = assessment.Scenes;
        Layer Plain(string name, string longName, Func<RatedMonth, float[]> map) =>
            new(name, "1", longName, [.. assessment.Maps(map).Select(field => scenes.Sea.ToImage(field))]);
        GridWriter.Write(
            path,
            $"Calendar months at {assessment.Settings.Position}. The year is nominal.",
            scenes.Archive with
            {
                Images =
                [
                    .. Enumerable
                        .Range(0, 12)
                        .Select(month => new Formats.Contents.Image(
                            NominalYear.AddMonths(month),
                            NominalYear.AddMonths(month + 1),
                            []
                        )),
                ],
            },
            scenes.ToErrorLayer(
                "historical_sd",
                "standard deviation of the calendar month",
                assessment.Maps(month => month.Maps.Historical)
            ),
            Plain("uncertainty", "historical sd over its maximum", month => month.Maps.Uncertainty()),
            Plain("impact", "fall in uncertainty from one sensor at the site", month => month.Impact),
            Plain("correlation", "correlation with the site, without sensor noise", month => month.Maps.Correlation),
            scenes.ToLayer(assessment.Maps(month => month.Maps.Mean)) with
            {
                LongName = "mean of the calendar month",
            }
        );
    }

    /// <summary>An ellipse of semi-axes g and s for each month, on the reference's unit circle.</summary>
    public static byte[] DrawEllipses(this SiteAssessment assessment)
    {
        double reach = 1.1 * assessment.Ratings.Select(r => Math.Max(r.G ?? 0, r.S ?? 0)).Append(1).Max();
        Plot[] plots =
        [
            .. assessment.Months.Select(
                (month, i) =>
                {
                    Plot plot = Figure.Chart(
                        $"{Name(i + 1)[..3]}: {(month is null ? "too few images" : Index(month.Rating))}",
                        "g",
                        "s"
                    );
                    if (month?.Rating is { G: double g, S: double s })
                    {
                        Ellipse site = plot.Add.Ellipse(0, 0, g, s);
                        site.FillColor = Figure.SeriesColours[0].WithAlpha(0.3);
                        site.LineColor = Figure.SeriesColours[0];
                        site.LineWidth = 2;
                    }

                    plot.Add.Circle(0, 0, 1).LineColor = Colors.Black;
                    plot.Axes.SetLimits(-reach, reach, -reach, reach);
                    plot.Axes.SquareUnits();
                    return plot;
                }
            ),
        ];
        return Figure.Png(
            $"Uncertainty Index at {assessment.Settings.Position}. The circle is {assessment.Settings.Reference.Name}.",
            plots,
            4,
            290,
            300
        );
    }

    /// <summary>The historical, uncertainty and impact maps, twelve to a figure.</summary>
    public static IEnumerable<(string Name, byte[] Png)> DrawMaps(this SiteAssessment assessment)
    {
        float[][] historical = assessment.Maps(month => month.Maps.Historical),
            impact = assessment.Maps(month => month.Impact);
        var sd = ColourScale.Spanning($"sd ({assessment.Scenes.ErrorUnits})", historical.SelectMany(map => map));
        yield return (
            "historical",
            assessment.Calendar("Historical maps: the standard deviation of each calendar month", historical, sd)
        );

        var marked = new ColourScale(
            "uncertainty",
            0,
            1,
            new ScottPlot.Colormaps.Custom([.. Enumerable.Range(0, 256).Select(step => Marked(step / 255.0))])
        );
        yield return (
            "uncertainty",
            assessment.Calendar(
                "Uncertainty maps: scaled to each month's maximum, and blue under 1/e",
                assessment.Maps(month => month.Maps.Uncertainty()),
                marked
            )
        );

        ColourScale fall = sd with
        {
            Label = "fall in uncertainty",
            Low = 0,
            High = Math.Max(1e-6, impact.SelectMany(map => map).Where(float.IsFinite).Max()),
        };
        yield return (
            "impact",
            assessment.Calendar("Impact maps: the fall in uncertainty from one sensor at the site", impact, fall)
        );

        static Color Marked(double uncertainty) =>
            uncertainty < 1 / Math.E
                ? Figure.SeriesColours[5]
                : new ScottPlot.Colormaps.Magma().GetColor(1.25 - uncertainty);
    }

    private static string Name(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);

    private static string Index(MonthRating rating) =>
        rating.G is null ? "no reference" : $"{rating.G:0.00} + j{rating.S:0.00}";

    private static float[][] Maps(this SiteAssessment assessment, Func<RatedMonth, float[]> map) =>
        [
            .. assessment.Months.Select(month =>
                month is null ? [.. Enumerable.Repeat(float.NaN, assessment.Scenes.Sea.Cells)] : map(month)
            ),
        ];

    private static byte[] Calendar(this SiteAssessment assessment, string title, float[][] maps, ColourScale colours)
    {
        Sea sea = assessment.Scenes.Sea;
        Plot[] plots =
        [
            .. maps.Select(
                (map, i) =>
                    new MapPlot(
                        Name(i + 1) + (assessment.Months[i] is null ? ": too few images" : ""),
                        sea,
                        map,
                        colours
                    )
                        .Places([assessment.Settings.Position], Colors.Black, size: 6)
                        .Plot
            ),
        ];
        return Figure.Png(title, plots, 4, 420, MapPlot.HeightFor(sea.Grid) * 7 / 10);
    }
}
