using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Telemetry;

/// <summary>Gathers the chunks of commands on the disk, so that a pack resumes where it stopped.</summary>
internal sealed class CommandInbox
{
    private const string StateKey = "inbox";
    private const int MostTransfers = 16;
    private const int FinishedKept = 64;

    private readonly RecordStore _store;
    private readonly SortedDictionary<uint, (int Count, RangeSet Held)> _transfers = [];
    private List<uint> _finished = [];

    public CommandInbox(RecordStore store)
    {
        _store = store;
        if (store.Get(StateKey) is { } saved)
        {
            var reader = new BitReader(saved);
            _finished = reader.List(() => (uint)reader.Bits(32));
            reader.List(() =>
                _transfers[(uint)reader.Bits(32)] = (reader.CountUpTo(Chunk.MaxCount), RangeSet.Read(reader))
            );
        }
    }

    public IEnumerable<TransferProgress> Progress =>
        _transfers.Select(transfer => ProgressOf(transfer.Key, transfer.Value.Held));

    /// <summary>How many chunks have come since the last save.</summary>
    public int UnsavedChunks { get; private set; }

    public void Take(Chunk chunk)
    {
        UnsavedChunks++;
        if (chunk.Count == 0)
        {
            Discard(chunk.Id);
        }
        else if (
            !_finished.Contains(chunk.Id) && (_transfers.ContainsKey(chunk.Id) || _transfers.Count < MostTransfers)
        )
        {
            _transfers.TryAdd(chunk.Id, (chunk.Count, new()));
            if (_transfers[chunk.Id].Count == chunk.Count)
            {
                _store.Put(Key(chunk.Id, chunk.Index), chunk.Bytes);
                _transfers[chunk.Id].Held.Add(chunk.Index);
            }
        }
    }

    /// <summary>The commands that are whole, oldest first. A chunk that damage has taken is asked for again.</summary>
    public List<(uint Id, byte[] Bytes)> Whole()
    {
        List<(uint, byte[])> whole = [];
        foreach (
            (uint id, (int count, RangeSet held)) in _transfers.Where(transfer =>
                transfer.Value.Held.Count == transfer.Value.Count
            )
        )
        {
            using var bytes = new MemoryStream();
            for (int index = 0; index < count; index++)
            {
                if (_store.Get(Key(id, index)) is { } chunk)
                {
                    bytes.Write(chunk);
                }
                else
                {
                    held.Remove(index);
                }
            }

            whole.AddRange(held.Count == count ? [(id, bytes.ToArray())] : []);
        }

        return whole;
    }

    public void Finish(uint id)
    {
        Discard(id);
        _finished = [.. _finished.TakeLast(FinishedKept - 1), id];
    }

    public void Save()
    {
        var writer = new BitWriter();
        writer
            .List(_finished, id => writer.Bits(id, 32))
            .List(_transfers, transfer =>
                transfer.Value.Held.Write(writer.Bits(transfer.Key, 32).Count(transfer.Value.Count))
            );
        _store.Put(StateKey, writer.ToArray());
        UnsavedChunks = 0;
    }

    private static string Key(uint id, long index) => $"chunk/{id}/{index}";

    private static TransferProgress ProgressOf(uint id, RangeSet held)
    {
        int firstMissing = held.Numbers().TakeWhile((number, index) => number == index).Count();
        IEnumerable<int> later = Enumerable
            .Range(0, TransferProgress.Window)
            .Where(bit => held.Contains(firstMissing + 1 + bit));
        return new(id, firstMissing, later.Aggregate(0u, (bits, bit) => bits | (1u << bit)));
    }

    private void Discard(uint id)
    {
        if (_transfers.Remove(id, out (int Count, RangeSet Held) transfer))
        {
            transfer.Held.Numbers().ToList().ForEach(index => _store.Delete(Key(id, index)));
        }
    }
}
