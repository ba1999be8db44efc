using System.CommandLine;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Ground.Cli.Calibration;

internal static class SiteCommand
{
    public const string UsualSensorSd = "0.05 in log10, or else a fifth of the field's sd";

    public static Command Create()
    {
        Option<int?> count = Options
            .Number("--count", "How many sensors to place.", 1, SiteSettings.MostSensors)
            .Required();
        Option<string> output = CalibrationOptions
            .Named("--out", "The places to write, the most useful first.", ".csv")
            .Required();
        Option<Optimiser?> optimiser = CalibrationOptions.Choice<Optimiser>(
            "--optimiser",
            "How to search. By default, simulated annealing."
        );
        Option<int?> month = Options.Number(
            "--month",
            "The calendar month to serve. By default, the whole year.",
            1,
            12
        );
        var existing = new Option<string[]>("--existing")
        {
            Description = "A sensor that is already there, or a table of them. It may be repeated.",
            HelpName = "lat,lon|file",
        };
        var forbidden = new Option<string[]>("--forbid")
        {
            Description = "GeoJSON polygons where no sensor may go. It may be repeated.",
            HelpName = "file",
        };
        Option<double?> sensorSd = CalibrationOptions.SensorSd(UsualSensorSd);
        Option<DateTimeOffset?> testFrom = Options.Time(
            "--test-from",
            "Choose from earlier images only, and compare with random places on the later ones."
        );
        Option<int> seed = Options.Number("--seed", "Starts the search.", 0, int.MaxValue, 1);
        var command = new Command("site", "Find the places where sensors would tell most about the whole area.")
        {
            count,
            output,
            optimiser,
            month,
            existing,
            forbidden,
            sensorSd,
            testFrom,
            seed,
            AssessCommand.Create(),
        };
        var images = new CalibrationOptions(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                string path = parsed.GetRequiredValue(output),
                    figure = images.FigurePath(parsed, path);
                parsed.Protect((parsed.GetValue(existing) ?? []).Where(File.Exists));
                var settings = new SiteSettings(parsed.GetValue(count)!.Value)
                {
                    Optimiser = parsed.GetValue(optimiser) ?? Optimiser.Annealing,
                    Month = parsed.GetValue(month),
                    Existing =
                    [
                        .. (parsed.GetValue(existing) ?? []).SelectMany(text => SensorList.Parse(text, parsed.Log())),
                    ],
                    Forbidden = [.. (parsed.GetValue(forbidden) ?? []).Select(GeoJson.Load)],
                    SensorSd = parsed.GetValue(sensorSd),
                    TestFrom = parsed.GetValue(testFrom),
                    Seed = parsed.GetValue(seed),
                };
                SiteChoice choice = SiteChooser.Choose(
                    images.Read(parsed, cancel),
                    settings,
                    new Job(parsed.Log(), cancel)
                );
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
