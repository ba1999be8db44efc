using ChlEdge.Link.Files;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Formats;

/// <summary>Which files to read, and which part of them.</summary>
/// <param name="Files">Files, folders or globs.</param>
/// <param name="Box">The area, or all of it.</param>
/// <param name="Variable">The variable's name, or else chlorophyll is looked for.</param>
internal sealed record ArchiveSource(IReadOnlyList<string> Files, Box? Box = null, string? Variable = null);

/// <summary>Reads gridded files into one archive.</summary>
internal static class ArchiveReader
{
    public static Archive Read(ArchiveSource source, Action<string> note, CancellationToken cancel = default)
    {
        (Archive Archive, string Path)? first = null;
        var images = new SortedDictionary<DateTimeOffset, Image>();
        foreach (string path in source.Files.SelectMany(Expand).Distinct())
        {
            cancel.ThrowIfCancellationRequested();
            Archive part = NetCdfGrid.Read(path, source.Box, source.Variable);
            first ??= (part, path);
            if (!Match(first.Value.Archive.Grid, part.Grid))
            {
                throw new InputException($"{path} is on another grid than {first.Value.Path}. Give files of one product, or a --box that all of them cover.");
            }

            foreach (Image image in part.Images.Where(image => !images.TryAdd(image.Time, image)))
            {
                note($"warning: {path} repeats the image of {image.Time:yyyy-MM-dd}, and the first is kept.");
            }
        }

        return first!.Value.Archive with { Images = [.. images.Values] };
    }

    private static bool Match(GeoGrid a, GeoGrid b) =>
        (a.Rows, a.Columns) == (b.Rows, b.Columns) && a.PixelAt(b.Centre(0)) == 0 && a.PixelAt(b.Centre(b.Pixels - 1)) == a.Pixels - 1;

    private static string[] Expand(string name)
    {
        bool isFolder = Directory.Exists(name);
        if (!isFolder && (File.Exists(name) || !name.AsSpan().ContainsAny('*', '?')))
        {
            return [name];
        }

        string folder = isFolder ? name : Path.GetDirectoryName(name) is { Length: > 0 } parent ? parent : ".";
        string[] files = Directory.Exists(folder) ? Directory.GetFiles(folder, isFolder ? "*.nc*" : Path.GetFileName(name)) : [];
        return files.Length > 0 ? [.. files.Order(StringComparer.Ordinal)] : throw new InputException($"{name}: no NetCDF files there.");
    }
}
