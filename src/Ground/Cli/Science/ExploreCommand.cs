using System.CommandLine;
using ChlEdge.Ground.Reports.Exploration;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Exploration;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Science;

internal static class ExploreCommand
{
    public static Command Create()
    {
        Option<string> output = Options
            .Parsed("--out", "The report to write. Its extension is .html.", "file", path =>
                Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm"
                    ? path
                    : throw new InputException($"'{path}' does not end with .html.")
            )
            .Required();
        var command = new Command(
            "explore",
            "Report on an archive: coverage, seasons, patterns, correlations and blooms."
        )
        {
            output,
        };
        var files = new ArchiveOptions(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                var study = new ArchiveStudy(files.Read(parsed, cancel), cancel);
                if (study.Caution is { } caution)
                {
                    parsed.Log().Warn(caution);
                }

                string path = parsed.GetRequiredValue(output);
                StudyReport.Of(study).Save(path);
                var data = new
                {
                    Path = path,
                    Images = study.Series.Count,
                    study.Series.Sea.Cells,
                    Coverage = study.Coverage.Average(),
                    SeasonalShare = study.Seasons.Share,
                    study.Seasons.PeakMonth,
                    study.AnomalySd,
                    EofShares = study.Eofs.Select(eof => eof.Share),
                    study.Autocorrelation,
                    Variogram = new { study.EastWest, study.NorthSouth },
                    Blooms = study.Blooms.Select(bloom => new
                    {
                        Time = DayNumbers.TimeOf(study.Series.Days[bloom.Image]),
                        bloom.Centre.Lat,
                        bloom.Centre.Lon,
                        bloom.AreaKm2,
                        bloom.Anomaly,
                        Peak = study.Quantity.Natural(bloom.Peak),
                    }),
                };
                return (
                    data,
                    string.Join(
                        '\n',
                        [.. StudyReport.Summary(study).Select(StandardErrorLogger.OneLine), $"Wrote {path}."]
                    )
                );
            }
        );
    }
}
