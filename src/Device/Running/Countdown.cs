using ChlEdge.Numerics.Planning;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Running;

/// <summary>What the pilot has been told of the time left to one hazard. It outlasts restarts.</summary>
internal sealed class Countdown
{
    // A hazard at the edge of the forecast comes and goes, which must not cost an alert each time.
    private static readonly TimeSpan OverAfter = TimeSpan.FromHours(1);

    private readonly RecordStore _store;
    private readonly string _key;
    private double _toldHours = double.PositiveInfinity;
    private DateTimeOffset? _clearSince;

    public Countdown(RecordStore store, string key)
    {
        _store = store;
        _key = key;
        if (store.Get(key) is { } saved)
        {
            var reader = new BitReader(saved);
            _toldHours = reader.Exact();
            _clearSince = reader.Maybe(reader.Time);
        }
    }

    /// <summary>Takes a new forecast. True if the hazard is new, or the time left has halved or run out.</summary>
    public bool CallsForAlert(double hours, DateTimeOffset? now)
    {
        (double, DateTimeOffset?) before = (_toldHours, _clearSince);
        if ((now - _clearSince)?.Duration() >= OverAfter)
        {
            _toldHours = double.PositiveInfinity;
        }

        bool isNews = TimeLeft.IsNews(hours, _toldHours);
        _toldHours = isNews ? hours : _toldHours;
        _clearSince = double.IsFinite(hours) || double.IsInfinity(_toldHours) ? null : _clearSince ?? now;
        if (before != (_toldHours, _clearSince))
        {
            var writer = new BitWriter();
            _store.Put(_key, writer.Exact(_toldHours).Maybe(_clearSince, writer.Time).ToArray());
        }

        return isNews;
    }
}
