using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Missions.Journals;

/// <summary>Everything that has happened to a mission, in numbered pages, with the packs that it has used.</summary>
internal sealed class Journal
{
    private const string StateKey = "journal";
    private const string Pages = "journal/";

    // Merging takes under a millisecond a reading on a board, so a new pack costs a few seconds at most.
    private const int MostRemerged = 5000;

    private readonly RecordStore _store;
    private readonly List<JournalEntry> _open = [];

    public Journal(RecordStore store)
    {
        _store = store;
        if (store.Get(StateKey) is { } saved)
        {
            var reader = new BitReader(saved);
            First = reader.Count();
            Next = reader.Count();
        }
        else if (store.Numbered(Pages) is [var first, ..] pages)
        {
            First = first.Number;
            Next = pages[^1].Number + 1;
        }
    }

    /// <summary>The oldest page that is still kept.</summary>
    public long First { get; private set; }

    /// <summary>The page that new entries go on.</summary>
    public long Next { get; private set; }

    public void Add(JournalEntry entry) => _open.Add(entry);

    public void TurnPage()
    {
        if (_open.Count > 0)
        {
            var writer = new BitWriter();
            _store.Put(RecordStore.Key(Pages, Next++), writer.List(_open, entry => entry.Write(writer)).ToArray());
            _open.Clear();
        }

        _store.Put(StateKey, new BitWriter().Count(First).Count(Next).ToArray());
    }

    /// <summary>A page's entries, or null if it has been removed or damaged.</summary>
    public List<JournalEntry>? Page(long number) =>
        _store.Get(RecordStore.Key(Pages, number)) is { } page && new BitReader(page) is var reader
            ? reader.List(() => JournalEntry.Read(reader))
            : null;

    public void RemoveOldest() => _store.Delete(RecordStore.Key(Pages, First++));

    public byte[]? Pack(uint id) => _store.Get(PackKey(id));

    public void KeepPack(byte[] pack) => _store.Put(PackKey(Link.Packs.Pack.Id(pack)), pack);

    public void RemovePack(uint id) => _store.Delete(PackKey(id));

    /// <summary>
    /// What a new pack is to learn from the pages before one: the readings of its period, and what still earlier ones
    /// had taught about the sensor. No reading is in both.
    /// </summary>
    public (SensorEstimate? Sensor, List<(int Slot, Reading Reading)> Readings) Lessons(Adopted adoption, long page)
    {
        Decided? earlier = null;
        List<(int, Reading)> readings = [];
        for (long number = page - 1; number >= First && earlier is null && readings.Count < 2 * MostRemerged; number--)
        {
            foreach (JournalEntry entry in Enumerable.Reverse(Page(number) ?? []))
            {
                if (
                    entry is Decided decided
                    && (decided.Situation.Time <= adoption.After || readings.Count >= MostRemerged)
                )
                {
                    earlier = decided;
                    break;
                }

                if (
                    entry is Observed(int slot, Reading reading)
                    && reading.Time > adoption.After
                    && reading.Time <= adoption.Until
                )
                {
                    readings.Add((slot, reading));
                }
            }
        }

        readings.Reverse();
        return (earlier?.Sensor, readings);
    }

    private static string PackKey(uint id) => $"pack/{id:x8}";
}
