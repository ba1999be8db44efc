using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Exploration;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Reports.Exploration;

/// <summary>A study as a page for a scientist to read.</summary>
internal static class StudyReport
{
    /// <summary>The findings, a sentence each.</summary>
    public static IEnumerable<string> Summary(ArchiveStudy study)
    {
        SeaSeries series = study.Series;
        (int month, double coverage) = study.MonthlyCoverage.MinBy(month => month.Coverage);
        yield return $"{series.Count} images of {series.Sea.Cells} sea cells, {DayNumbers.Date(series.Days[0])} to {DayNumbers.Date(series.Days[^1])}, about {series.StepDays:0.#} days apart.";
        yield return $"An image shows {100 * study.Coverage.Average():0}% of the sea on average, and {100 * coverage:0}% in {DayNumbers.NameOf(month)}, the worst month.";
        yield return $"The seasonal cycle peaks in {DayNumbers.NameOf(study.Seasons.PeakMonth)} and is {100 * study.Seasons.Share:0}% of the variance.";
        yield return $"Anomalies from it have a standard deviation of {study.AnomalySd:G2} {(study.Quantity.IsChlorophyll ? "in log10" : study.Quantity.Units)}, "
            + $"and {study.Eofs.Length} EOFs hold {100 * study.Eofs.Sum(eof => eof.Share):0}% of their variance.";
        if (study.Autocorrelation is [_, TimeLag next, ..])
        {
            yield return $"A cell's anomaly has a correlation of {next.Correlation:0.00} with its own {next.Days:0.#} days later.";
        }

        if (study.Blooms is [Bloom largest, ..])
        {
            yield return $"The largest bloom covered {largest.AreaKm2:0} km2 around {largest.Centre.Lat:0.00},{largest.Centre.Lon:0.00} in the image of {DayNumbers.Date(series.Days[largest.Image])}.";
        }
    }

    public static HtmlReport Of(ArchiveStudy study)
    {
        var figures = new StudyFigures(study);
        HtmlReport page = new HtmlReport(
            $"An archive of {(study.Quantity.IsChlorophyll ? "chlorophyll" : study.Quantity.Name)}"
        ).List(Summary(study));
        if (study.Caution is { } caution)
        {
            page.Warning($"Take care: {caution}");
        }

        page.Heading("Coverage")
            .Picture(
                figures.Coverage(),
                "Sea is what was seen at least a fifth as often as the best-seen pixel. Each grey dot is an image."
            )
            .Heading("Seasonal cycle")
            .Picture(
                figures.Seasons(),
                "The share is of the variance about each cell's mean, judged on years that the cycle was not fitted to. An anomaly is a value less that cycle."
            )
            .Heading("Leading EOFs");
        if (study.Eofs.Length > 0)
        {
            page.Picture(
                figures.Eofs(),
                "An image's anomaly is about the sum of each pattern times its amplitude. Gaps are filled from nearby, so a cloudy image's amplitudes are uncertain."
            );
        }
        else
        {
            page.Paragraph("The anomalies have no patterns.");
        }

        page.Heading("Hovmöller plots")
            .Picture(figures.Hovmoller(), "A slanting streak is something that moves. Grey was not seen.")
            .Heading("Autocorrelation and variogram")
            .Picture(
                figures.Correlations(),
                "Both pool every pair of anomalies that was seen. Where the variogram nears the variance, places are unrelated."
            )
            .Heading("Largest blooms")
            .Paragraph(
                $"A bloom is a connected patch more than {Bloom.ThresholdSd} standard deviations above what is usual for its place and season. They are ranked by area times anomaly."
            );
        if (study.Blooms.Count == 0)
        {
            return page.Paragraph("There are none.");
        }

        return page.Table(
                [
                    "Image",
                    "Latitude",
                    "Longitude",
                    "Area (km²)",
                    study.Quantity.IsChlorophyll ? "Times the usual" : "Anomaly",
                    $"Highest {study.Quantity.Label()}",
                ],
                study.Blooms.Select(bloom =>
                    (string[])
                        [
                            DayNumbers.Date(study.Series.Days[bloom.Image]),
                            $"{bloom.Centre.Lat:0.00}",
                            $"{bloom.Centre.Lon:0.00}",
                            $"{bloom.AreaKm2:0}",
                            $"{study.Quantity.Natural(bloom.Anomaly):0.0#}",
                            $"{study.Quantity.Natural(bloom.Peak):0.0#}",
                        ]
                )
            )
            .Picture(
                figures.Blooms(),
                "The anomalies of those images. The dot is the bloom's centre, and white is cloud."
            );
    }
}
