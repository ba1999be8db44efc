using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.DailyChain;

/// <summary>Where a site's archive stands after a run.</summary>
/// <param name="Name">The site.</param>
/// <param name="NewImages">The images that this run took.</param>
/// <param name="ClearImages">All that pass the screen.</param>
/// <param name="CloudyImages">All that do not.</param>
/// <param name="Newest">The time of the newest clear one.</param>
/// <param name="Warnings">The files that could not be used.</param>
/// <param name="Failure">What stopped the site altogether.</param>
internal sealed record SiteStatus(
    string Name,
    int NewImages,
    int ClearImages,
    int CloudyImages,
    DateTimeOffset? Newest,
    IReadOnlyList<string> Warnings,
    string? Failure
);

/// <summary>The chain for one site. A step that lacks its data says so in the report, and the rest go on.</summary>
internal sealed class SiteRun
{
    private const int MostWarningsListed = 50;

    private readonly ChainSite _site;
    private readonly string _folder;
    private readonly List<string> _warnings = [];
    private readonly Scenes? _scenes;
    private readonly InSituData? _inSitu;

    /// <summary>Brings the archive up to date, and reads the in situ file.</summary>
    public SiteRun(ChainSite site, string output, CancellationToken cancel)
    {
        _site = site;
        _folder = Path.Combine(output, site.Name);
        var archive = new SiteArchive(site, _folder, _warnings);
        string? failure = null;
        try
        {
            _scenes = archive.Update(cancel);
            _inSitu = ReadInSitu();
        }
        catch (Exception error)
            when (error is InputException or JobException or IOException or UnauthorizedAccessException)
        {
            failure = error.Message;
        }

        Status = new(
            site.Name,
            archive.NewImages,
            _scenes?.Series.Count ?? 0,
            archive.CloudyImages,
            _scenes?.Archive.Images[^1].Time,
            _warnings,
            failure
        );
        Inputs = JsonSerializer.Serialize(
            new object?[]
            {
                Status with
                {
                    NewImages = 0,
                },
                site.Rating.Reference.Months,
                TakenFiles.Stamp(site.InSitu),
                archive.Files.Select(path => path + TakenFiles.Stamp(path)),
            }
        );
    }

    public SiteStatus Status { get; }

    /// <summary>Changes whenever the results could, the settings apart.</summary>
    public string Inputs { get; }

    /// <summary>Writes the site's results to its folder and into the report.</summary>
    public void Analyse(HtmlReport report, Job job)
    {
        report.Heading($"{_site.Name} ({_site.Rating.Position})");
        if (_warnings.Count > 0)
        {
            report
                .Warning($"Files that could not be used: {_warnings.Count}.")
                .List(_warnings.Take(MostWarningsListed));
        }

        if (_scenes is not { } scenes)
        {
            report.Warning(Status.Failure ?? "There is no clear image yet.");
            return;
        }

        report.Paragraph(
            $"{Status.ClearImages} images of {scenes.Label} from {scenes.Archive.Images[0].Time:yyyy-MM-dd} to {Status.Newest:yyyy-MM-dd} have less than {_site.Rules.MaxCloudPercent}% cloud. {Status.CloudyImages} more were screened out."
        );
        Matchups? matchups = null;
        Step("Covariance", () => Covariance(scenes, report, job.Cancel));
        Step("Matchups", () => matchups = MatchUp(scenes, report, job.Cancel));
        Step("Merge", () => Merge(matchups ?? throw new InputException("there is no matchup."), report, job.Cancel));
        Step("Rating", () => Rate(scenes, report, job.Cancel));

        void Step(string name, Action step)
        {
            job.Begin($"{_site.Name}: {name.ToLowerInvariant()}");
            report.Subheading(name);
            try
            {
                step();
            }
            catch (InputException error)
            {
                report.Warning($"Not done: {error.Message}");
            }
        }
    }

    private InSituData? ReadInSitu()
    {
        try
        {
            InSituData? data =
                _site.InSitu is null || _scenes is null
                    ? null
                    : InSituReader.Read(_site.InSitu, _site.Reading.ToMatch(_scenes.Archive.Quantity));
            return data?.Records is [{ Time: null }, ..]
                ? throw new InputException($"{_site.InSitu} has no times, and the daily chain needs them.")
                : data;
        }
        catch (InputException error)
        {
            _warnings.Add(error.Message);
            return null;
        }
    }

