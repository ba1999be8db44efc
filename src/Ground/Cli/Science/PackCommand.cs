using System.CommandLine;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Science;

internal static class PackCommand
{
    public static Command Create()
    {
        Option<DateTimeOffset?> from = Options.Time(
            "--from",
            "The start of the mission. Only earlier images are used. By default, today."
        );
        Option<double> days = Options.Number("--days", "How long the pack is for.", 0.1, 366, 28);
        var output = new Option<string>("--out")
        {
            Description = "The pack to write.",
            HelpName = "file",
            Required = true,
        };
        var currents = new Option<string>("--currents")
        {
            Description = "A CF NetCDF file of sea water velocity, for the planner to allow for.",
            HelpName = "file",
        };
        Option<double> diveDepth = Options.Number(
            "--dive-depth",
            "The metres over which those currents are averaged.",
            0.0,
            6000,
            200
        );
        var command = new Command("pack", "Turn an archive of images into a few kilobytes for the board.")
        {
            from,
            days,
            output,
            currents,
            diveDepth,
        };
        var archive = new ArchiveOptions(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                DateTimeOffset start = parsed.GetValue(from) ?? new(DateTime.UtcNow.Date);
                parsed.Protect(parsed.GetValue(currents) is { } given ? [given] : []);
                Prior prior = PriorBuilder.Build(
                    archive.Read(parsed, cancel),
                    start,
                    parsed.GetValue(days),
                    parsed.Log(),
                    cancel
                );
                if (parsed.GetValue(currents) is { } file)
                {
                    CurrentField field = CurrentReader.Read(
                        file,
                        prior.Sea,
                        (prior.ValidFrom, prior.ValidUntil),
                        parsed.GetValue(diveDepth),
                        parsed.Log(),
                        cancel
                    );
                    prior = new(
                        prior.Sea,
                        prior.ValidFrom,
                        prior.ValidUntil,
                        prior.Outlooks,
                        prior.Modes,
                        prior.Residual,
                        field
                    );
                }

                byte[] pack = Pack.Encode(prior);
                string path = parsed.GetRequiredValue(output);
                OutputFile.WriteBytes(path, pack);
                Residual residual = prior.Residual;
                return (
                    new
                    {
                        Path = path,
                        Bytes = pack.Length,
                        prior.Sea.Cells,
                        Modes = prior.Modes.Count,
                        prior.ValidFrom,
                        prior.ValidUntil,
                        residual.RangeKm,
                        residual.DecayDays,
                    },
                    $"{path}: {pack.Length} bytes for {prior.Sea.Cells} sea cells, {prior.ValidFrom:yyyy-MM-dd} to {prior.ValidUntil:yyyy-MM-dd}.\n"
                        + $"{CommandResults.Counted(prior.Modes.Count, "mode")}, and a residual with a range of {residual.RangeKm:0} km that lasts {residual.DecayDays:0} days."
                );
            }
        );
    }
}
