using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Filling;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Science;

internal sealed class FillCommand
{
    private readonly Option<string> _output = ArchiveOptions
        .Output("The filled images, with their standard deviations.")
        .Required();
    private readonly Option<FillMethod?> _method = Options.Choice<FillMethod>(
        "--method",
        "kriging, the default, uses modes and a local residual. dineof uses modes alone."
    );
    private readonly Option<int?> _modes = Options.Number(
        "--modes",
        "DINEOF's number of modes. By default, the best on hidden clouds.",
        1,
        DineofFill.MostModes
    );
    private readonly Option<int?> _passes = Options.Number(
        "--passes",
        "Passes of DINEOF's temporal filter. By default, the best on hidden clouds.",
        0,
        1000
    );
    private readonly Option<bool> _keep = new("--keep-outliers")
    {
        Description = "Leave wild single pixels as they are, instead of filling them like gaps.",
    };
    private readonly ArchiveOptions _files;

    private FillCommand(Command command)
    {
        Array.ForEach<Option>([_output, _method, _modes, _passes, _keep], command.Add);
        _files = new(command);
    }

    public static Command Create()
    {
        var command = new Command("fill", "Fill the clouds in an archive of images.");
        return command.Runs(new FillCommand(command).Run);
    }

    private (object Data, string Text) Run(ParseResult parsed, CancellationToken cancel)
    {
        var settings = new FillSettings(
            parsed.GetValue(_method) ?? FillMethod.Kriging,
            parsed.GetValue(_keep),
            parsed.GetValue(_modes),
            parsed.GetValue(_passes)
        );
        if (settings.Method != FillMethod.Dineof && (settings.Modes ?? settings.Passes) is not null)
        {
            throw new InputException("--modes and --passes are DINEOF's settings. Add --method dineof.");
        }

        Archive archive = _files.Read(parsed, cancel);
        var series = SeaSeries.From(archive);
        FillResult fill = GapFill.Run(series, settings, new(parsed.Log(), cancel));
        string path = parsed.GetRequiredValue(_output),
            units = archive.Quantity.IsChlorophyll ? "in log10" : archive.Quantity.Units;
        GridWriter.Write(
            path,
            $"Gaps filled by {(settings.Method == FillMethod.Dineof ? "DINEOF" : "kriging")}",
            archive,
            fill.Layers(archive),
            cancel
        );
        int gaps = series.Values.Span.Length - GapKernels.Seen(series.Values.Span);
        return (
            new
            {
                Path = path,
                settings.Method,
                Images = series.Count,
                series.Sea.Cells,
                Gaps = gaps,
                fill.Outliers,
                fill.Modes,
                fill.Passes,
                ValidationRmse = fill.Rmse,
                fill.Trials,
            },
            $"{path}: {CommandResults.Counted(series.Count, "image")} of {series.Sea.Cells} sea cells. Filled {CommandResults.Counted(gaps, "gap")} ({100.0 * gaps / series.Values.Span.Length:0.#}%) and {CommandResults.Counted(fill.Outliers, "outlier")}.\n"
                + $"{CommandResults.Counted(fill.Modes, "mode")} {(fill.Passes is null ? "and a local residual" : $"and {CommandResults.Counted(fill.Passes.Value, "pass", "_passes")} of the temporal filter")}. "
                + (
                    fill.Rmse is null
                        ? "There are too few values to test the fill on."
                        : $"Error under trial clouds: {fill.Rmse:G3} {units}."
                )
        );
    }
}
