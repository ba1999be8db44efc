using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Pages;

namespace ChlEdge.Storage.Records;

/// <summary>
/// The files of one store. The current one is swapped for a new one in steps, after any of which the power may go.
/// Where the disk refuses, the files move into memory.
/// </summary>
internal sealed class StoreFiles(IDisk disk, string name)
{
    private IDisk _disk = disk;

    /// <summary>Why the files are in memory, if they are.</summary>
    public string? Problem { get; private set; }

    private string ReplacementName => $"{name}.new";

    /// <summary>Opens the current file. If a swap was cut short, it is finished first.</summary>
    /// <param name="asideName">The name that the old file was given, if this run began the swap.</param>
    public PageFile Open(string? asideName = null)
    {
        try
        {
            if (!_disk.Exists(name) && _disk.Exists(ReplacementName))
            {
                if (_disk.Exists(PageFile.LogName(name)))
                {
                    _disk.Rename(PageFile.LogName(name), PageFile.LogName(asideName ?? FreeName("damaged")));
                }

                _disk.Rename(ReplacementName, name);
            }

            return new(_disk, name);
        }
        catch (IOException error)
        {
            MoveToMemory(new(), error.Message);
            return new(_disk, name);
        }
    }

    /// <summary>An empty file, which becomes the current one once that has been set aside.</summary>
    public PageFile CreateReplacement()
    {
        foreach (string leftOver in (string[])[PageFile.LogName(ReplacementName), ReplacementName])
        {
            using IDiskFile file = _disk.Open(leftOver);
            file.Empty();
            file.Flush();
        }

        return new(_disk, ReplacementName);
    }

    /// <summary>The first NAME.REASON-N that is not taken.</summary>
    public string FreeName(string reason) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(number => $"{name}.{reason}-{number}")
            .First(free => !_disk.Exists(free) && !_disk.Exists(PageFile.LogName(free)));

    public void SetAside(string asideName) => _disk.Rename(name, asideName);

    public void MoveToMemory(MemoryDisk memory, string problem)
    {
        _disk = memory;
        Problem = problem;
    }
}
