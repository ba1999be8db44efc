using System.Text.RegularExpressions;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.Files;

/// <summary>Turns the files, folders and globs that a user gives into files.</summary>
internal static class FileNames
{
    private static readonly string[] Images =
    [
        ".nc",
        ".nc4",
        ".cdf",
        ".h5",
        ".he5",
        ".hdf5",
        ".hdf",
        ".tif",
        ".tiff",
        ".asc",
    ];
    private static readonly string[] Tables = [".csv", ".tsv"];

    /// <summary>What other programs leave beside images, and is passed over without a word.</summary>
    private static readonly string[] Companions =
    [
        ".xml",
        ".prj",
        ".tfw",
        ".ovr",
        ".md",
        ".partial",
        ".md5",
        ".sha1",
        ".sha256",
    ];

    /// <summary>A link can lead back to its own folder.</summary>
    private static readonly EnumerationOptions Deep = new() { RecurseSubdirectories = true, MaxRecursionDepth = 6 };

    public static string[] Expand(IEnumerable<string> names, ILogger log) =>
        [.. names.SelectMany(name => Expand(name, log)).DistinctBy(Path.GetFullPath)];

    private static IEnumerable<string> Expand(string name, ILogger log)
    {
        if (name.Length == 0 || (!Path.Exists(name) && !IsGlob(name)))
        {
            throw new InputException($"{name}: no such file.");
        }

        string[] found = Path.Exists(name) ? [name] : [.. Matches(name).Order(StringComparer.Ordinal)];
        return found.Length == 0
            ? throw new InputException($"{name}: no file matches.")
            : found.SelectMany(path => Directory.Exists(path) ? InFolder(path, log) : [path]);
    }

    /// <summary>The images in a folder, or else in the folders below it, or else its tables.</summary>
    private static string[] InFolder(string folder, ILogger log)
    {
        string[] own = Directory.GetFiles(folder, "*", new EnumerationOptions());
        string[] all =
        [
            .. (own.Any(path => Has(path, Images)) ? own : Directory.GetFiles(folder, "*", Deep)).Order(
                StringComparer.Ordinal
            ),
        ];
        string[] kinds = all.Any(path => Has(path, Images)) ? Images : Tables;
        string[] taken = [.. all.Where(path => Has(path, kinds))];
        if (taken.Length == 0)
        {
            throw new InputException(
                $"{folder} holds no file that ends in {string.Join(", ", Images.Concat(Tables))}. Name the files, or give a glob."
            );
        }

        if (all.Except(taken).Where(path => !Has(path, Companions)).ToArray() is [string first, ..] others)
        {
            log.Note(
                $"{folder}: {others.Length} of its files, such as {Path.GetFileName(first)}, are not read, since they are not named as images."
            );
        }

        return taken;
    }

    private static bool Has(string path, string[] extensions) =>
        extensions.Contains(
            Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path),
            StringComparer.OrdinalIgnoreCase
        );

    /// <summary>*, ? and [a-z] in any part of the path, and ** for any depth of folders.</summary>
    private static IEnumerable<string> Matches(string glob)
    {
        if (!IsGlob(glob))
        {
            return Path.Exists(glob) ? [glob] : [];
        }

        string last = Path.GetFileName(Path.TrimEndingDirectorySeparator(glob)),
            parent = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(glob)) is { Length: > 0 } named
                ? named
                : ".";
        Regex pattern = Pattern(last);
        return Matches(parent)
            .Where(Directory.Exists)
            .SelectMany(folder =>
                last == "**"
                    ? Directory.GetDirectories(folder, "*", Deep).Prepend(folder)
                    : Directory
                        .GetFileSystemEntries(folder, "*", new EnumerationOptions())
                        .Where(path => pattern.IsMatch(Path.GetFileName(path)))
            );
    }

    private static bool IsGlob(string name) => name.AsSpan().ContainsAny('*', '?', '[');

    private static Regex Pattern(string glob)
    {
        string pattern = Regex.Replace(glob, @"\[!?[\w-]+\]|\*+|.", part => part.Value switch
            {
                ['*', ..] => ".*",
                "?" => ".",
                ['[', _, ..] set => set.Replace('!', '^'),
                string letter => Regex.Escape(letter),
            });
        try
        {
            return new($"^{pattern}$", glob.Count('*') > 4 ? RegexOptions.NonBacktracking : RegexOptions.None);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"'{glob}' is too long a pattern, or has a range that runs backwards.", error);
        }
    }
}
