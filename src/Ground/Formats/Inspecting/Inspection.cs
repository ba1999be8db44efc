using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.Inspecting;

/// <summary>Finds out whether files hold images or measurements in the water, and reads them as that.</summary>
internal static class Inspection
{
    /// <summary>One summary of files that make an archive of images, and else one for each file.</summary>
    public static FileSummary[] Of(
        ArchiveSource source,
        InSituSettings settings,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        string? name = source.Variable ?? settings.Column;
        source = source with { Variable = name };
        settings = settings with { Column = name };
        string[] paths = FileNames.Expand(source.Files, log);
        string? mismatch = null;
        try
        {
            if (paths.Length > 1)
            {
                return [FileSummary.Of(ArchiveReader.Combine(paths, source, log, cancel), paths.Length)];
            }
        }
        catch (InputException cause)
        {
            mismatch = cause.Message;
        }

        // A fault in one file, or in an option, is thrown again here and needs no warning before it.
        FileSummary[] each = [.. paths.Select(path => Of(path, source, settings, log, cancel) with { Path = path })];
        if (mismatch is not null)
        {
            log.Warn($"the files are taken one by one, since they make no archive: {mismatch}");
        }

        return each;
    }

    private static FileSummary Of(
        string path,
        ArchiveSource source,
        InSituSettings settings,
        ILogger log,
        CancellationToken cancel
    )
    {
        cancel.ThrowIfCancellationRequested();
        var request = new GridRequest(path, source, cancel);
        (GridFile? images, InSituData? samples) = SourceFile.Read(path, file => Read(file, request, settings));
        if (images is not null)
        {
            return FileSummary.Of(ArchiveReader.Join([new(path, images, request.Notes)], log), 1);
        }

        samples = source.Box is { } box && samples!.HasPositions ? Within(samples, box, log) : samples!;
        samples.Report(path, log);
        if (!samples.HasPositions)
        {
            log.Warn($"{path} has no position. Other commands need it, as --lat and --lon.");
        }

        return FileSummary.Of(samples);
    }

    private static (GridFile?, InSituData?) Read(SourceFile file, GridRequest request, InSituSettings settings)
    {
        switch (file.Kind)
        {
            case FileKind.ClassicNetCdf or FileKind.Hdf5:
                var set = Dataset.Open(file);
                Variable? data = NetCdfGrid.Choose(set, GridRequest.Split(settings.Column).Name);
                bool isImage = data switch
                {
                    null => !MeasuredVariable.ExistsIn(set),
                    _ when GridLayout.Of(set, data) is { } layout => !IsOnePlace(layout),
                    _ => IsProjected(data),
                };
                return isImage ? (NetCdfGrid.Read(set, request), null) : (null, NetCdfSamples.Read(set, settings));
            case FileKind.Text:
                string text = file.ReadText();
                return EsriAscii.Recognises(text)
                    ? (EsriAscii.Read(text, request), null)
                    : FromTable(text, request, settings);
            case FileKind.Workbook:
                return (null, Workbook.Read(file, settings));
            default:
                return (GridFile.Read(file, request), null);
        }
    }

    /// <summary>A mooring's series often has axes of latitude and longitude, each of length one.</summary>
    private static bool IsOnePlace(GridLayout layout) => layout is { Lat.Count: 1, Lon.Count: 1 };

    private static bool IsProjected(Variable data) =>
        data.Shape.Length > 1 && data.Attributes.Text("grid_mapping").Length > 0 && data.Dimensions.Contains("x");

    /// <summary>A table is an image if it has every pixel of a lattice once at each time.</summary>
    private static (GridFile?, InSituData?) FromTable(string text, GridRequest request, InSituSettings settings)
    {
        RefuseRawLog(text, request.Path);
        InSituData samples = InSituReader.FromText(request.Path, text, settings);
        int rows = samples.Records.Count + samples.Unused.Sum(unused => unused.Count);
        Table? table = samples is { Format: "table", HasPositions: true }
            ? TextTable.Find(request.Path, text, MeasurementTable.Ranking(settings.Column))
            : null;
        GridFile? whole = TableGrid.Read(table, new(request.Path, request.Source with { Box = null }, request.Cancel));
        return whole is not null && TableGrid.IsComplete(whole, rows)
            ? (TableGrid.Read(table, request), null)
            : (null, samples);
    }

    /// <summary>What comes straight off an instrument's wire holds no concentrations.</summary>
    private static void RefuseRawLog(string text, string path)
    {
        string start = text[..Math.Min(text.Length, 4000)];
        bool Has(string mark) => start.Contains(mark, StringComparison.OrdinalIgnoreCase);
        string? kind = start switch
        {
            _ when Has("RMC,") && Has("$G") => "a GPS receiver's NMEA log, with positions and no chlorophyll",
            _ when Has("ECO") && Has("columns=") =>
                "an ECO fluorometer's device file, with its calibration and no measurements",
            _ when start.Split("\t695\t").Length > 5 && !Has("chl") => "an ECO fluorometer's raw output, in counts",
            _ => null,
        };
        if (kind is not null)
        {
            throw new InputException(
                $"{path} is {kind}. chledge-device reads such instruments; see its probe command."
            );
        }
    }

    private static InSituData Within(InSituData samples, Box box, ILogger log)
    {
        InSituRecord[] inside = [.. samples.Records.Where(record => box.Contains(record.Position))];
        log.Note($"{samples.Records.Count - inside.Length} of {samples.Records.Count} records lie outside the box.");
        return samples with { Records = inside, Values = [.. inside.Select(record => record.Value)] };
    }
}
