using System.Text;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Text.Files;
using Microsoft.AspNetCore.Http;

namespace ChlEdge.Ground.Station.Web.Files;

/// <summary>A file on the shelf, or a folder of them.</summary>
internal sealed record ShelfItem(string Name, int Files, long Bytes, bool IsFolder);

/// <summary>
/// The images and tables that jobs work on. A request names them as FILE or FOLDER/FILE, and can name nothing else.
/// </summary>
internal sealed class FileShelf
{
    public const long MaxFileBytes = 1L << 30;
    public const long MaxBytes = 50L << 30;
    public const int MaxFiles = 100_000;

    // An upload must never take the room that readings need.
    private const long SpareBytes = 256L << 20;
    private const int MaxNameLength = 200;

    private static readonly EnumerationOptions Shallow = new()
    {
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
    };
    private static readonly EnumerationOptions Deep = new() { RecurseSubdirectories = true, MaxRecursionDepth = 6 };

    private readonly string _root;
    private readonly (string Name, string Path)? _elsewhere;

    public FileShelf(string dataFolder, WebOptions options)
    {
        _root = Directory.CreateDirectory(FolderIn(dataFolder)).FullName;
        _elsewhere = options is { Watch: { } watch, WatchedFolder: { } folder }
            ? (watch.Images, Path.GetFullPath(folder))
            : null;
        Array.ForEach(Directory.GetFiles(_root, ".*.partial"), File.Delete);
        if (options is { Watch: { } download, Erddap: not null })
        {
            Directory.CreateDirectory(PathOf(download.Images));
        }
    }

    public string Root => _root;

    public static string FolderIn(string dataFolder) => Path.GetFullPath(Path.Combine(dataFolder, "files"));

    /// <summary>It changes when a file is added, changed or removed.</summary>
    public static string Stamp(string path)
    {
        FileInfo[] files = Inside(path);
        int hash = files.Aggregate(0, (sum, file) =>
            sum ^ HashCode.Combine(file.FullName, file.Length, file.LastWriteTimeUtc)
        );
        return $"{path} {files.Length} {hash}";
    }

    public IReadOnlyList<ShelfItem> List()
    {
        IEnumerable<(string Name, string Path)> items = Directory
            .GetFileSystemEntries(_root, "*", Shallow)
            .Select(path => (Path.GetFileName(path), path));
        return
        [
            .. (_elsewhere is { } other ? items.Prepend(other) : items)
                .Where(item => IsName(item.Name))
                .DistinctBy(item => item.Name)
                .Select(item => ItemOf(item.Name, item.Path))
                .OrderBy(item => item.Name, StringComparer.OrdinalIgnoreCase),
        ];
    }

    /// <summary>The path of something that is there.</summary>
    public string Existing(string name)
    {
        string path = name == _elsewhere?.Name ? _elsewhere.Value.Path : PathOf(name);
        return Path.Exists(path)
            ? path
            : throw new InputException($"the station has no file or folder called {name}. Upload it first.");
    }

    /// <summary>Keeps a file whole or not at all, in place of any of that name.</summary>
    public async Task<ShelfItem> PutAsync(string name, Stream content, long? bytes, CancellationToken cancel)
    {
        string path = Writable(name),
            partial = Path.Combine(_root, $".{Guid.NewGuid():N}.partial");
        if (Directory.Exists(path) || File.Exists(Path.GetDirectoryName(path)))
        {
            throw new InputException($"{name} clashes with a file or folder that is there. Give another name.");
        }

        CheckRoom(
            bytes
                ?? throw new RefusalException(StatusCodes.Status411LengthRequired, "an upload needs a Content-Length.")
        );
        try
        {
            await using (FileStream file = File.Create(partial))
            {
                await content.CopyToAsync(file, cancel);
            }

            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Move(partial, path, overwrite: true);
            return ItemOf(name, path);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    public void Delete(string name)
    {
        string path = Writable(name);
        if (Directory.Exists(Existing(name)))
        {
            Directory.Delete(path, recursive: true);
        }
        else
        {
            File.Delete(path);
        }
    }

    /// <summary>A message as the user should read it, with names in place of paths.</summary>
    public string WithoutRoot(string message) =>
        (_elsewhere is var (name, path) ? message.Replace(path, name, StringComparison.Ordinal) : message).Replace(
            _root + Path.DirectorySeparatorChar,
            "",
            StringComparison.Ordinal
        );

    private static FileInfo[] Inside(string path)
    {
        if (Directory.Exists(path))
        {
            return new DirectoryInfo(path).GetFiles("*", Deep);
        }

        return File.Exists(path) ? [new(path)] : [];
    }

    private static ShelfItem ItemOf(string name, string path)
    {
        FileInfo[] files = Inside(path);
        return new(name, files.Length, files.Sum(file => file.Length), Directory.Exists(path));
    }

    private static bool IsName(string part) =>
        part is [not ('.' or ' '), ..]
        && System.Text.Encoding.UTF8.GetByteCount(part) <= MaxNameLength
        && !part.Any(letter => char.IsControl(letter) || "/\\:*?".Contains(letter, StringComparison.Ordinal));

    private void CheckRoom(long bytes)
    {
        FileInfo[] files = Inside(_root);
        if (bytes > MaxFileBytes)
        {
            throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge,
                $"an upload is at most {MaxFileBytes >> 30} GiB. Copy a larger file into the data folder's files/."
            );
        }

        if (
            files.Length >= MaxFiles
            || files.Sum(file => file.Length) + bytes > MaxBytes
            || new DriveInfo(_root).AvailableFreeSpace - bytes < SpareBytes
        )
        {
            throw new RefusalException(
                StatusCodes.Status507InsufficientStorage,
                $"there is no room. Uploads stop at {MaxFiles:N0} files or {MaxBytes >> 30} GiB, "
                    + $"and leave {SpareBytes >> 20} MiB of the disk free."
            );
        }
    }

    private string Writable(string name) =>
        name.Split('/')[0] == _elsewhere?.Name
            ? throw new InputException($"{_elsewhere.Value.Name} is outside the data folder, so it is only read.")
            : PathOf(name);

    private string PathOf(string name)
    {
        string[] parts = name.Split('/');
        if (parts.Length > 2 || !parts.All(IsName))
        {
            throw new InputException(
                $"a name is FILE or FOLDER/FILE, each of up to {MaxNameLength} bytes, not starting with a dot, "
                    + "and without \\ : * or ?."
            );
        }

        string path = Path.Combine([_root, .. parts]);
        return new FileInfo(path).LinkTarget is null && new FileInfo(Path.Combine(_root, parts[0])).LinkTarget is null
            ? path
            : throw new InputException($"{name} is a link, which could lead outside the data folder.");
    }
}
