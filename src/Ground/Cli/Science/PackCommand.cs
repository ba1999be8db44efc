using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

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
        var update = new Option<string>("--update")
        {
            Description =
                "An earlier pack of daily images. Its covariance is kept, so the new one is quicker to make and smaller to send.",
            HelpName = "file",
        };
        var command = new Command("pack", "Turn an archive of images into a few kilobytes for the board.")
        {
            from,
            days,
            output,
            currents,
            diveDepth,
            update,
        };
        var archive = new ArchiveOptions(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                var period = new PackPeriod(parsed.GetValue(from) ?? new(DateTime.UtcNow.Date), parsed.GetValue(days));
                string? currentsFile = parsed.GetValue(currents);
                parsed.Protect(currentsFile is null ? [] : [currentsFile]);
                byte[]? earlier = parsed.GetValue(update) is { } earlierFile ? Pack.Load(earlierFile).Bytes : null;
                Archive images = archive.Read(parsed, cancel, mixesPeriods: true);
                Prior? updated = earlier is null
                    ? null
                    : PriorBuilder.Update(Pack.Decode(earlier), images, period.From, period.Days, parsed.Log(), cancel);
                if (earlier is not null && updated is null)
                {
                    parsed
                        .Log()
                        .Note(
                            "only a pack of daily images on the same grid can be updated, so this one is made afresh."
                        );
                }

                Prior prior = updated ?? PriorBuilder.Build(images, period.From, period.Days, parsed.Log(), cancel);
                if (currentsFile is not null)
                {
                    (DateTimeOffset, DateTimeOffset) when = (period.From, period.Until);
                    prior = prior.WithCurrents(
                        CurrentReader.Read(
                            currentsFile,
                            prior.Sea,
                            when,
                            parsed.GetValue(diveDepth),
                            parsed.Log(),
                            cancel
                        )
                    );
                }

                byte[] pack = updated is null ? Pack.Encode(prior) : Pack.WithOutlooksOf(earlier!, prior);
                if (updated is not null && currentsFile is not null)
                {
                    pack = Pack.WithCurrentsOf(pack, prior);
                }

                string path = parsed.GetRequiredValue(output);
                OutputFile.WriteBytes(path, pack);
                return Summary(path, pack, prior, earlier);
            }
        );
    }

    private static (object Json, string Text) Summary(string path, byte[] pack, Prior prior, byte[]? earlier)
    {
        int? updateBytes = earlier is null ? null : PackPatch.Make(pack, earlier).Length;
        ResidualLayer fast = prior.TimeScales!.Fast;
        ResidualLayer slow = prior.TimeScales.Slow;
        var json = new
        {
            Path = path,
            Bytes = pack.Length,
            prior.Sea.Cells,
            Modes = prior.Modes.Count,
            prior.ValidFrom,
            prior.ValidUntil,
            prior.Residual.RangeKm,
            prior.Residual.DecayDays,
            FastDecayDays = fast.DecayDays,
            SlowDecayDays = slow.DecayDays,
            FastShare = fast.Variance / prior.TimeScales.Variance,
            Views = prior.Views.Count,
            UpdateBytes = updateBytes,
        };
        string text =
            $"{path}: {pack.Length} bytes for {prior.Sea.Cells} sea cells, {prior.ValidFrom:yyyy-MM-dd} to {prior.ValidUntil:yyyy-MM-dd}.\n"
            + $"{CommandResults.Counted(prior.Modes.Count, "mode")}, and a residual with a range of {json.RangeKm:0} km that lasts {json.DecayDays:0} days.\n"
            + $"Its fast part is {json.FastShare:0%} of its variance and lasts {fast.DecayDays:0.0} days, and its slow part lasts {slow.DecayDays:0}.";
        return (
            json,
            updateBytes is null ? text : $"{text}\nA device that has the earlier pack needs {updateBytes} bytes."
        );
    }
}
