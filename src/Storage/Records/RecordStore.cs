using System.Globalization;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Pages;
using ChlEdge.Text.Files;

namespace ChlEdge.Storage.Records;

/// <summary>
/// Values by key in a LiteDB file, changed by atomic and durable commits. A damaged file is set aside, and its sound
/// records go into a new one. While the disk refuses writes, it carries on in memory. It serves one thread at a time.
/// </summary>
internal sealed class RecordStore : IDisposable
{
    public const string TallyKey = "store";
    public const byte Version = 1;

    private const int LargeValueBytes = 128 << 10;
    private const int BatchBytes = 1 << 19;

    private readonly string _name;
    private readonly Dictionary<string, byte[]?> _pending = [];
    private readonly StoreFiles _files;
    private PageFile _pages;
    private Database? _database;
    private long _commits;

    /// <exception cref="InputException">A later version of ChlEdge wrote it.</exception>
    public RecordStore(IDisk disk, string name)
    {
        _files = new(disk, name);
        _name = name;
        _pages = _files.Open();
        try
        {
            ReadTally();
        }
        catch
        {
            Close();
            throw;
        }
    }

    /// <summary>About how much of the file the committed records fill. Room that is freed is used again.</summary>
    public long Bytes { get; private set; }

    /// <summary>Why the latest commit is in memory alone, if it is.</summary>
    public string? Problem { get; private set; }

    /// <summary>The names that damaged files have been set aside under since it was opened.</summary>
    public List<string> SetAside { get; } = [];

    /// <summary>A key that sorts by its number.</summary>
    public static string Key(string prefix, long number) => $"{prefix}{number:D10}";

    public byte[]? Get(string key) =>
        _pending.TryGetValue(key, out byte[]? value) ? value : ShedAfter(Use(database => database.Get(key)));

    /// <summary>The committed records whose keys start with a prefix, in order of key.</summary>
    public List<(string Key, byte[] Value)> All(string prefix) => Use(database => database.All(prefix, prefix));

    /// <summary>The committed records that <see cref="Key"/> named with a prefix, in order from a number on.</summary>
    public List<(long Number, byte[] Value)> Numbered(string prefix, long from = 0) =>
        [
            .. Use(database => database.All(prefix, Key(prefix, from)))
                .Select(record =>
                    (long.Parse(record.Key.AsSpan(prefix.Length), CultureInfo.InvariantCulture), record.Value)
                ),
        ];

    public void Put(string key, byte[]? value) => _pending[key] = value;

    public void Delete(string key) => _pending[key] = null;

    /// <summary>
    /// Returns whether everything so far is durable. If not, nothing is forgotten, and the next commit tries again.
    /// </summary>
    public bool Commit()
    {
        if (_pending.Count > 0)
        {
            Bytes = Use(database => Apply(database, _pending, ++_commits, Bytes));
            ShedAfter(_pending.Values.MaxBy(value => value?.Length));
            _pending.Clear();
        }

        try
        {
            _pages.Commit();
            Problem = _files.Problem;
        }
        catch (IOException error)
        {
            Problem = error.Message;
        }

        return Problem is null;
    }

    /// <summary>Writes everything committed as a database that stands alone.</summary>
    public void CopyTo(Stream copy)
    {
        byte[] page = new byte[PageFile.PageBytes];
        Use(_ =>
            Enumerable.Range(0, _pages.Pages).All(number => _pages.TryRead(number, page))
                ? true
                : throw new InvalidDataException("a page is damaged")
        );
        for (int number = 0; number < _pages.Pages; number++)
        {
            _pages.TryRead(number, page);
            copy.Write(PageFile.Stamped(number, page));
        }
    }

    /// <summary>
    /// Empties the log into the file. It saves nothing, and lets other programs read the whole database.
    /// </summary>
    public void Fold() => _pages.TryFold();

    /// <summary>Starts afresh from some records, and keeps the old file as NAME.REASON-N.</summary>
    public void Replace(IEnumerable<(string Key, byte[] Value)> records, string reason)
    {
        string asideName = _files.FreeName(reason);
        try
        {
            Fill(_files.CreateReplacement(), records);
            Close();
            _files.SetAside(asideName);
        }
        catch (IOException error)
        {
            // The old file stays as it is, for the next start to try again.
            Close();
            _pages = _files.Open();
            var memory = new MemoryDisk();
            Fill(new(memory, _name), reason == "damaged" ? Salvage.Records(_pages) : records);
            Close();
            _files.MoveToMemory(memory, $"{_name} is {reason}, and its replacement cannot be written: {error.Message}");
        }

        SetAside.Add(asideName);
        _pages = _files.Open(asideName);
    }

    public void Dispose() => Close();

    private static long Apply(
        Database database,
        IEnumerable<KeyValuePair<string, byte[]?>> records,
        long commit,
        long bytes
    )
    {
        bytes += database.Set(records, commit);
        database.Set(
            [new(TallyKey, new BitWriter().Bits(Version, 8).Count(commit).Count(Math.Max(0, bytes)).ToArray())],
            commit
        );
        database.Checkpoint();
        return bytes;
    }

    /// <summary>Writes records into an empty file, and closes it.</summary>
    private void Fill(PageFile empty, IEnumerable<(string Key, byte[] Value)> records)
    {
        using PageFile pages = empty;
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
            batchBytes += value.Length + 128;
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

    private void ReadTally()
    {
        if (Use(database => database.Get(TallyKey)) is { } tally)
        {
            var reader = new BitReader(tally);
            if (reader.Bits(8) != Version)
            {
                throw new InputException($"{_name} was written by a later version of ChlEdge. Update this one.");
            }

            _commits = reader.Count();
            Bytes = reader.Count();
        }
    }

    private T Use<T>(Func<Database, T> operation)
    {
        try
        {
            return operation(
                _database ??= _pages.IsDamaged ? throw new InvalidDataException("the log is damaged") : new(_pages)
            );
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Replace(Salvage.Records(_pages), "damaged");
            return operation(_database = new(_pages));
        }
    }

    /// <summary>
    /// LiteDB's buffers grow to ten times a large value that passes through them, and are freed only with its engine.
    /// </summary>
    private byte[]? ShedAfter(byte[]? value)
    {
        if (value?.Length >= LargeValueBytes)
        {
            CloseDatabase();
        }

        return value;
    }

    private void CloseDatabase()
    {
        _database?.Dispose();
        _database = null;
    }

    private void Close()
    {
        CloseDatabase();
        _pages.Dispose();
    }
}
