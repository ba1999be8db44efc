using ChlEdge.Device.Missions.Journals;
using ChlEdge.Device.Platforms;
using ChlEdge.Device.Telemetry;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Running;

/// <summary>Takes a platform's readings into the mission and the outbox, and remembers how far it has read.</summary>
internal sealed class ReadingIntake
{
    private const string ReadUntilKey = "read until";

    private readonly RecordStore _store;
    private readonly IPlatform _platform;
    private readonly JournalledMission _mission;
    private readonly Outbox _outbox;
    private readonly UnacknowledgedMessages _unacknowledged;

    public ReadingIntake(
        RecordStore store,
        IPlatform platform,
        JournalledMission mission,
        Outbox outbox,
        UnacknowledgedMessages unacknowledged
    )
    {
        _store = store;
        _platform = platform;
        _mission = mission;
        _outbox = outbox;
        _unacknowledged = unacknowledged;
        platform.ReadUntil = store.Get(ReadUntilKey) is { } bookmark ? new BitReader(bookmark).Time() : null;
    }

    /// <summary>A reading may settle earlier ones that were held. Those are owed to the station anew.</summary>
    public void Merge(IReadOnlyList<Reading> readings)
    {
        foreach (Reading reading in readings)
        {
            Outcome outcome = _mission.Observe(reading);
            foreach (Outcome settled in _mission.Mission is { } mission ? mission.Estimator.Settled : [])
            {
                _unacknowledged.Recall(_outbox.Settle(settled) ?? -1);
            }

            _outbox.Add(outcome);
        }

        if (_platform.ReadUntil is not null)
        {
            _store.Put(ReadUntilKey, new BitWriter().Time(readings[^1].Time).ToArray());
        }
    }

    /// <summary>
    /// These go to the station, and never into the belief. One with no time follows the reading before it.
    /// </summary>
    public void KeepFlagged(IReadOnlyList<Outcome> unplaced)
    {
        foreach (Outcome outcome in unplaced)
        {
            Reading reading = outcome.Reading;
            DateTimeOffset? after = outcome.Verdict == Verdict.NoTime ? _outbox.LatestReadingTime : null;
            _outbox.Add(outcome with { Reading = reading with { Time = after ?? reading.Time } });
        }
    }
}
