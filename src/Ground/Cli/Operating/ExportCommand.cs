using System.CommandLine;
using System.Text.Json;
using ChlEdge.Ground.Station.Operations.Exports;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Ground.Station.Web.Files;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Operating;

internal static class ExportCommand
{
    private const string RecordFormats = ".csv, .geojson or .nc (a CF trajectory)";

    public static Command Create() =>
        new("export", "Write a station's readings, tracks or map to a file, whether it is running or not.")
        {
            Of(ExportKind.Readings, "Every reading, with its flags.", RecordFormats, "readings"),
            Of(ExportKind.Tracks, "Where each device has been.", RecordFormats, "positions"),
            Of(
                ExportKind.Map,
                "The fleet's merged map, with its prior, anomaly and uncertainty.",
                ".nc, .tif, .csv or .png",
                "cells of sea"
            ),
        };

    private static Command Of(ExportKind kind, string description, string formats, string counted)
    {
        bool isMap = kind == ExportKind.Map;
        var output = new Option<string>("--out")
        {
            Description = $"The file to write: {formats}.",
            HelpName = "file",
            Required = true,
        };
        var device = new Option<string>("--device")
        {
            Description = isMap
                ? "A device in the area. By default, the area with the most."
                : "One device. By default, all.",
            HelpName = "name",
        };
        Option<DateTimeOffset?> from = Options.Time("--from", "The first time wanted.");
        Option<DateTimeOffset?> until = isMap
            ? Options.Time("--time", "The time of the map. By default, now.")
            : Options.Time("--until", "The last time wanted. A date alone is the start of that day.");
        Command command = isMap
            ? new("map", description) { output, device, until }
            : new(kind.ToString().ToLowerInvariant(), description) { output, device, from, until };
        return command.AsksWith(
            async (parsed, ask) =>
            {
                string path = parsed.GetRequiredValue(output) is { Length: > 0 } given
                    ? given
                    : throw new InputException("--out needs the name of a file.");
                JsonElement result = await ask(
                    new Export(
                        kind,
                        Path.GetFullPath(path),
                        FileShelf.FolderIn(parsed.GetRequiredValue<string>("--data"))
                    )
                    {
                        Device = parsed.GetValue(device),
                        From = isMap ? null : parsed.GetValue(from),
                        Until = parsed.GetValue(until),
                    }
                );
                return (result, $"Wrote {result.GetProperty("count")} {counted} to {path}.");
            }
        );
    }
}
