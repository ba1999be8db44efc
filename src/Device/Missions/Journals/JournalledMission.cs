using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Missions.Journals;

/// <summary>
/// A mission that survives power cuts. A belief is half a megabyte, so it is saved rarely, and a restart brings it up
/// to date from the journal, to the same bits.
/// </summary>
internal sealed class JournalledMission
{
    private const string StateKey = "mission";
    private const int EntriesPerCheckpoint = 2000;

    // An older reading says little of the field, and a new pack does not know what was expected at its time.
    private const double MostDaysBeforePack = 30;

    private readonly RecordStore _store;
    private readonly Journal _journal;
    private readonly JournalIndex _index;
    private readonly DateTimeOffset[] _peersHeard = new DateTimeOffset[PeerReadings.Slots];
    private readonly Dictionary<int, PeerRouted> _earlyRoutes = [];
    private JournalPlayer _player;
    private DateTimeOffset _included;
    private int _entries;

    public JournalledMission(RecordStore store, MissionSettings settings)
    {
        _store = store;
        _journal = new(store);
        _index = new(store);
        _player = new(_journal, settings);
        uint packId = _index.Marks.LastOrDefault()?.PackId ?? 0;
        byte[] state = [];
        if (store.Get(StateKey) is { } saved)
        {
            var reader = new BitReader(saved);
            packId = (uint)reader.Bits(32);
            _included = reader.Time();
            _peersHeard = [.. reader.List(reader.Time)];
            state = reader.Bytes();
        }

        bool resumed = TryResume(state);
        EstimatorSettings before = _player.Settings.Estimator;
        Configure(settings, always: !resumed);
        if ((!resumed || before != settings.Estimator) && _journal.Pack(packId) is { } pack)
        {
            Adopt(pack, _included, null);
        }
    }

    public Mission? Mission => _player.Mission;

    public MissionSettings Settings => _player.Settings;

    public byte[]? PackBytes => _player.PackBytes;

    /// <summary>The room that a restart cannot do without.</summary>
    public long EssentialBytes { get; private set; }

    /// <summary>Without a pack a reading cannot be judged, so it is held.</summary>
    public Outcome Observe(Reading reading) =>
        Record(new Observed(0, reading)) ?? new(reading, Verdict.Held, default, 0);

    /// <summary>
    /// Merges the readings that are later than any heard from that peer before, and than those in the pack, unless they
    /// are dated ahead.
    /// </summary>
    public void Hear(PeerReadings peer, DateTimeOffset? now)
    {
        foreach (
            LoggedReading reading in peer.Readings.Where(reading =>
                reading.Time > _peersHeard[peer.Slot - 1] && reading.Time > _included && !IsAhead(reading.Time, now)
            )
        )
        {
            _peersHeard[peer.Slot - 1] = reading.Time;
            Record(new Observed(peer.Slot, reading.Reading));
        }
    }

    /// <summary>Notes a peer's route, unless it is dated ahead or a later one has overtaken it on the way.</summary>
    public void Hear(PeerRoute peer, DateTimeOffset? now)
    {
        DateTimeOffset? known = Mission?.PeerRouteTime(peer.Slot) ?? _earlyRoutes.GetValueOrDefault(peer.Slot)?.Time;
        if (peer.Points.Count == 0 || IsAhead(peer.Time, now) || (peer.Time < known && !IsAhead(known, now)))
        {
            return;
        }

        var route = new PeerRouted(peer.Slot, peer.Time, peer.Points);
        if (Mission is null)
        {
            _earlyRoutes[peer.Slot] = route;
        }
        else
        {
            Record(route);
        }
    }

    public void Configure(MissionSettings settings, bool always = false)
    {
        byte[] json = SettingsJson.Write(settings);
        if (always || !json.SequenceEqual(SettingsJson.Write(Settings)))
        {
            Record(new Configured(json));
        }
    }

    /// <summary>Takes up a pack, which already includes the fleet's readings up to a time.</summary>
    /// <exception cref="InvalidDataException">It is no sound pack. Nothing has changed.</exception>
    public void Adopt(byte[] pack, DateTimeOffset included, DateTimeOffset? now)
    {
        Prior prior = Pack.Decode(pack);
        DateTimeOffset start = now < prior.ValidFrom ? now.Value : prior.ValidFrom;
        DateTimeOffset after = Shifted(start, -Math.Min(MostDaysBeforePack, 2 * prior.Residual.DecayDays));
        _journal.KeepPack(pack);
        _journal.TurnPage();
        Record(
            new Adopted(
                Pack.Id(pack),
                included > after ? included : after,
                now is { } time ? Shifted(time, 1) : DateTimeOffset.MaxValue
            )
        );
        _included = included;
        _earlyRoutes.Values.ToList().ForEach(route => Record(route));
        _earlyRoutes.Clear();
        SaveCheckpoint(isRoutine: false);
    }

