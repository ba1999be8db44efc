using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Simulation;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Cli.Rehearsing;

internal sealed class SimulateCommand
{
    private readonly Option<DateTimeOffset?> _date = Options.Time(
        "--date",
        "Hold out the clear image nearest this date. By default, the latest."
    );
    private readonly Option<bool> _moving = new("--moving")
    {
        Description =
            "The ocean moves from image to image, instead of staying as the last one. A daily one always does.",
    };
    private readonly Option<bool> _images = new("--images")
    {
        Description = "Daily images go on arriving during the mission, and each makes a new pack.",
    };
    private readonly Option<double?> _cloud = Options.Number(
        "--cloud",
        "The share of those images that made-up cloud hides, on top of their own.",
        0.0,
        1
    );
    private readonly Option<string> _depth = ArchiveOptions.Depth();
    private readonly Option<string> _track = new("--track")
    {
        Description = "A track that pilots flew, as time, lat and lon or a file of readings, to score beside ours.",
        HelpName = "file",
    };
    private readonly Option<int?> _compare = Options.Number(
        "--compare",
        "Measure what the route, sharing, currents, adaptive sampling and the sensor tests are worth, "
            + "over this many seeds.",
        1,
        100
    );
    private readonly Option<bool> _onlyRoutes = new("--only-routes")
    {
        Description = "Compare only one glider's route with the fixed plans, which is much quicker.",
    };
    private readonly Option<string> _picture = Picture("simulation.png");
    private readonly ArchiveOptions _files;
    private readonly ScenarioOptions _scenario;
    private readonly TableOptions _tables;

    private SimulateCommand(Command command)
    {
        Array.ForEach<Option>(
            [_date, _moving, _images, _cloud, _depth, _track, _compare, _onlyRoutes, _picture],
            command.Add
        );
        _files = new(command, required: false);
        _scenario = new(command);
        _tables = new(command);
    }

    public static Command Create()
    {
        var command = new Command(
            "simulate",
            "Run the real device and station through a mission, on held-out images or a synthetic ocean."
        );
        return command.RunsAsync(new SimulateCommand(command).RunAsync);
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

    private async Task<(object Data, string Text)> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        CheckCombination(parsed);
        ILogger log = parsed.Log();
        FlownTrack? track = parsed.GetValue(_track) is { } path
            ? new(TrackFile.Read(path, _tables.Read(parsed), log))
            : null;
        Scenario scenario = track is null ? _scenario.Read(parsed) : _scenario.Read(parsed, track);
        bool isSynthetic = _files.Source(parsed).Files.Count == 0;
        var source = new SeaSource(isSynthetic ? Synthetic(parsed, scenario.Seed) : _files.Read(parsed, cancel))
        {
            ChartPath = parsed.GetValue(_depth),
            Cloud = parsed.GetValue(_images) ? parsed.GetValue(_cloud) ?? 0 : null,
        };
        bool isMoving = parsed.GetValue(_moving) || track is not null || HeldOutSea.IsDaily(source.Archive);
        if (scenario.HasQuenching && !isMoving)
        {
            throw new InputException(
                "--quenching needs --moving, since an ocean that stays as one image has no day or night."
            );
        }

        if (parsed.GetValue(_compare) is { } seeds)
        {
            ComparisonResult result = await AbilityComparison.RunAsync(
                source,
                scenario,
                seeds,
                parsed.GetValue(_onlyRoutes),
                new(log, cancel)
            );
            return (result, result.ToString());
        }

        HeldOutSea sea = source.HoldOut(scenario.Days, parsed.GetValue(_date) ?? track?.End, isMoving, log, cancel);
        return Report(
            await Rehearsal.RunAsync(sea, scenario, log, cancel),
            isSynthetic,
            parsed.GetRequiredValue(_picture)
        );
    }

    private Archive Synthetic(ParseResult parsed, ulong seed) =>
        parsed.GetValue(_images) ? SyntheticSea.Daily(seed) : SyntheticSea.Archive(seed);

    private void CheckCombination(ParseResult parsed)
    {
        parsed.OnlyWith(_images, "the images that it hides", _cloud);
        parsed.OnlyWith(_compare, "the number of seeds", _onlyRoutes);
        if (_files.Source(parsed) is { Files.Count: 0 } and ({ Box: not null } or { Variable: not null }))
        {
            throw new InputException("--box and --var choose from files, and none were given.");
        }

        if (parsed.GetValue(_track) is not null && parsed.GetValue(_compare) is not null)
        {
            throw new InputException("--track is one mission, and --compare is many. Give one of them.");
        }
    }
}
