using System.Globalization;
using System.IO.Hashing;
using System.Text;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.Erddap;

/// <summary>What to fetch, and where to put it.</summary>
/// <param name="Source">The data set.</param>
/// <param name="Box">The area.</param>
/// <param name="From">The first time wanted.</param>
/// <param name="To">The last.</param>
/// <param name="Folder">A folder for this data set and box alone, which <see cref="ArchiveReader"/> can then read.</param>
internal sealed record ErddapRequest(
    ErddapSource Source,
    Box Box,
    DateTimeOffset From,
    DateTimeOffset To,
    string Folder
)
{
    public RetryPolicy Patience { get; init; } = new();
}

/// <summary>What a download left.</summary>
/// <param name="Files">The new files.</param>
/// <param name="Images">How many images they hold.</param>
/// <param name="AlreadyThere">How many of those wanted were in the folder before.</param>
/// <param name="Bytes">The size of the new files.</param>
/// <param name="Latest">The time of the last image wanted that the server has.</param>
internal sealed record Downloaded(
    IReadOnlyList<string> Files,
    int Images,
    int AlreadyThere,
    long Bytes,
    DateTimeOffset Latest
);

/// <summary>
/// Fetches a box and dates from an ERDDAP server, a few images to a file. A file appears only when it is whole and has been
/// read back, and its name gives its times, so a later run fetches only what is missing.
/// </summary>
internal static class ErddapDownload
{
    private const int MostImagesInFile = 48;
    private const int UsualValuesInFile = 4_000_000;
    private const string NameTime = "yyyyMMdd'T'HHmmss";

    public static async Task<Downloaded> RunAsync(
        ErddapRequest request,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        if (request.To < request.From)
        {
            throw new InputException(
                $"the dates run backwards, from {request.From:yyyy-MM-dd} to {request.To:yyyy-MM-dd}."
            );
        }

        Directory.CreateDirectory(
            File.Exists(request.Folder)
                ? throw new InputException($"{request.Folder} is a file. Name a folder.")
                : request.Folder
        );
        string scratch = Path.Combine(request.Folder, $"{Guid.NewGuid():N}.partial");
        using var client = new ErddapClient(request.Source, request.Patience, log);
        try
        {
            return await FetchMissingAsync(
                request,
                client,
                await Griddap.DescribeAsync(client, request.Source, scratch, cancel),
                scratch,
                log,
                cancel
            );
        }
        finally
        {
            File.Delete(scratch);
        }
    }

    private static async Task<Downloaded> FetchMissingAsync(
        ErddapRequest request,
        ErddapClient client,
        Griddap set,
        string scratch,
        ILogger log,
        CancellationToken cancel
    )
    {
        var cut = new GridRequest(request.Source.Dataset, new([]), cancel);
        var window = new GridWindow(set.Lat, set.Lon, request.Box, cut);
        log.Notes(cut.Path, cut.Notes);
        DateTimeOffset[] wanted = [.. set.Times.Where(time => time >= request.From && time <= request.To)];
        if (wanted.Length == 0)
        {
            throw new InputException(
                $"{request.Source.Dataset} has no image from {request.From:yyyy-MM-dd} to {request.To:yyyy-MM-dd}. It runs from {set.Times[0]:yyyy-MM-dd} to {set.Times[^1]:yyyy-MM-dd}."
            );
        }

        string pixels = $"{window.Grid.SouthWest} {window.Grid.Rows} {window.Grid.Columns}";
        string prefix =
            $"{request.Source.Dataset}_{set.Variable}_{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(pixels)):x8}_";
        (DateTimeOffset First, DateTimeOffset Last)[] held = Held(request.Folder, prefix);
        bool IsHeld(DateTimeOffset time) => held.Any(file => time >= file.First && time < file.Last.AddSeconds(1));

        List<string> files = [];
        int missing = wanted.Count(time => !IsHeld(time));
        int done = 0;
        foreach (
            DateTimeOffset[] batch in Batches(
                wanted,
                IsHeld,
                Math.Clamp(UsualValuesInFile / window.Grid.Pixels, 1, MostImagesInFile)
            )
        )
        {
            string path = Path.Combine(
                request.Folder,
                $"{prefix}{batch[0].ToString(NameTime, null)}_{batch[^1].ToString(NameTime, null)}.nc"
            );
            List<Archive> pieces = [];
            foreach (Run columns in window.StoredColumns)
            {
                pieces.Add(
                    await client.FetchAsync(
                        set.Query(batch[0], batch[^1], window.StoredRows, columns),
                        scratch,
                        file => ReadBack(file, set.Variable, batch, (window.StoredRows, columns), cancel),
                        cancel
                    )
                );
            }

            if (pieces.Count == 1)
            {
                File.Move(scratch, path, overwrite: true);
            }
            else
            {
                WriteJoined(path, request.Source, window, pieces);
            }

            files.Add(path);
            log.Inform($"downloading: {done += batch.Length} of {missing} images, to {batch[^1]:yyyy-MM-dd}");
        }

        return new(files, missing, wanted.Length - missing, files.Sum(path => new FileInfo(path).Length), wanted[^1]);
    }

