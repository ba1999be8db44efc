using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Storage;

namespace ChlEdge.Device.Reporting;

/// <summary>Numbered records of one priority, and which of them the station has yet to confirm.</summary>
internal sealed class Lane
{
    private readonly RecordStore _store;
    private readonly string _name;

    public Lane(RecordStore store, string name)
    {
        (_store, _name) = (store, name);
        if (store.Get(name) is { } saved)
        {
            var reader = new BitReader(saved);
            (Kept, Owed, Next) = (RangeSet.Read(reader), RangeSet.Read(reader), reader.Count());
        }

        // Damage can cost a lane its own record. Whatever is found is then sent again, and the station knows what it has.
        foreach (long number in Next == 0 || Get(Next) is not null ? store.Numbered($"{name}/").Select(record => record.Number).Where(number => number >= Next) : [])
        {
            Admit(number);
        }
    }

    public RangeSet Kept { get; } = new();

    public RangeSet Owed { get; } = new();

    public long Next { get; private set; }

    public void Add(byte[] record)
    {
        Replace(Next, record);
        Admit(Next);
    }

    public byte[]? Get(long number) => _store.Get(Key(number));

    public void Replace(long number, byte[] record) => _store.Put(Key(number), record);

    public void Remove(long number)
    {
        _store.Delete(Key(number));
        Kept.Remove(number);
        Owed.Remove(number);
    }

    public void Save() => _store.Put(_name, Owed.Write(Kept.Write(new())).Count(Next).ToArray());

    private void Admit(long number)
    {
        Kept.Add(number);
        Owed.Add(number);
        Next = number + 1;
    }

    private string Key(long number) => RecordStore.Key($"{_name}/", number);
}
