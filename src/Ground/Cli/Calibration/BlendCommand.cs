using System.CommandLine;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Blending;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Calibration;

internal static class BlendCommand
{
    public static Command Create()
    {
        Option<string> output = ArchiveOptions.Output("The corrected images.").Required();
        var command = new Command(
            "blend",
            "Correct images by spreading their differences from in situ values through the water."
        )
        {
            output,
        };
        Func<ParseResult, BlendSettings> settings = AddSettings(command);
        var images = new CalibrationOptions(command);
        var inSitu = new MatchOptions(command, MatchRules.Lenient);
        return command.Runs(
            (parsed, cancel) =>
            {
                string path = parsed.GetRequiredValue(output),
                    figure = images.FigurePath(parsed, path);
                Matchups matchups = inSitu.Match(parsed, images.Read(parsed, cancel), cancel);
                BlendResult blended = Blender.Blend(matchups, settings(parsed), new Job(parsed.Log(), cancel));
                blended.Write(path);
                OutputFile.WriteBytes(figure, blended.Draw());
                string? boxPlot = settings(parsed).Validates
                    ? CalibrationOptions.Beside(figure, "validation", ".png")
                    : null;
                if (boxPlot is not null)
                {
                    OutputFile.WriteBytes(boxPlot, blended.DrawValidation()!);
                }

                string[] warnings = [.. blended.Warnings()];
                Array.ForEach(warnings, warning => parsed.Log().Warn(warning));
                int count = blended.Correction.Images.Length;
                return (
                    new
                    {
                        Path = path,
                        Figure = figure,
                        BoxPlot = boxPlot,
                        Images = count,
                        matchups.Scenes.Scale,
                        Points = matchups.Counts,
                        blended.Method,
                        blended.Edge,
                        blended.Smoothing,
                        blended.KmPerDay,
                        blended.FlooredPixels,
                        blended.Validation,
                        Warnings = warnings,
                    },
                    $"{matchups.Counts}\n{Describe(blended, settings(parsed))}Wrote {CommandResults.Counted(count, "image")} to {path}, and {figure}{(boxPlot is null ? "" : $" and {boxPlot}")}."
                );
            }
        );
    }

    private static Func<ParseResult, BlendSettings> AddSettings(Command command)
    {
        var usual = new BlendSettings();
        Option<BlendMethod?> method = CalibrationOptions.Choice<BlendMethod>(
            "--method",
            "How to blend. By default, the way that validates best."
        );
        Option<OpenEdge?> edge = CalibrationOptions.Choice<OpenEdge>(
            "--edge",
            "Whether the correction falls to zero or levels off where the sea leaves the grid. By default zero with --method, and else the better."
        );
        Option<double?> lambda = Options.Number(
            "--lambda",
            "The penalty's weight. By default GCV chooses it.",
            0,
            1e12
        );
        Option<int> knots = Options.Number(
            "--knots",
            "The most basis functions of a penalised blend.",
            1,
            2000,
            usual.Knots
        );
        var inTime = new Option<bool>("--in-time")
        {
            Description = "Make time a third dimension, and correct every image.",
        };
        Option<double?> kmPerDay = Options.Number(
            "--km-per-day",
            "The distance that counts the same as a day. It implies --in-time. By default, five pixels for each step between images.",
            1e-3,
            1e4
        );
        var validate = new Option<bool>("--validate")
        {
            Description = "Score every method and the merge on random hold-outs, and draw the box plot.",
        };
        Option<int?> holdOut = Options.Number(
            "--hold-out",
            "The points that each trial holds out. By default 175, or a third if that is fewer.",
            1,
            Matchups.MostPairs
        );
        Option<int?> repeats = Options.Number("--repeats", "How many trials. By default, 20.", 1, 1000);
        Option<int> seed = Options.Number("--seed", "Picks the hold-outs.", 0, int.MaxValue, usual.Seed);
        Array.ForEach<Option>(
            [method, edge, lambda, knots, inTime, kmPerDay, validate, holdOut, repeats, seed],
            command.Add
        );
        return parsed =>
            new()
            {
                Method = parsed.GetValue(method),
                Edge = parsed.GetValue(edge),
                Lambda = parsed.GetValue(lambda),
                Knots = parsed.GetValue(knots),
                IsInTime = parsed.GetValue(inTime) || parsed.GetValue(kmPerDay) is not null,
                KmPerDay = parsed.GetValue(kmPerDay),
                Validates = parsed.GetValue(validate),
                HoldOut = parsed.GetValue(holdOut),
                Repeats = parsed.GetValue(repeats),
                Seed = parsed.GetValue(seed),
            };
    }

    private static string Describe(BlendResult blended, BlendSettings settings)
    {
        List<string> lines = [];
        if (settings.Validates && blended.Validation is { } validation)
        {
            lines.Add(
                $"RMS error in {blended.Correction.Matchups.Scenes.ErrorUnits} over {validation.Repeats} hold-outs of {validation.HeldOut} points:"
            );
            lines.AddRange(
                validation.Scores.GroupBy(
                    score => score.Method,
                    (method, edges) =>
                        $"  {method, -10}{string.Concat(edges.Select(score => $"{Math.Sqrt(score.MeanSquare), 9:G3}{(score.Edge is { } edge ? $" ({Blender.Name(edge)} edge)" : "")}"))}"
                )
            );
        }

        string why = (settings.Method, blended.Validation) switch
        {
            (not null, _) => "",
            (_, null) => ", as the points are too few to validate",
            _ => ", which validated best",
        };
        lines.Add($"Method {Blender.Name(blended.Method)} with a {Blender.Name(blended.Edge)} edge{why}.");
        if (blended.Smoothing is { } smoothing)
        {
            lines.Add(
                $"Lambda {smoothing.Lambda:G3}{(smoothing.SecondLambda is { } second ? $" and {second:G3}" : "")}, for {smoothing.DegreesOfFreedom:0.0} degrees of freedom."
            );
        }

        lines.AddRange(blended.KmPerDay is { } speed ? [$"A day counts as {speed:G3} km."] : []);
        return string.Concat(lines.Select(line => line + "\n"));
    }
}
