using System.CommandLine;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Calibration;

internal static class AssessCommand
{
    public static Command Create()
    {
        var usual = new AssessSettings(default(GeoPoint));
        Option<GeoPoint?> at = Options.Point("--at", "The position to rate.").Required();
        Option<string> output = ArchiveOptions.Output("The twelve months' maps.").Required();
        Option<ReferenceSite> reference = Options.Parsed(
            "--reference",
            "What the Uncertainty Index compares with: MOBY, a position in the same images, or another assessment's table. [default: moby]",
            "moby|lat,lon|file",
            text => ReferenceSiteReader.Parse(text)
        );
        Option<double> window = Options.Number(
            "--window-km",
            "The side of the square in which the area of influence is counted.",
            0.01,
            40_000,
            usual.WindowKm
        );
        Option<double> impactKm = Options.Number(
            "--impact-km",
            "The side of the impact index's square.",
            0.01,
            40_000,
            usual.ImpactKm
        );
        Option<double?> threshold = Options.Number(
            "--impact-threshold",
            "The fall that counts towards that index, as a share of the fall at the sensor. [default: 1/e]",
            0.0,
            1
        );
        Option<double?> sensorSd = CalibrationOptions.SensorSd(SiteCommand.UsualSensorSd);
        var command = new Command("assess", "Rate a position month by month, against MOBY or another reference.")
        {
            at,
            output,
            reference,
            window,
            impactKm,
            threshold,
            sensorSd,
        };
        var images = new CalibrationOptions(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                string path = parsed.GetRequiredValue(output),
                    figure = images.FigurePath(parsed, path),
                    table = CalibrationOptions.Beside(path, "months", ".csv");
                var settings = new AssessSettings(parsed.GetValue(at)!.Value)
                {
                    Reference = parsed.GetValue(reference) ?? usual.Reference,
                    WindowKm = parsed.GetValue(window),
                    ImpactKm = parsed.GetValue(impactKm),
                    ImpactThreshold = parsed.GetValue(threshold) ?? usual.ImpactThreshold,
                    SensorSd = parsed.GetValue(sensorSd),
                };
                var assessment = SiteAssessment.Of(images.Read(parsed, cancel), settings, cancel);
                assessment.WriteMaps(path);
                assessment.WriteTable(table);
                (string Path, byte[] Png)[] figures =
                [
                    (figure, assessment.DrawEllipses()),
                    .. assessment
                        .DrawMaps()
                        .Select(maps => (CalibrationOptions.Beside(figure, maps.Name, ".png"), maps.Png)),
                ];
                Array.ForEach(figures, drawn => OutputFile.WriteBytes(drawn.Path, drawn.Png));
                string[] warnings = [.. assessment.Warnings()];
                Array.ForEach(warnings, warning => parsed.Log().Warn(warning));
                IEnumerable<string> rows = assessment
                    .Rows()
                    .Prepend(AssessmentOutput.Header)
                    .Select(row =>
                        string.Join(
                            "  ",
                            row.Zip(AssessmentOutput.Header, (cell, head) => cell.PadLeft(Math.Max(6, head.Length)))
                        )
                    );
                return (
                    new
                    {
                        Path = path,
                        Table = table,
                        Figures = figures.Select(drawn => drawn.Path),
                        assessment.Scenes.Scale,
                        Reference = settings.Reference.Name,
                        Months = assessment.Ratings,
                        Warnings = warnings,
                    },
                    string.Join(
                        '\n',
                        [
                            .. rows,
                            $"The reference is {settings.Reference.Name}. Wrote {path}, {table}, {string.Join(", ", figures.Select(drawn => drawn.Path))}.",
                        ]
                    )
                );
            }
        );
    }
}
