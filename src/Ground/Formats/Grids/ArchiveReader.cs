using System.Runtime.ExceptionServices;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Progress;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>Which files to read, and which part of them.</summary>
/// <param name="Files">Files, folders or globs.</param>
/// <param name="Box">The area, or all of it.</param>
/// <param name="Variable">The variable's name, or else chlorophyll is looked for.</param>
internal sealed record ArchiveSource(IReadOnlyList<string> Files, Box? Box = null, string? Variable = null)
{
    /// <summary>The size of the bins for a swath. By default, that of NASA's 4 km grid.</summary>
    public double? BinDegrees { get; init; }

    /// <summary>The flags that rule out a pixel of a swath. By default, those of NASA's Level 3.</summary>
    public IReadOnlyList<string>? Flags { get; init; }

    /// <summary>
    /// Whether files of composites may lie beside those of daily images, on the same grid or another.
    /// </summary>
    public bool MixesPeriods { get; init; }

    /// <summary>What settles ambiguous dates and numbers in a table of pixels.</summary>
    public TableStyle Style { get; init; } = new();
}

/// <summary>Reads gridded files into one archive.</summary>
internal static class ArchiveReader
{
    private const int MostRepeatsListed = 5;
    private const int FewestFilesForProgress = 10;

    public static Archive Read(ArchiveSource source, ILogger log, CancellationToken cancel = default)
    {
        Archive archive = Combine(FileNames.Expand(source.Files, log), source, log, cancel).Archive;
        if (Math.Min(archive.Grid.Rows, archive.Grid.Columns) >= 2)
        {
            return archive;
        }

        throw new InputException(
            $"{source.Files[0]} has {archive.Grid.Columns} x {archive.Grid.Rows} pixels{(source.Box is null ? "" : $" in the box {source.Box}")}, and a map needs at least 2 x 2."
        );
    }

    /// <summary>Reads files as one, with their images in order of time.</summary>
    public static GridFile Combine(string[] paths, ArchiveSource source, ILogger log, CancellationToken cancel)
    {
        Part[] parts =
            paths.Length > 0
                ? ReadAll(paths, source, log, cancel)
                : throw new InputException("no image file is given.");

        // Each swath covers its own area, so they are binned again on a grid that holds them all.
        if (
            source.Box is null
            && parts.All(part => part.File.SwathValues is not null)
            && parts.Any(part => !Match(parts[0].Grid, part.Grid))
        )
        {
            double step = parts.Max(part => part.Grid.LatStep);
            Box all = Box.Around(
                parts.SelectMany(part =>
                    Enumerable.Range(0, part.Grid.Columns).Append(part.Grid.Pixels - 1).Select(part.Grid.Centre)
                )
            );
            parts = ReadAll(paths, source with { Box = all.Padded(step / 4), BinDegrees = step }, log, cancel);
        }

        return source.MixesPeriods ? JoinMixed(parts, log) : Join(parts, log);
    }

    /// <summary>
    /// Joins the composites and the briefer images each by themselves, and puts both on the grid of the second.
    /// </summary>
    private static GridFile JoinMixed(Part[] parts, ILogger log)
    {
        ILookup<bool, Part> composite = parts.ToLookup(part =>
            Cadence.WithPeriods(part.File.Archive.Images).Any(image => image.IsComposite)
        );
        if (composite.Count < 2)
        {
            return Join(parts, log);
        }

        GridFile brief = Join([.. composite[false]], log);
        Archive composites = Join([.. composite[true]], log).Archive;
        if (composites.Quantity.IsChlorophyll != brief.Archive.Quantity.IsChlorophyll)
        {
            throw new InputException(
                $"{composite[true].First().Path} and {composite[false].First().Path} hold different things. Give files of chlorophyll."
            );
        }

        IEnumerable<Image> images = brief.Archive.Images.Concat(composites.On(brief.Archive.Grid).Images);
        return brief with { Archive = brief.Archive with { Images = [.. images.OrderBy(image => image.Time)] } };
    }

    /// <summary>Checks that the parts belong together, and reports what their readers noted.</summary>
    public static GridFile Join(Part[] parts, ILogger log)
    {
        foreach (Part part in parts)
        {
            Check(part, parts[0], parts.Length);
        }

        foreach (
            IGrouping<string, string> same in parts
                .SelectMany(part => part.Notes.Distinct().Select(text => (part.Path, Text: text)))
                .GroupBy(said => said.Text, said => said.Path)
        )
        {
            log.Note($"{same.First()}{(same.Count() > 1 ? $" and {same.Count() - 1} more" : "")}: {same.Key}");
        }

        bool swaths = parts.All(part => part.File.SwathValues is not null);
        Part[] empty = swaths ? [.. parts.Where(part => part.File.SwathValues is [])] : [];
        if (empty.Length > 0 && empty.Length < parts.Length)
        {
            log.Note(
                $"{empty.Length} of the swaths, such as {empty[0].Path}, have no value in the box and are left out."
            );
            parts = [.. parts.Except(empty)];
        }

        if (parts.Sum(part => (long)part.File.FlaggedValues) is > 0 and long flagged)
        {
            log.Note($"flags rule out {flagged} of the {parts.Sum(part => part.File.SwathValues?.LongLength)} values.");
        }

        IReadOnlyList<Image> images = Cadence.WithPeriods(InOrder(parts, log));
        if (images.Count == 0)
        {
            throw new InputException($"{parts[0].Path} holds no image: its time axis is empty.");
        }

        Warn(images, parts[0].Path, swaths, log);
        return parts[0].File with
        {
            Archive = parts[0].File.Archive with { Images = images },
            SwathValues = swaths ? [.. parts.SelectMany(part => part.File.SwathValues!)] : null,
        };
    }

