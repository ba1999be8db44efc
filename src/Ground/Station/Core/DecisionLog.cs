using ChlEdge.Link.Messages;
using ChlEdge.Storage.Records;

namespace ChlEdge.Ground.Station.Core;

/// <summary>A device's decisions, each once, in order of time.</summary>
internal sealed class DecisionLog
{
    private readonly List<DecisionReport> _decisions = [];
    private readonly RecordStore _store;
    private readonly string _prefix;
    private long _next;

    public DecisionLog(RecordStore store, string device)
    {
        _store = store;
        _prefix = $"decision/{device}/";
        foreach ((long number, byte[] record) in store.Numbered(_prefix))
        {
            Place((DecisionReport)MessagePart.Decode(record)[0]);
            _next = number + 1;
        }
    }

    public IReadOnlyList<DecisionReport> All => _decisions;

    /// <summary>Returns whether it was new.</summary>
    public bool Add(DecisionReport decision)
    {
        byte[] record = MessagePart.Encode(decision);
        if (_decisions.Exists(known => known.Time == decision.Time && MessagePart.Encode(known).SequenceEqual(record)))
        {
            return false;
        }

        _store.Put(RecordStore.Key(_prefix, _next++), record);
        Place(decision);
        return true;
    }

    /// <summary>The latest that is not dated far ahead by a clock that had jumped.</summary>
    public DecisionReport? Latest(DateTimeOffset now) =>
        _decisions.FindLast(decision => decision.Time <= now.AddDays(1));

    private void Place(DecisionReport decision) =>
        _decisions.Insert(_decisions.FindLastIndex(known => known.Time <= decision.Time) + 1, decision);
}
