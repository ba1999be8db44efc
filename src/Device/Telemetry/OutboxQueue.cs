using ChlEdge.Link.Delivery;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Telemetry;

/// <summary>Numbered records of one priority, and which of them the station has yet to confirm.</summary>
internal sealed class OutboxQueue
{
    private readonly RecordStore _store;
    private readonly string _name;

    public OutboxQueue(RecordStore store, string name)
    {
        _store = store;
        _name = name;
        if (store.Get(name) is { } saved)
        {
            var reader = new BitReader(saved);
            Kept = RangeSet.Read(reader);
            Owed = RangeSet.Read(reader);
            Next = reader.Count();
        }

        // Damage can cost a queue its own record. The latest that is found says which were owed, and those that have
        // gone are then counted.
        if (store.Numbered($"{name}/", from: Next) is [.., var latest] found)
        {
            found.ForEach(record => Kept.Add(record.Number));
            for (Next = Math.Max(Next, latest.Number - new BitReader(latest.Value).Count()); Next <= latest.Number; )
            {
                Admit();
            }
        }
    }

    public RangeSet Kept { get; } = new();

    public RangeSet Owed { get; } = new();

    public long Next { get; private set; }

    public void Add(byte[] record)
    {
        Replace(Next, record);
        Admit();
    }

    public byte[]? Get(long number)
    {
        BitReader? reader = _store.Get(Key(number)) is { } saved ? new(saved) : null;
        reader?.Count();
        return reader?.Bytes();
    }

    /// <summary>Each record starts with how far back the oldest that is owed lies.</summary>
    public void Replace(long number, byte[] record) =>
        _store.Put(
            Key(number),
            new BitWriter().Count(Math.Max(0, number - Owed.Numbers().FirstOrDefault(number))).Bytes(record).ToArray()
        );

    public void Remove(long number)
    {
        _store.Delete(Key(number));
        Kept.Remove(number);
        Owed.Remove(number);
    }

    public void Save() => _store.Put(_name, Owed.Write(Kept.Write(new())).Count(Next).ToArray());

    private void Admit()
    {
        Kept.Add(Next);
        Owed.Add(Next++);
    }

    private string Key(long number) => RecordStore.Key($"{_name}/", number);
}