    /// <summary>On every core. Of several faults, that of the first file is reported.</summary>
    private static Part[] ReadAll(string[] paths, ArchiveSource source, ILogger log, CancellationToken cancel)
    {
        var parts = new Part[paths.Length];
        var faults = new Exception?[paths.Length];
        var job = new Job(log, cancel);
        long values = 0;
        int done = 0;
        Parallel.For(
            0,
            paths.Length,
            new() { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount },
            (index, loop) =>
            {
                try
                {
                    var request = new GridRequest(paths[index], source, cancel);
                    Part part = parts[index] = new(
                        request.Path,
                        SourceFile.Read(request.Path, file => GridFile.Read(file, request)),
                        request.Notes
                    );
                    lock (parts)
                    {
                        values = values + ((long)part.Grid.Pixels * part.File.Archive.Images.Count);
                        done = done + 1;
                        if (
                            values > GridWindow.MostValues
                            || (double)part.Grid.Pixels * paths.Length > GridWindow.MostValues
                        )
                        {
                            throw new InputException(
                                $"{paths.Length} files of {part.Grid.Columns} x {part.Grid.Rows} pixels hold more than the {GridWindow.MostValues:N0} values that are read. Give a smaller --box."
                            );
                        }

                        if (done >= FewestFilesForProgress)
                        {
                            job.At("reading files", done, paths.Length);
                        }
                    }
                }
                catch (Exception fault)
                {
                    faults[index] = fault;
                    loop.Break();
                }
            }
        );
        if (faults.FirstOrDefault(fault => fault is not null) is { } first)
        {
            ExceptionDispatchInfo.Throw(first);
        }

        return parts;
    }

    private static void Check(Part part, Part first, int files)
    {
        Quantity own = part.File.Archive.Quantity;
        Quantity usual = first.File.Archive.Quantity;
        if (!Match(first.Grid, part.Grid))
        {
            throw new InputException(
                $"{part.Path} is on another grid than {first.Path}. Give files of one product, or a --box that all of them cover."
            );
        }

        if (own.IsChlorophyll != usual.IsChlorophyll || (!own.IsChlorophyll && own != usual))
        {
            throw new InputException(
                $"{part.Path} holds {own.Name} ({own.Units}), and {first.Path} holds {usual.Name} ({usual.Units}). Give files of one product."
            );
        }

        if (files > 1 && !part.File.Archive.Images.All(image => image.IsDated))
        {
            throw new InputException(
                $"{part.Path} has no date. Put one in its name, as in chl_2024-03-15.tif or chl_2024-03.tif."
            );
        }
    }

    public static bool Match(GeoGrid a, GeoGrid b) =>
        (a.Rows, a.Columns) == (b.Rows, b.Columns)
        && a.PixelAt(b.Centre(0)) == 0
        && a.PixelAt(b.Centre(b.Pixels - 1)) == a.Pixels - 1;

    /// <summary>
    /// Of two images of one time the first is kept, unless it is near-real-time and the other refined.
    /// </summary>
    private static Image[] InOrder(Part[] parts, ILogger log)
    {
        SortedDictionary<DateTimeOffset, (Image Image, string Path)> images = [];
        int repeats = 0;
        foreach (
            Part part in parts.OrderBy(part => Path.GetFileName(part.Path).Contains("NRT", StringComparison.Ordinal))
        )
        {
            foreach (
                Image image in part.File.Archive.Images.Where(image =>
                    !images.TryAdd(image.Time, (image, part.Path)) && ++repeats <= MostRepeatsListed
                )
            )
            {
                log.Warn(
                    $"{part.Path} repeats the image of {image.Time:yyyy-MM-dd}, and the one in {images[image.Time].Path} is kept."
                );
            }
        }

        if (repeats > MostRepeatsListed)
        {
            log.Warn($"{repeats} repeated images in all are left out.");
        }

        return [.. images.Values.Select(entry => entry.Image)];
    }

    private static void Warn(IReadOnlyList<Image> images, string path, bool swaths, ILogger log)
    {
        double[] lengths = [.. images.Select(image => (image.End - image.Start).TotalDays).Where(days => days >= 1)];
        if (!images[0].IsDated)
        {
            log.Warn(
                $"{path} has no date, and is dated {images[0].Time:yyyy-MM-dd}. If the date matters, put it in the file's name."
            );
        }
        else if (lengths.Length > 0 && lengths.Max() > 3 * lengths.Min())
        {
            log.Warn(
                $"the images are composites of {lengths.Min():0} to {lengths.Max():0} days. Statistics need those of one length."
            );
        }
        else if (!swaths && Cadence.Of(images) is { Missing: > 0 } cadence)
        {
            log.Warn(
                $"the {cadence.Name} series lacks {cadence.Missing} of its images, the first after {cadence.FirstGapAfter:yyyy-MM-dd}."
            );
        }
    }

    /// <summary>One file's share of an archive.</summary>
    internal sealed record Part(string Path, GridFile File, IReadOnlyList<string> Notes)
    {
        public GeoGrid Grid => File.Archive.Grid;
    }
}
