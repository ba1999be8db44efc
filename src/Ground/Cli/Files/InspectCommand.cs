using System.CommandLine;
using ChlEdge.Ground.Formats.Inspecting;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Files;

internal static class InspectCommand
{
    public static Command Create()
    {
        var command = new Command("inspect", "Say what an image, an archive or an in situ file holds.");
        var archive = new ArchiveOptions(command);
        var inSitu = new InSituOptions(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                FileSummary[] found = Inspection.Of(
                    archive.Source(parsed),
                    inSitu.Settings(parsed),
                    parsed.Log(),
                    cancel
                );
                return found is [FileSummary only]
                    ? (only, Text(only))
                    : (
                        new { Each = found },
                        string.Join(
                            "\n\n",
                            found.Select(file => $"{StandardErrorLogger.OneLine(file.Path!)}\n{Text(file)}")
                        )
                    );
            }
        );
    }

    private static string Text(FileSummary found) =>
        string.Join(
            '\n',
            Lines(found)
                .Where(line => line.Text is not null)
                .Select(line => StandardErrorLogger.OneLine($"{line.Label, -10}{line.Text}"))
        );

    private static (string Label, string? Text)[] Lines(FileSummary found) =>
        [
            ("format", found.Format + (found.Files > 1 ? $", {found.Files} files" : "")),
            ("variable", found.Variable + (found.Units.Length > 0 ? $" ({found.Units})" : "")),
            (
                "values",
                found.Values == 0
                    ? "none"
                    : $"{found.Values}, from {found.Min:G4} to {found.Max:G4}, median {found.Median:G4}"
            ),
            ("records", found.Records is { } records ? $"{records} usable" : null),
            ("grid", found.Grid is null ? null : Pixels(found.Grid)),
            ("images", found.Grid is null ? null : Images(found.Grid)),
            ("time", found.Start is null ? null : Period(found)),
            ("box", found.Box is null ? null : string.Join(',', found.Box.Select(edge => $"{edge:0.###}"))),
            ("depth", found.DepthM is [double least, double most] ? $"{least:0.#} to {most:0.#} m" : null),
            (
                "others",
                found.Variables?.Except([found.Variable]).ToArray() is { Length: > 0 } others
                    ? string.Join(", ", others)
                    : null
            ),
        ];

    private static string Pixels(ImageSummary grid)
    {
        double filled = 100.0 * grid.FilledPixels / grid.Images / grid.Rows / grid.Columns;
        return $"{grid.Columns} x {grid.Rows} pixels of {grid.LonStep:G4} x {grid.LatStep:G4} degrees, "
            + $"{filled:0.#}% filled";
    }

    private static string Images(ImageSummary series)
    {
        string step = series.Step is null ? "" : $", {series.Step}";
        string missing = series.MissingImages > 0 ? $", {series.MissingImages} missing" : "";
        return $"{series.Images}{step}{missing}";
    }

    private static string Period(FileSummary found) =>
        $"{found.Start:yyyy-MM-dd HH:mm}{(found.End > found.Start ? $" to {found.End:yyyy-MM-dd HH:mm}" : "")} UTC";
}
