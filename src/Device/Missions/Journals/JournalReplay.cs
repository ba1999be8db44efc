using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Missions.Journals;

/// <summary>Makes every decision in a device's store again.</summary>
internal static class JournalReplay
{
    /// <summary>
    /// Each decision, and whether it is the one that the device made. Past a gap, it goes on from the next checkpoint.
    /// </summary>
    public static IEnumerable<(Decision Decision, bool IsSame)> Decisions(RecordStore store)
    {
        var journal = new Journal(store);
        var index = new JournalIndex(store);
        var player = new JournalPlayer(journal, new());
        bool isFollowing = journal.First == 0;
        bool isWhole = journal.First == 0;
        for (long page = journal.First; page < journal.Next; page++)
        {
            if (
                !isFollowing
                && index.Marks.Exists(mark => mark.Page == page && journal.Pack(mark.PackId) is not null)
                && Checkpoint.Load(store, page) is { } checkpoint
            )
            {
                player.Resume(checkpoint);
                isFollowing = true;
            }

            // A new pack learns from earlier pages, so once any is gone only its checkpoint can say what it learnt.
            List<JournalEntry>? entries = journal.Page(page);
            isWhole &= entries is not null;
            isFollowing &=
                entries is not null
                && !(entries[0] is Adopted adoption && (!isWhole || journal.Pack(adoption.PackId) is null));
            foreach (JournalEntry entry in isFollowing ? entries! : [])
            {
                player.Play(entry, page);
                if (entry is Decided recorded && player.Mission?.Decide(recorded.Situation) is { } decision)
                {
                    yield return (decision, Decided.DigestOf(decision) == recorded.Digest);
                }
            }
        }
    }
}
