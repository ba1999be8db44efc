using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Erddap;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Files;

internal sealed class DownloadCommand
{
    private static readonly string PresetsHelp = string.Concat(
        ErddapSource.Presets.Select(known => $"\n{known.Name}: {known.Description}")
    );
    private readonly Option<ErddapSource> _preset = Options.Parsed(
        "--preset",
        $"A known data set, whose parts the next three options override.{PresetsHelp}",
        "name",
        ErddapSource.Preset
    );
    private readonly Option<Uri> _server = Options.Parsed(
        "--server",
        "The ERDDAP server.",
        "url",
        ErddapSource.ParseServer
    );
    private readonly Option<string> _dataset = Options.Parsed(
        "--dataset",
        "The id of a griddap data set.",
        "id",
        ErddapSource.CheckName
    );
    private readonly Option<string> _variable = Options.Parsed(
        "--var",
        "The variable. By default, chlorophyll.",
        "name",
        ErddapSource.CheckName
    );
    private readonly Option<Box> _box = Options
        .Parsed("--box", "The area, in degrees.", "W,S,E,N", Box.Parse)
        .Required();
    private readonly Option<DateTimeOffset?> _from = Options.Time("--from", "The first day.").Required();
    private readonly Option<DateTimeOffset?> _to = Options.Time("--to", "The last day. By default, the latest image.");
    private readonly Option<string> _folder = new("--out")
    {
        Description = "The folder to fill. Images that it already holds are not fetched again.",
        HelpName = "folder",
        Required = true,
    };
    private readonly Option<int> _retries = Options.Number(
        "--retries",
        "How often to try again when the server or the line fails.",
        0,
        100,
        new RetryPolicy().Retries
    );

    private DownloadCommand(Command command)
    {
        Array.ForEach<Option>(
            [_preset, _server, _dataset, _variable, _box, _from, _to, _folder, _retries],
            command.Add
        );
    }

    public static Command Create()
    {
        var command = new Command("download", "Fetch a box and dates from an ERDDAP server.");
        return command.RunsAsync(new DownloadCommand(command).RunAsync);
    }

    private async Task<(object Data, string Text)> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        ErddapSource? known = parsed.GetValue(_preset);
        if (
            (parsed.GetValue(_server) ?? known?.Server, parsed.GetValue(_dataset) ?? known?.Dataset)
            is not
            ({ } address, { } id)
        )
        {
            string PresetsHelp = string.Join(", ", ErddapSource.Presets.Select(each => each.Name));
            throw new InputException($"give --server and --dataset, or a --preset: {PresetsHelp}.");
        }

        var source = new ErddapSource(
            address,
            id,
            parsed.GetValue(_variable) ?? (id == known?.Dataset ? known.Variable : null)
        );
        DateTimeOffset last = parsed.GetValue(_to) switch
        {
            { TimeOfDay.Ticks: 0 } day => day.AddDays(1).AddTicks(-1),
            { } time => time,
            null => DateTimeOffset.UtcNow.AddYears(1),
        };
        var request = new ErddapRequest(
            source,
            parsed.GetValue(_box),
            parsed.GetValue(_from)!.Value,
            last,
            parsed.GetRequiredValue(_folder)
        )
        {
            Patience = new(parsed.GetValue(_retries)),
        };
        Downloaded got = await ErddapDownload.RunAsync(request, parsed.Log(), cancel);
        return (
            got,
            $"{request.Folder}: {CommandResults.Counted(got.Images, "new image")} ({got.Bytes / 1e6:0.0} MB) and {got.AlreadyThere} already there, the latest of {got.Latest:yyyy-MM-dd}."
        );
    }
}