    private void Covariance(Scenes scenes, HtmlReport report, CancellationToken cancel)
    {
        Scenes open = scenes.OpenWater();
        FieldCovariance field = SeriesCovariance.AboutCycle(open.Series, out _, cancel).For(null, cancel);
        int site = SiteChooser.CellOf(open.Sea, _site.Rating.Position, "the site");
        float[] sd =
        [
            .. Enumerable
                .Range(0, open.Sea.Cells)
                .Select(cell => (float)Math.Sqrt(field.Variance(cell) - field.NoiseVariance)),
        ];
        float[] correlation =
        [
            .. sd.Select((own, cell) => cell == site ? 1 : (float)(field.Between(site, cell) / own / sd[site])),
        ];
        GridWriter.Write(
            Path.Combine(_folder, "covariance.nc"),
            $"Covariance at {_site.Name}, without sensor noise",
            open.Archive,
            [
                open.ToErrorLayer("sd", "standard deviation about the seasonal cycle", [sd]) with
                {
                    HasTime = false,
                },
                Layer.Map("correlation", "1", "correlation with the site", open.Sea.ToImage(correlation)),
            ],
            cancel
        );

        ScottPlot.Plot Map(string title, float[] values, string label) =>
            new MapPlot(title, open.Sea, values, ColourScale.Spanning(label, values))
                .Places([_site.Rating.Position], ScottPlot.Colors.Black)
                .Plot;
        report
            .Paragraph($"{CovarianceSummary.Of(field, CovarianceSource.Series)}")
            .Picture(
                Figure.Png(
                    "Departures from the seasonal cycle",
                    [
                        Map("Size", sd, $"sd ({open.ErrorUnits})"),
                        Map("Correlation with the site", correlation, "correlation"),
                    ],
                    2,
                    plotHeight: MapPlot.HeightFor(open.Sea.Grid)
                ),
                "The covariance over the year. The dot is the site."
            );
    }

    private Matchups MatchUp(Scenes scenes, HtmlReport report, CancellationToken cancel)
    {
        InSituData data = _inSitu
            ?? throw new InputException(
                _site.InSitu is null ? "the site has no insitu file." : "its in situ file could not be used."
            );
        Matchups matchups = Matcher.Match(scenes, data, _site.Rules, cancel);
        matchups.WriteTable(Path.Combine(_folder, "matchups.csv"));

        // The site's position is only offered to the reader, so a note that it went unused would puzzle.
        IEnumerable<string> notes = data.Notes.Where(note => !note.StartsWith("--lat", StringComparison.Ordinal));
        report.List([
            .. $"{matchups.Counts}".Split('\n'),
            .. notes,
            .. data.Unused.Select(rows => $"Not read: {rows}."),
        ]);
        matchups.RequirePairs(int.MaxValue);
        report
            .Paragraph(Agreement.Of(matchups.Pairs).Describe(scenes))
            .Picture(
                matchups.Draw(),
                "Pixels against in situ values. matchups.csv gives the reason for each exclusion."
            );
        return matchups;
    }

    private void Merge(Matchups matchups, HtmlReport report, CancellationToken cancel)
    {
        MergeResult merged = Merger.Merge(matchups, new() { SensorSd = _site.Rating.SensorSd }, Job.Quiet(cancel));
        merged.Write(Path.Combine(_folder, "merged.nc"));
        report
            .Paragraph(
                $"Images in merged.nc: {merged.Correction.Images.Length}. {merged.Model.Describe(matchups.Scenes.ErrorUnits)}"
            )
            .Picture(merged.Draw(), "The newest of the images with the most in situ pixels.");
    }

    private void Rate(Scenes scenes, HtmlReport report, CancellationToken cancel)
    {
        var assessment = SiteAssessment.Of(scenes, _site.Rating, cancel);
        assessment.WriteMaps(Path.Combine(_folder, "rating.nc"));
        assessment.WriteTable(Path.Combine(_folder, "rating-months.csv"));
        report
            .Table(AssessmentOutput.Header, assessment.Rows())
            .List(assessment.Warnings().Select(warning => $"Note: {warning}"))
            .Picture(
                assessment.DrawEllipses(),
                "g is the site's peak correlation and s its area of influence, each over the reference's."
            );
        foreach ((string name, byte[] png) in assessment.DrawMaps())
        {
            report.Picture(png, $"The {name} map of each month. The dot is the site.");
        }
    }
}
