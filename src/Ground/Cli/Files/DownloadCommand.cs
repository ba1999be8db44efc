using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Erddap;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Files;

internal static class DownloadCommand
{
    public static Command Create()
    {
        string presets = string.Concat(ErddapSource.Presets.Select(known => $"\n{known.Name}: {known.Description}"));
        Option<ErddapSource> preset = Options.Parsed(
            "--preset",
            $"A known data set, whose parts the next three options override.{presets}",
            "name",
            ErddapSource.Preset
        );
        Option<Uri> server = Options.Parsed("--server", "The ERDDAP server.", "url", ErddapSource.ParseServer);
        Option<string> dataset = Options.Parsed(
            "--dataset",
            "The id of a griddap data set.",
            "id",
            ErddapSource.CheckName
        );
        Option<string> variable = Options.Parsed(
            "--var",
            "The variable. By default, chlorophyll.",
            "name",
            ErddapSource.CheckName
        );
        Option<Box> box = Options.Parsed("--box", "The area, in degrees.", "W,S,E,N", Box.Parse).Required();
        Option<DateTimeOffset?> from = Options.Time("--from", "The first day.").Required();
        Option<DateTimeOffset?> to = Options.Time("--to", "The last day. By default, the latest image.");
        var folder = new Option<string>("--out")
        {
            Description = "The folder to fill. Images that it already holds are not fetched again.",
            HelpName = "folder",
            Required = true,
        };
        Option<int> retries = Options.Number(
            "--retries",
            "How often to try again when the server or the line fails.",
            0,
            100,
            new RetryPolicy().Retries
        );
        var command = new Command("download", "Fetch a box and dates from an ERDDAP server.")
        {
            preset,
            server,
            dataset,
            variable,
            box,
            from,
            to,
            folder,
            retries,
        };
        return command.RunsAsync(
            async (parsed, cancel) =>
            {
                ErddapSource? known = parsed.GetValue(preset);
                ErddapSource source = (
                    parsed.GetValue(server) ?? known?.Server,
                    parsed.GetValue(dataset) ?? known?.Dataset
                )
                    is ({ } address, { } id)
                    ? new(address, id, parsed.GetValue(variable) ?? (id == known?.Dataset ? known.Variable : null))
                    : throw new InputException(
                        $"give --server and --dataset, or a --preset: {string.Join(", ", ErddapSource.Presets.Select(each => each.Name))}."
                    );
                DateTimeOffset last = parsed.GetValue(to) is { } day
                    ? (day.TimeOfDay == TimeSpan.Zero ? day.AddDays(1).AddTicks(-1) : day)
                    : DateTimeOffset.UtcNow.AddYears(1);
                var request = new ErddapRequest(
                    source,
                    parsed.GetValue(box),
                    parsed.GetValue(from)!.Value,
                    last,
                    parsed.GetRequiredValue(folder)
                )
                {
                    Patience = new(parsed.GetValue(retries)),
                };
                Downloaded got = await ErddapDownload.RunAsync(request, parsed.Log(), cancel);
                return (
                    got,
                    $"{request.Folder}: {CommandResults.Counted(got.Images, "new image")} ({got.Bytes / 1e6:0.0} MB) and {got.AlreadyThere} already there, the latest of {got.Latest:yyyy-MM-dd}."
                );
            }
        );
    }
}
