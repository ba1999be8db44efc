using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Storage.Disks;

/// <summary>The simulated power has gone. Nothing in a device catches it.</summary>
internal sealed class PowerCutException() : Exception("the power was cut");

/// <summary>
/// Another disk, with a volatile cache in front of it and faults on demand, for simulations and tests. When the power
/// is cut, each sector that was not flushed is kept, lost or left as noise, whatever the order it was written in.
/// </summary>
internal sealed class FaultyDisk(IDisk medium, ulong seed) : IDisk
{
    private const int SectorBytes = 512;
    private const int BlockBytes = 4096;

    private readonly SplitMix _seeds = new(seed);
    private readonly Dictionary<string, List<Undo>> _unflushed = [];

    /// <summary>How many writes, flushes, truncations and renames have been asked for.</summary>
    public long Operations { get; private set; }

    /// <summary>The bytes of the 4 kB blocks that writes have touched, which is what wears a card.</summary>
    public long BytesWritten { get; private set; }

    /// <summary>The operation during which the power goes.</summary>
    public long CutAt { get; set; } = -1;

    /// <summary>Whether an operation fails, as on a full or read-only card. A write that fails is half done.</summary>
    public Func<long, bool> Fails { get; set; } = _ => false;

    public bool IsOff { get; private set; }

    public bool Exists(string name) => medium.Exists(name);

    public IDiskFile Open(string name) => new CachedFile(this, name, medium.Open(name));

    public void Rename(string name, string newName)
    {
        Operate(() => { });
        medium.Rename(name, newName);
    }

    public void Cut() => IsOff = true;

    /// <summary>Settles what the cut left of each file, once all are closed.</summary>
    public void PowerOn()
    {
        var random = new SplitMix(_seeds.NextBits());
        foreach ((string name, List<Undo> changes) in _unflushed.Where(file => medium.Exists(file.Key)))
        {
            using IDiskFile file = medium.Open(name);
            changes.Reverse();
            changes.ForEach(change => Tear(file, change, random));
        }

        _unflushed.Clear();
        IsOff = false;
        CutAt = -1;
    }

    public void Dispose() => medium.Dispose();

    private static void Tear(IDiskFile file, Undo change, SplitMix random)
    {
        // A third of the writes arrive whole, a third not at all, and the rest in part.
        int fate = random.Next(change.IsTruncation ? 2 : 3);
        for (int start = 0; start < change.Before.Length && fate > 0; start += SectorBytes)
        {
            Span<byte> sector = change.Before.AsSpan(start, Math.Min(SectorBytes, change.Before.Length - start));
            int sectorFate = fate == 1 ? 1 : random.Next(3);
            for (int i = 0; i < sector.Length && sectorFate == 2; i++)
            {
                sector[i] = (byte)random.NextBits();
            }

            if (sectorFate > 0)
            {
                file.Write(change.Offset + start, sector);
            }
        }
    }

    /// <summary>Counts an operation and, if it is to go wrong, does the part of it that gets done and throws.</summary>
    private void Operate(Action partly)
    {
        if (IsOff)
        {
            throw new PowerCutException();
        }

        long operation = Operations++;
        if (operation == CutAt || Fails(operation))
        {
            partly();
            IsOff = operation == CutAt;
            throw IsOff ? new PowerCutException() : new IOException("No space left on device");
        }
    }

    private sealed record Undo(long Offset, byte[] Before, bool IsTruncation);

    private sealed class CachedFile(FaultyDisk disk, string name, IDiskFile file) : IDiskFile
    {
        public long Length => file.Length;

        public void Read(long offset, Span<byte> buffer) => file.Read(offset, buffer);

        public void Write(long offset, ReadOnlySpan<byte> bytes)
        {
            byte[] copy = bytes.ToArray();
            disk.Operate(() =>
                Store(offset, disk.Operations - 1 == disk.CutAt ? copy : copy.AsSpan(0, copy.Length / 2))
            );
            Store(offset, copy);
        }

        public void Empty()
        {
            disk.Operate(() => { });
            Remember(0, (int)file.Length, isTruncation: true);
            file.Empty();
        }

        public void Flush()
        {
            disk.Operate(() => { });
            disk._unflushed.Remove(name);
        }

        public void Dispose() => file.Dispose();

        private void Store(long offset, ReadOnlySpan<byte> bytes)
        {
            Remember(offset, bytes.Length, isTruncation: false);
            file.Write(offset, bytes);
            disk.BytesWritten +=
                BlockBytes * (((offset + bytes.Length + BlockBytes - 1) / BlockBytes) - (offset / BlockBytes));
        }

        private void Remember(long offset, int length, bool isTruncation)
        {
            byte[] before = new byte[length];
            file.Read(offset, before);
            disk._unflushed.TryAdd(name, []);
            disk._unflushed[name].Add(new(offset, before, isTruncation));
        }
    }
}
