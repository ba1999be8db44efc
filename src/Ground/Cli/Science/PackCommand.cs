using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Cli.Science;

internal sealed class PackCommand
{
    private readonly Option<DateTimeOffset?> _from = Options.Time(
        "--from",
        "The start of the mission. Only earlier images are used. By default, today."
    );
    private readonly Option<double> _days = Options.Number("--days", "How long the pack is for.", 0.1, 366, 28);
    private readonly Option<string> _output = new("--out")
    {
        Description = "The pack to write.",
        HelpName = "file",
        Required = true,
    };
    private readonly Option<string> _currents = new("--currents")
    {
        Description = "A CF NetCDF file of sea water velocity, for the planner to allow for.",
        HelpName = "file",
    };
    private readonly Option<double> _diveDepth = Options.Number(
        "--dive-depth",
        "The metres over which those currents are averaged.",
        0.0,
        6000,
        200
    );
    private readonly Option<string> _depth = ArchiveOptions.Depth();
    private readonly Option<string> _update = new("--update")
    {
        Description =
            "An earlier pack of daily images. Its covariance and chart are kept, "
            + "so the new one is quicker to make and smaller to send.",
        HelpName = "file",
    };
    private readonly ArchiveOptions _archive;

    private PackCommand(Command command)
    {
        Array.ForEach<Option>([_from, _days, _output, _currents, _diveDepth, _depth, _update], command.Add);
        _archive = new(command);
    }

    public static Command Create()
    {
        var command = new Command("pack", "Turn an archive of images into a few kilobytes for the board.");
        return command.Runs(new PackCommand(command).Run);
    }

    private (object Json, string Text) Run(ParseResult parsed, CancellationToken cancel)
    {
        ILogger log = parsed.Log();
        var period = new PackPeriod(parsed.GetValue(_from) ?? new(DateTime.UtcNow.Date), parsed.GetValue(_days));
        parsed.Protect(new[] { parsed.GetValue(_currents), parsed.GetValue(_depth) }.OfType<string>());
        (byte[] Bytes, Prior Prior)? earlier = parsed.GetValue(_update) is { } earlierFile
            ? Pack.Load(earlierFile)
            : null;
        (byte[] pack, Prior prior) = Build(
            _archive.Read(parsed, cancel, mixesPeriods: true),
            period,
            earlier,
            log,
            cancel
        );
        if (parsed.GetValue(_currents) is { } currentsFile)
        {
            CurrentField currents = CurrentReader.Read(
                currentsFile,
                prior.Sea,
                (period.From, period.Until),
                parsed.GetValue(_diveDepth),
                log,
                cancel
            );
            pack = Pack.WithCurrentsOf(pack, prior.WithCurrents(currents));
        }

        if (parsed.GetValue(_depth) is { } depthFile)
        {
            pack = Pack.WithSeaFloor(pack, DepthReader.Read(depthFile, prior.Sea, log, cancel));
        }

        string path = parsed.GetRequiredValue(_output);
        OutputFile.WriteBytes(path, pack);
        return Summary(path, pack, prior, earlier?.Bytes);
    }

    private static (byte[] Bytes, Prior Prior) Build(
        Archive images,
        PackPeriod period,
        (byte[] Bytes, Prior Prior)? earlier,
        ILogger log,
        CancellationToken cancel
    )
    {
        if (earlier is var (bytes, known))
        {
            if (PriorBuilder.Update(known, images, period.From, period.Days, log, cancel) is { } updated)
            {
                return (Pack.WithOutlooksOf(bytes, updated), updated);
            }

            log.Note("only a pack of daily images on the same grid can be updated, so this one is made afresh.");
        }

        Prior fresh = PriorBuilder.Build(images, period.From, period.Days, log, cancel).WithSeaFloorOf(earlier?.Prior);
        return (Pack.Encode(fresh), fresh);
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
