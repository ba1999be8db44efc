using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Simulation;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Rehearsing;

internal static class SimulateCommand
{
    public static Command Create()
    {
        Option<DateTimeOffset?> date = Options.Time(
            "--date",
            "Hold out the clear image nearest this date. By default, the latest."
        );
        var moving = new Option<bool>("--moving")
        {
            Description = "The ocean moves from image to image, instead of staying as the last one.",
        };
        Option<int?> compare = Options.Number(
            "--compare",
            "Measure what sharing, currents, adaptive sampling and the sensor tests are worth, over this many seeds.",
            1,
            100
        );
        Option<string> picture = Picture("simulation.png");
        var command = new Command(
            "simulate",
            "Run the real device and station through a mission, on held-out images or a synthetic ocean."
        )
        {
            date,
            moving,
            compare,
            picture,
        };
        var files = new ArchiveOptions(command, required: false);
        var options = new ScenarioOptions(command);
        return command.RunsAsync(
            async (parsed, cancel) =>
            {
                Scenario scenario = options.Read(parsed);
                ArchiveSource source = files.Source(parsed);
                bool isSynthetic = source.Files.Count == 0;
                CheckCombination(source, scenario, parsed.GetValue(moving));

                Archive archive = isSynthetic ? SyntheticSea.Archive(scenario.Seed) : files.Read(parsed, cancel);
                if (parsed.GetValue(compare) is { } seeds)
                {
                    List<Contest> contests = await AbilityComparison.RunAsync(
                        archive,
                        scenario,
                        seeds,
                        parsed.Log(),
                        cancel
                    );
                    return (new { Contests = contests }, Contest.Table(contests));
                }

                var sea = HeldOutSea.From(
                    archive,
                    scenario.Days,
                    parsed.GetValue(date),
                    parsed.Log(),
                    parsed.GetValue(moving),
                    cancel
                );
                return Report(
                    await Rehearsal.RunAsync(sea, scenario, parsed.Log(), cancel),
                    isSynthetic,
                    parsed.GetRequiredValue(picture)
                );
            }
        );
    }

    /// <summary>--out for the picture. A name that is no PNG is refused before any work is done.</summary>
    public static Option<string> Picture(string fallback)
    {
        Option<string> option = Options.Parsed("--out", "The picture to draw.", "file", path =>
            path.EndsWith(".png", StringComparison.OrdinalIgnoreCase)
                ? path
                : throw new InputException($"'{path}' does not end in .png.")
        );
        option.DefaultValueFactory = _ => fallback;
        return option;
    }

    public static (object Data, string Text) Report(Rehearsal run, bool isSynthetic, string picture)
    {
        OutputFile.WriteBytes(picture, RehearsalFigure.Png(run, RehearsalReport.Title(run, isSynthetic)));
        return (RehearsalReport.Data(run, isSynthetic, picture), RehearsalReport.Text(run, isSynthetic, picture));
    }

    private static void CheckCombination(ArchiveSource source, Scenario scenario, bool isMoving)
    {
        if (source.Files.Count == 0 && source is { Box: not null } or { Variable: not null })
        {
            throw new InputException("--box and --var choose from files, and none were given.");
        }

        if (scenario.HasQuenching && !isMoving)
        {
            throw new InputException(
                "--quenching needs --moving, since an ocean that stays as one image has no day or night."
            );
        }
    }
}
