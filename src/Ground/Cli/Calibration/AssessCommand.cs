using System.CommandLine;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Calibration;

internal sealed class AssessCommand
{
    private static readonly AssessSettings Usual = new(default(GeoPoint));

    private readonly Option<GeoPoint?> _at = Options.Point("--at", "The position to rate.").Required();
    private readonly Option<string> _output = ArchiveOptions.Output("The twelve months' maps.").Required();
    private readonly Option<ReferenceSite> _reference = Options.Parsed(
        "--reference",
        "What the Uncertainty Index compares with: MOBY, a position in the same images, or another assessment's table. [default: moby]",
        "moby|lat,lon|file",
        text => ReferenceSiteReader.Parse(text)
    );
    private readonly Option<double> _window = Options.Number(
        "--window-km",
        "The side of the square in which the area of influence is counted.",
        0.01,
        40_000,
        Usual.WindowKm
    );
    private readonly Option<double> _impactKm = Options.Number(
        "--impact-km",
        "The side of the impact index's square.",
        0.01,
        40_000,
        Usual.ImpactKm
    );
    private readonly Option<double?> _threshold = Options.Number(
        "--impact-threshold",
        "The fall that counts towards that index, as a share of the fall at the sensor. [default: 1/e]",
        0.0,
        1
    );
    private readonly Option<double?> _sensorSd = CalibrationOptions.SensorSd(SiteCommand.UsualSensorSd);
    private readonly CalibrationOptions _images;

    private AssessCommand(Command command)
    {
        Array.ForEach<Option>([_at, _output, _reference, _window, _impactKm, _threshold, _sensorSd], command.Add);
        _images = new(command);
    }

    public static Command Create()
    {
        var command = new Command("assess", "Rate a position month by month, against MOBY or another reference.");
        return command.Runs(new AssessCommand(command).Run);
    }

    private (object Data, string Text) Run(ParseResult parsed, CancellationToken cancel)
    {
        string path = parsed.GetRequiredValue(_output),
            figure = _images.FigurePath(parsed, path),
            table = CalibrationOptions.Beside(path, "months", ".csv");
        var settings = new AssessSettings(parsed.GetValue(_at)!.Value)
        {
            Reference = parsed.GetValue(_reference) ?? Usual.Reference,
            WindowKm = parsed.GetValue(_window),
            ImpactKm = parsed.GetValue(_impactKm),
            ImpactThreshold = parsed.GetValue(_threshold) ?? Usual.ImpactThreshold,
            SensorSd = parsed.GetValue(_sensorSd),
        };
        var assessment = SiteAssessment.Of(_images.Read(parsed, cancel), settings, cancel);
        assessment.WriteMaps(path);
        assessment.WriteTable(table);
        (string Path, byte[] Png)[] figures =
        [
            (figure, assessment.DrawEllipses()),
            .. assessment.DrawMaps().Select(maps => (CalibrationOptions.Beside(figure, maps.Name, ".png"), maps.Png)),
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
}
