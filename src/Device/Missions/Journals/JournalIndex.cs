using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Missions.Journals;

/// <summary>
/// Where a journal's checkpoints are. The latest serves a restart, and older ones let a replay start once the first
/// pages are gone.
/// </summary>
internal sealed class JournalIndex
{
    private const string Key = "checkpoints";

    // One routine checkpoint in so many is kept for replays.
    private const int KeptOneIn = 16;

    private readonly RecordStore _store;
    private long _routine;

    public JournalIndex(RecordStore store)
    {
        _store = store;
        if (store.Get(Key) is { } saved)
        {
            var reader = new BitReader(saved);
            _routine = reader.Count();
            Marks = reader.List(() => new Mark(reader.Count(), (uint)reader.Bits(32), reader.Flag()));
        }
    }

    public List<Mark> Marks { get; } = [];

    public void Add(Checkpoint checkpoint, long page, bool isRoutine)
    {
        if (Marks is [.., var last] && (!last.IsKept || last.Page == page))
        {
            Checkpoint.Remove(_store, last.Page);
            Marks.RemoveAt(Marks.Count - 1);
        }

        checkpoint.Save(_store, page);
        Marks.Add(new(page, checkpoint.PackId, IsKept: !isRoutine || ++_routine % KeptOneIn == 0));
        Save();
    }

    /// <summary>Removes the checkpoints before the journal's first page, and the packs that only they used.</summary>
    public void Prune(Journal journal)
    {
        while (Marks is [var oldest, _, ..] && oldest.Page < journal.First)
        {
            Checkpoint.Remove(_store, oldest.Page);
            Marks.RemoveAt(0);
            if (Marks.TrueForAll(mark => mark.PackId != oldest.PackId))
            {
                journal.RemovePack(oldest.PackId);
            }

            Save();
        }
    }

    private void Save()
    {
        BitWriter writer = new BitWriter().Count(_routine);
        _store.Put(
            Key,
            writer.List(Marks, mark => writer.Count(mark.Page).Bits(mark.PackId, 32).Flag(mark.IsKept)).ToArray()
        );
    }

    internal sealed record Mark(long Page, uint PackId, bool IsKept);
}
