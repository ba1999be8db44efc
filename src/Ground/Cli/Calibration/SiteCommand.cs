using System.CommandLine;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Formats.Shapes;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Calibration;

internal sealed class SiteCommand
{
    public const string UsualSensorSd = "0.05 in log10, or else a fifth of the field's sd";

    private readonly Option<int?> _count = Options
        .Number("--count", "How many sensors to place.", 1, SiteSettings.MostSensors)
        .Required();
    private readonly Option<string> _output = CalibrationOptions
        .Named("--out", "The places to write, the most useful first.", ".csv")
        .Required();
    private readonly Option<Optimiser?> _optimiser = CalibrationOptions.Choice<Optimiser>(
        "--optimiser",
        "How to search. By default, simulated annealing."
    );
    private readonly Option<int?> _month = Options.Number(
        "--month",
        "The calendar month to serve. By default, the whole year.",
        1,
        12
    );
    private readonly Option<string[]> _existing = new("--existing")
    {
        Description = "A sensor that is already there, or a table of them. It may be repeated.",
        HelpName = "lat,lon|file",
    };
    private readonly Option<string[]> _forbidden = new("--forbid")
    {
        Description = "GeoJSON polygons where no sensor may go. It may be repeated.",
        HelpName = "file",
    };
    private readonly Option<double?> _sensorSd = CalibrationOptions.SensorSd(UsualSensorSd);
    private readonly Option<DateTimeOffset?> _testFrom = Options.Time(
        "--test-from",
        "Choose from earlier images only, and compare with random places on the later ones."
    );
    private readonly Option<int> _seed = Options.Number("--seed", "Starts the search.", 0, int.MaxValue, 1);
    private readonly CalibrationOptions _images;

    private SiteCommand(Command command)
    {
        Array.ForEach<Option>(
            [_count, _output, _optimiser, _month, _existing, _forbidden, _sensorSd, _testFrom, _seed],
            command.Add
        );
        command.Add(AssessCommand.Create());
        _images = new(command);
    }

    public static Command Create()
    {
        var command = new Command("site", "Find the places where sensors would tell most about the whole area.");
        return command.Runs(new SiteCommand(command).Run);
    }

    private (object Data, string Text) Run(ParseResult parsed, CancellationToken cancel)
    {
        string path = parsed.GetRequiredValue(_output),
            figure = _images.FigurePath(parsed, path);
        parsed.Protect((parsed.GetValue(_existing) ?? []).Where(File.Exists));
        var settings = new SiteSettings(parsed.GetValue(_count)!.Value)
        {
            Optimiser = parsed.GetValue(_optimiser) ?? Optimiser.Annealing,
            Month = parsed.GetValue(_month),
            Existing = [.. (parsed.GetValue(_existing) ?? []).SelectMany(text => SensorList.Parse(text, parsed.Log()))],
            Forbidden = [.. (parsed.GetValue(_forbidden) ?? []).Select(PolygonFile.Load)],
            SensorSd = parsed.GetValue(_sensorSd),
            TestFrom = parsed.GetValue(_testFrom),
            Seed = parsed.GetValue(_seed),
        };
        SiteChoice choice = SiteChooser.Choose(_images.Read(parsed, cancel), settings, new Job(parsed.Log(), cancel));
        choice.Write(path);
        OutputFile.WriteBytes(figure, choice.Draw());
        var test = choice.Trial is { } trial
            ? new
            {
                trial.Images,
                trial.SeasonalError,
                trial.Error,
                trial.MedianRandomError,
                trial.BeatsPercent,
            }
            : null;
        return (
            new
            {
                Path = path,
                Figure = figure,
                choice.Scenes.Scale,
                choice.SensorSd,
                SearchStepPixels = choice.Places.Stride,
                ExistingPercent = 100 * choice.Gains[0],
                choice.Sites,
                Test = test,
            },
            string.Join('\n', [.. Describe(choice), $"Wrote {path} and {figure}."])
        );
    }

    private static IEnumerable<string> Describe(SiteChoice choice)
    {
        if (choice.Existing.Length > 0)
        {
            yield return $"The existing sensors explain {100 * choice.Gains[0]:0.0}% of the variance.";
        }

        yield return "      lat        lon   adds  variance explained";
        foreach (Site site in choice.Sites)
        {
            yield return $"{site.Lat, 9:0.0000}  {site.Lon, 9:0.0000}  {site.AddedPercent, 4:0.0}%  {site.ExplainedPercent:0.0}%";
        }

        if (choice.Places.Stride > 1)
        {
            yield return $"Places were tried every {choice.Places.Stride} pixels. A smaller --box tries them all.";
        }

        if (choice.Trial is { } trial)
        {
            yield return $"On {CommandResults.Counted(trial.Images, "later image")} the RMS error in {choice.Scenes.ErrorUnits} is {trial.Error:G3}, against {trial.MedianRandomError:G3} for random places and {trial.SeasonalError:G3} with no sensor.";
            yield return $"That beats {trial.BeatsPercent:0.#}% of {trial.RandomErrors.Length} random choices.";
        }
    }
}