    public Decision? Decide(Situation situation)
    {
        if (situation.Time is { } now)
        {
            ForgetMisdated(now);
        }

        Decision? decision = Mission?.Decide(situation);
        if (decision is not null)
        {
            Record(new Decided(situation, Mission!.Estimator.Belief.Sensor(), Decided.DigestOf(decision)));
        }

        return decision;
    }

    public void Save()
    {
        if (_entries >= EntriesPerCheckpoint && Mission is not null)
        {
            SaveCheckpoint(isRoutine: true);
        }

        _journal.TurnPage();
        BitWriter writer = new BitWriter().Bits(PackBytes is null ? 0 : Pack.Id(PackBytes), 32).Time(_included);
        _store.Put(StateKey, writer.List(_peersHeard, writer.Time).Bytes(Mission?.SaveState() ?? []).ToArray());
    }

    /// <summary>Saves again all that a restart needs, after damage that may have taken some of it.</summary>
    public void Reinforce()
    {
        if (PackBytes is not null)
        {
            _journal.KeepPack(PackBytes);
            SaveCheckpoint(isRoutine: false);
        }
    }

    /// <summary>
    /// Removes up to a count of the oldest pages that a restart does not need, and returns whether there were any.
    /// </summary>
    public bool RemoveOldPages(int count)
    {
        long removable = Math.Min(count, (Mission is null ? _journal.Next : _index.Marks[^1].Page) - _journal.First);
        for (int i = 0; i < removable; i++)
        {
            _journal.RemoveOldest();
        }

        _index.Prune(_journal);
        return removable > 0;
    }

    /// <summary>Whether a time is over a day past the present, if that is known.</summary>
    private static bool IsAhead(DateTimeOffset? time, DateTimeOffset? now) =>
        now is { } present && time > Shifted(present, 1);

    private static DateTimeOffset Shifted(DateTimeOffset time, double days) =>
        new(
            Math.Clamp(time.UtcTicks + (long)(days * TimeSpan.TicksPerDay), 0, DateTimeOffset.MaxValue.UtcTicks),
            TimeSpan.Zero
        );

    /// <summary>Undoes what came of a clock that was once far ahead, the device's own or a peer's.</summary>
    private void ForgetMisdated(DateTimeOffset now)
    {
        if (IsAhead(Mission?.Estimator.Belief.Time, now))
        {
            // A belief cannot go back in time, so it is made again.
            Adopt(PackBytes!, _included, now);
        }

        // Otherwise one misdated reading would hide that peer's later ones.
        for (int peer = 0; peer < _peersHeard.Length; peer++)
        {
            _peersHeard[peer] = IsAhead(_peersHeard[peer], now) ? now : _peersHeard[peer];
        }
    }

    private Outcome? Record(JournalEntry entry)
    {
        Outcome? outcome = _player.Play(entry, _journal.Next);
        _journal.Add(entry);
        _entries++;
        return outcome;
    }

    private void SaveCheckpoint(bool isRoutine)
    {
        _journal.TurnPage();
        Checkpoint checkpoint = _player.Checkpoint();
        _index.Add(checkpoint, _journal.Next, isRoutine);
        _entries = 0;
        EssentialBytes = checkpoint.Belief.Length + PackBytes!.Length;
    }

    private bool TryResume(byte[] state)
    {
        if (_index.Marks is not [.., var latest] || Checkpoint.Load(_store, latest.Page) is not { } checkpoint)
        {
            return false;
        }

        try
        {
            _player.Resume(checkpoint);
            for (long page = latest.Page; page < _journal.Next; page++)
            {
                List<JournalEntry> entries = _journal.Page(page) ?? [];
                entries.ForEach(entry => _player.Play(entry, page));
                _entries += entries.Count;
            }

            // The state has what the decisions changed, so none need be made again.
            Mission!.LoadState(state.Length > 0 ? state : Mission.SaveState());
            EssentialBytes = checkpoint.Belief.Length + PackBytes!.Length;
            return true;
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException)
        {
            _player = new(_journal, _player.Settings);
            return false;
        }
    }
}
