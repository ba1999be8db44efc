using ChlEdge.Device.Missions;
using ChlEdge.Device.Missions.Journals;
using ChlEdge.Device.Telemetry;
using ChlEdge.Link.Messages;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Running;

/// <summary>
/// Commits the whole device at once, mends what damage has taken, and keeps the store within its bound.
/// </summary>
internal sealed class StoreKeeper(
    RecordStore store,
    long boundBytes,
    JournalledMission mission,
    StandingOrders orders,
    Outbox outbox,
    CommandInbox inbox,
    StationLink link,
    HealthMonitor health
)
{
    // What may gather in memory while the card refuses writes.
    private const long MostUnsavedBytes = 8 << 20;

    // A journal's pages since its checkpoint, and the state records, need this much whatever the bound.
    private const long LeastStoreBytes = 512 << 10;
    private const int RemovedAtOnce = 128;

    // A chunk that a power cut takes is only asked for again, so chunks are saved a few at a time.
    private const int MostUnsavedChunks = 8;

    private long _durableBytes = store.Bytes;
    private int _damageTold;

    /// <summary>
    /// Commits if there is anything that the station or the vehicle must not hear of before the disk.
    /// </summary>
    public void CommitNews(Situation now)
    {
        if (outbox.HasNews || inbox.UnsavedChunks >= MostUnsavedChunks)
        {
            Commit(now);
        }
    }

    public void Commit(Situation now)
    {
        Save();
        if (store.SetAside.Count > _damageTold)
        {
            _damageTold = store.SetAside.Count;
            mission.Reinforce();
            orders.SaveAll();
            health.Raise(AlertKind.StoreDamaged, now);
            Save();
        }

        long mostBytes = Math.Max(
            Math.Min(boundBytes, _durableBytes + MostUnsavedBytes),
            LeastStoreBytes + (2 * mission.EssentialBytes)
        );
        while (store.Bytes > mostBytes && RemoveLeastValued())
        {
            Save();
        }
    }

    private bool RemoveLeastValued() =>
        outbox.RemoveDelivered(RemovedAtOnce)
        || mission.RemoveOldPages(RemovedAtOnce)
        || outbox.DropOldest(RemovedAtOnce);

    private void Save()
    {
        mission.Save();
        outbox.Save();
        inbox.Save();
        link.Save();
        health.Save();
        if (store.Commit())
        {
            _durableBytes = store.Bytes;
        }
    }
}
