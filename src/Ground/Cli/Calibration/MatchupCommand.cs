using System.CommandLine;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Calibration;

internal static class MatchupCommand
{
    public static Command Create()
    {
        Option<string> output = CalibrationOptions
            .Named(
                "--out",
                "The table to write: every in situ value, with its pixel or the reason for its exclusion.",
                ".csv"
            )
            .Required();
        var command = new Command("matchup", "Pair in situ values with pixels, and measure how well they agree.")
        {
            output,
        };
        var images = new CalibrationOptions(command);
        var inSitu = new MatchOptions(command, new());
        return command.Runs(
            (parsed, cancel) =>
            {
                string path = parsed.GetRequiredValue(output),
                    figure = images.FigurePath(parsed, path);
                Matchups matchups = inSitu.Match(parsed, images.Read(parsed, cancel), cancel);

                // The reasons are wanted most when nothing matched.
                matchups.WriteTable(path);
                matchups.RequirePairs(int.MaxValue);
                OutputFile.WriteBytes(figure, matchups.Draw());
                var agreement = Agreement.Of(matchups.Pairs);
                return (
                    new
                    {
                        Path = path,
                        Figure = figure,
                        matchups.Scenes.Scale,
                        Points = matchups.Counts,
                        Agreement = agreement,
                    },
                    $"{matchups.Counts}\n{agreement.Describe(matchups.Scenes)}\nWrote {path} and {figure}."
                );
            }
        );
    }
}
