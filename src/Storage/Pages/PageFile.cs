using System.Buffers.Binary;
using System.IO.Hashing;
using ChlEdge.Storage.Disks;

namespace ChlEdge.Storage.Pages;

/// <summary>
/// A LiteDB file that changes atomically and notices damage. A commit logs only the bytes that changed. When the log
/// has grown, the pages are folded into the file. What cannot be written stays in memory for the next commit.
/// </summary>
internal sealed class PageFile : IDisposable
{
    public const int PageBytes = 8192;

    private const int FoldAtLogBytes = 1 << 20;
    private const int FoldAtPages = 256;
    private const int Granule = 16;

    // A page's header has room for a transaction's number, which LiteDB ignores outside its own log. The checksum goes
    // there.
    private const int ChecksumOffset = 14;

    private readonly IDiskFile _file;
    private readonly RedoLog _log;
    private readonly SortedDictionary<int, byte[]> _logged = [];
    private readonly SortedDictionary<int, byte[]> _changed = [];
    private int _foldedPages;

    public PageFile(IDisk disk, string name)
    {
        _file = disk.Open(name);
        try
        {
            _log = new(disk.Open(LogName(name)));
        }
        catch (IOException)
        {
            _file.Dispose();
            throw;
        }

        Pages = _foldedPages = (int)((_file.Length + PageBytes - 1) / PageBytes);
        HashSet<int> unsound = [];
        foreach (byte[] commit in _log.Read())
        {
            Redo(commit, unsound);
        }

        IsDamaged = _log.IsDamaged || unsound.Count > 0;
    }

    public int Pages { get; private set; }

    /// <summary>
    /// Whether opening it found damage. Damage to a page that the log does not touch shows when that page is read.
    /// </summary>
    public bool IsDamaged { get; }

    public static string LogName(string name) => $"{name}.redo";

    /// <summary>Gives a page as it stands, and whether it is sound.</summary>
    public bool TryRead(int number, Span<byte> page)
    {
        if (_changed.TryGetValue(number, out byte[]? changed))
        {
            changed.CopyTo(page);
            return true;
        }

        return TryReadCommitted(number, page);
    }

    public void Write(int number, ReadOnlySpan<byte> page)
    {
        _changed[number] = page.ToArray();
        Pages = Math.Max(Pages, number + 1);
    }

    /// <summary>Makes all writes since the last commit durable, or none.</summary>
    public void Commit()
    {
        if (_changed.Count == 0)
        {
            return;
        }

        _log.Append(Changes(_changed, whole: false));
        foreach ((int number, byte[] page) in _changed)
        {
            _logged[number] = page;
        }

        _changed.Clear();
        if (_log.Bytes >= FoldAtLogBytes || _logged.Count >= FoldAtPages)
        {
            TryFold();
        }
    }

    /// <summary>
    /// Moves the committed pages from the log into the file. If that fails, they are still safe in the log.
    /// </summary>
    public bool TryFold()
    {
        try
        {
            if (_logged.Count > 0)
            {
                // A cut may leave a page of the file as noise, which only a whole copy can mend.
                _log.Append(Changes(_logged, whole: true));
                foreach ((int number, byte[] page) in _logged)
                {
                    _file.Write((long)number * PageBytes, Stamped(number, page));
                }

                _file.Flush();
                _foldedPages = Math.Max(_foldedPages, _logged.Keys.Last() + 1);
                _logged.Clear();
                _log.Restart();
            }

            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>A page as it lies in the file, with its checksum.</summary>
    public static byte[] Stamped(int number, ReadOnlySpan<byte> page)
    {
        byte[] stamped = page.ToArray();
        BinaryPrimitives.WriteUInt32LittleEndian(stamped.AsSpan(ChecksumOffset), Checksum(number, page));
        return stamped;
    }

    public void Dispose()
    {
        _file.Dispose();
        _log.Dispose();
    }

    private static uint Checksum(int number, ReadOnlySpan<byte> page) =>
        Crc32.HashToUInt32(page[..ChecksumOffset])
        + Crc32.HashToUInt32(page[(ChecksumOffset + sizeof(uint))..])
        + (uint)number;

    private bool TryReadCommitted(int number, Span<byte> page)
    {
        page.Clear();
        if (_logged.TryGetValue(number, out byte[]? logged) || number >= _foldedPages)
        {
            logged?.CopyTo(page);
            return logged is not null;
        }

        try
        {
            _file.Read((long)number * PageBytes, page);
        }
        catch (IOException)
        {
            return false;
        }

        bool sound = BinaryPrimitives.ReadUInt32LittleEndian(page[ChecksumOffset..]) == Checksum(number, page);
        page.Slice(ChecksumOffset, sizeof(uint)).Fill(0xFF);
        return sound;
    }

    /// <summary>Runs of bytes, each after its page, offset and length. A page with no sound past is one run.</summary>
    private ReadOnlySpan<byte> Changes(SortedDictionary<int, byte[]> pages, bool whole)
    {
        var runs = new MemoryStream();
        using var writer = new BinaryWriter(runs);
        Span<byte> before = stackalloc byte[PageBytes];
        foreach ((int number, byte[] page) in pages)
        {
            bool differs = whole || !TryReadCommitted(number, before);
            for (int start = 0, end; start < PageBytes; start = end)
            {
                start += differs ? 0 : page.AsSpan(start).CommonPrefixLength(before[start..]) / Granule * Granule;
                for (
                    end = start;
                    end < PageBytes
                        && (differs || !page.AsSpan(end, Granule).SequenceEqual(before.Slice(end, Granule)));

                )
                {
                    end += Granule;
                }

                writer.Write(number);
                writer.Write((ushort)start);
                writer.Write((ushort)(end - start));
                writer.Write(page, start, end - start);
            }
        }

        return runs.GetBuffer().AsSpan(0, (int)runs.Length);
    }

    private void Redo(byte[] commit, HashSet<int> unsound)
    {
        using var reader = new BinaryReader(new MemoryStream(commit));
        while (reader.BaseStream.Position < commit.Length)
        {
            int number = reader.ReadInt32();
            int start = reader.ReadUInt16();
            int length = reader.ReadUInt16();
            if (!_logged.TryGetValue(number, out byte[]? page) && !TryReadCommitted(number, page = new byte[PageBytes]))
            {
                unsound.Add(number);
            }

            reader.ReadExactly(page.AsSpan(start, length));
            _logged[number] = page;
            Pages = Math.Max(Pages, number + 1);
            if (length == PageBytes)
            {
                unsound.Remove(number);
            }
        }
    }
}
