using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Missions.Journals;

/// <summary>A mission as it stood before a page of its journal.</summary>
internal sealed record Checkpoint(uint PackId, byte[] SettingsJson, byte[] State, byte[] Belief)
{
    public static Checkpoint? Load(RecordStore store, long page)
    {
        if (store.Get(Key(page)) is not { } saved)
        {
            return null;
        }

        var reader = new BitReader(saved);
        return new((uint)reader.Bits(32), reader.Bytes(), reader.Bytes(), reader.Bytes());
    }

    public static void Remove(RecordStore store, long page) => store.Delete(Key(page));

    public void Save(RecordStore store, long page) =>
        store.Put(Key(page), new BitWriter().Bits(PackId, 32).Bytes(SettingsJson).Bytes(State).Bytes(Belief).ToArray());

    private static string Key(long page) => RecordStore.Key("checkpoint/", page);
}