    /// <summary>The times of the files that earlier runs left.</summary>
    private static (DateTimeOffset, DateTimeOffset)[] Held(string folder, string prefix)
    {
        List<(DateTimeOffset, DateTimeOffset)> held = [];
        foreach (
            string name in Directory.GetFiles(folder, "*.nc").Select(path => Path.GetFileNameWithoutExtension(path))
        )
        {
            if (
                name.Split('_') is [_, .., string first, string last]
                && Time(first) is { } start
                && Time(last) is { } end
            )
            {
                held.Add(
                    name.StartsWith(prefix, StringComparison.Ordinal)
                        ? (start, end)
                        : throw new InputException(
                            $"{folder} holds a download of another box or data set, {name}.nc. Name another folder."
                        )
                );
            }
        }

        return [.. held];

        static DateTimeOffset? Time(string text) =>
            DateTimeOffset.TryParseExact(
                text,
                NameTime,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset time
            )
                ? time
                : null;
    }

    /// <summary>Runs of missing times, which never span a time that is held.</summary>
    private static IEnumerable<DateTimeOffset[]> Batches(
        DateTimeOffset[] times,
        Func<DateTimeOffset, bool> isHeld,
        int most
    )
    {
        for (int start = 0; start < times.Length; )
        {
            DateTimeOffset[] batch = [.. times.Skip(start).Take(most).TakeWhile(time => !isHeld(time))];
            start += Math.Max(1, batch.Length);
            if (batch.Length > 0)
            {
                yield return batch;
            }
        }
    }

    /// <summary>The server snaps a time to its nearest, so what came back is checked.</summary>
    private static Archive ReadBack(
        SourceFile file,
        string variable,
        DateTimeOffset[] times,
        (Run Rows, Run Columns) block,
        CancellationToken cancel
    )
    {
        Archive got = file.Kind is FileKind.ClassicNetCdf or FileKind.Hdf5
            ? GridFile.Read(file, new(file.Path, new([], Variable: variable), cancel)).Archive
            : throw new InputException($"{file.Path} is not NetCDF.");
        bool asAsked =
            got.Images.Count == times.Length
            && got.Images.Select(image => image.Label)
                .Order()
                .Zip(times)
                .All(pair => Math.Abs((pair.First - pair.Second).TotalSeconds) < 1)
            && Math.Min(got.Grid.Rows - block.Rows.Count, got.Grid.Columns - block.Columns.Count) >= 0;
        return asAsked
            ? got
            : throw new InputException($"{file.Path} holds other times or pixels than were asked for.");
    }

    /// <summary>A box across the data set's seam comes in two pieces.</summary>
    private static void WriteJoined(string path, ErddapSource source, GridWindow window, List<Archive> pieces)
    {
        (Archive Piece, int Pixel)[] origins =
        [
            .. Enumerable
                .Range(0, window.Grid.Pixels)
                .Select(window.Grid.Centre)
                .Select(centre =>
                    pieces.Select(piece => (piece, Pixel: piece.Grid.PixelAt(centre))).MaxBy(origin => origin.Pixel)
                ),
        ];
        float[][] maps =
        [
            .. pieces[0]
                .Images.Select(
                    (_, step) =>
                        Array.ConvertAll(origins, origin =>
                            origin.Pixel < 0 ? float.NaN : origin.Piece.Images[step].Values[origin.Pixel]
                        )
                ),
        ];
        NetCdfWriter.Write(
            path,
            GridProduct.Of(
                $"{source.Dataset} from {source.Server}",
                pieces[0] with
                {
                    Grid = window.Grid,
                    Axes = window.Axes,
                },
                [Layer.Of(pieces[0].Quantity, maps)]
            )
        );
    }
}
