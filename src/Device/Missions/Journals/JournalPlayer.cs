using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Missions.Journals;

/// <summary>
/// Does to a mission what journal entries say. The board, a restart and a replay on the ground all go through here.
/// </summary>
internal sealed class JournalPlayer(Journal journal, MissionSettings settings)
{
    public MissionSettings Settings { get; private set; } = settings;

    /// <summary>None until there is a pack.</summary>
    public Mission? Mission { get; private set; }

    public byte[]? PackBytes { get; private set; }

    /// <summary>Plays any entry but a decision, and gives the outcome of one of the platform's own readings.</summary>
    /// <exception cref="InvalidDataException">The entry names a pack that is gone.</exception>
    public Outcome? Play(JournalEntry entry, long page)
    {
        switch (entry)
        {
            case Observed(0, Reading reading):
                return Mission?.Observe(reading);
            case Observed(int slot, Reading reading):
                Mission?.ObservePeer(slot, reading);
                break;
            case PeerRouted peer:
                Mission?.SetPeerRoute(peer.Slot, peer.Time, peer.Points);
                break;
            case Configured(byte[] json):
                Settings = SettingsJson.Read(json);
                Mission?.Settings = Settings;
                break;
            case Adopted adoption:
                Prior prior = Open(adoption.PackId);
                (SensorEstimate? sensor, List<(int, Reading)> readings) = journal.Lessons(adoption, page);
                (Mission ??= new(prior, Settings)).Adopt(prior, readings, sensor);
                break;
        }

        return null;
    }

    /// <exception cref="InvalidDataException">Its pack is gone, or its belief cannot be read.</exception>
    public void Resume(Checkpoint checkpoint)
    {
        Settings = SettingsJson.Read(checkpoint.SettingsJson);
        Mission = Mission.Restore(Open(checkpoint.PackId), Settings, checkpoint.Belief, checkpoint.State);
    }

    public Checkpoint Checkpoint() =>
        new(Pack.Id(PackBytes), SettingsJson.Write(Settings), Mission!.SaveState(), Mission.Estimator.Save());

    private Prior Open(uint packId) =>
        Pack.Decode(
            PackBytes = journal.Pack(packId)
                ?? throw new InvalidDataException($"pack {packId:x8} is no longer in the store")
        );
}
