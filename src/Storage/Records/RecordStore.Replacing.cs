using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Pages;

namespace ChlEdge.Storage.Records;

// Swapping the file for a new one, in steps after any of which the power may go.
internal sealed partial class RecordStore
{
    private const int BatchBytes = 1 << 19;

    private string NewName => $"{_name}.new";

    /// <summary>Starts afresh from some records, and keeps the old file as NAME.REASON-N.</summary>
    public void Replace(IEnumerable<(string Key, byte[] Value)> records, string reason)
    {
        string aside = FreeName(reason);
        try
        {
            Build(_disk, NewName, records);
            Close();
            _disk.Rename(_name, aside);
        }
        catch (IOException error)
        {
            // The old file stays as it is, for the next start to try again.
            Close();
            _pages = OpenPages();
            var memory = new MemoryDisk();
            Build(memory, _name, reason == "damaged" ? Salvage.Records(_pages) : records);
            Close();
            _disk = memory;
            _diskProblem = $"{_name} is {reason}, and its replacement cannot be written: {error.Message}";
        }

        SetAside.Add(aside);
        _pages = OpenPages(aside);
    }

    private PageFile OpenPages(string? aside = null)
    {
        try
        {
            if (!_disk.Exists(_name) && _disk.Exists(NewName))
            {
                if (_disk.Exists(PageFile.LogName(_name)))
                {
                    _disk.Rename(PageFile.LogName(_name), PageFile.LogName(aside ?? FreeName("damaged")));
                }

                _disk.Rename(NewName, _name);
            }

            return new(_disk, _name);
        }
        catch (IOException error)
        {
            _disk = new MemoryDisk();
            _diskProblem = error.Message;
            return new(_disk, _name);
        }
    }

    private string FreeName(string reason) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(number => $"{_name}.{reason}-{number}")
            .First(name => !_disk.Exists(name) && !_disk.Exists(PageFile.LogName(name)));

    private void Build(IDisk disk, string name, IEnumerable<(string Key, byte[] Value)> records)
    {
        foreach (string leftOver in (string[])[PageFile.LogName(name), name])
        {
            using IDiskFile file = disk.Open(leftOver);
            file.Empty();
            file.Flush();
        }

        using var pages = new PageFile(disk, name);
        using var database = new Database(pages);
        Dictionary<string, byte[]?> batch = [];
        long batchBytes = 0;
        long bytes = 0;
        foreach ((string key, byte[] value) in records)
        {
            if (key == TallyKey)
            {
                // Versions of a record are told apart by their commits, so the count goes on from the old file's.
                var tally = new BitReader(value);
                _commits = tally.Bits(8) == Version ? Math.Max(_commits, tally.Count()) : _commits;
                continue;
            }

            batch[key] = value;
            batchBytes = batchBytes + value.Length + 128;
            if (batchBytes >= BatchBytes)
            {
                Write();
            }
        }

        Write();
        Bytes = pages.TryFold() ? bytes : throw new IOException("the disk is full or read-only");

        void Write()
        {
            bytes = Apply(database, batch, ++_commits, bytes);
            batchBytes = 0;
            pages.Commit();
            batch.Clear();
        }
    }
}
