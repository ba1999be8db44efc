using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Records;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// A device's readings, each once. They are stored in blocks in the order that they came, and held in memory, at 32
/// bytes each, in order of time. A repeat is known by its contents, so it does not matter what the device has
/// forgotten.
/// </summary>
internal sealed class ReadingLog
{
    private const int BlockReadings = 128;

    private readonly List<LoggedReading> _readings = [];
    private readonly RecordStore _store;
    private readonly string _prefix;
    private List<LoggedReading> _block = [];
    private long _blockNumber;

    public ReadingLog(RecordStore store, string device)
    {
        _store = store;
        _prefix = $"reading/{device}/";
        foreach ((long number, byte[] block) in store.Numbered(_prefix))
        {
            _blockNumber = number;
            _block = [.. LoggedReading.Read(new(block))];
            _block.ForEach(reading => Place(reading));
        }
    }

    public int Count => _readings.Count;

    public LoggedReading? First => Count > 0 ? _readings[0] : null;

    public LoggedReading? Latest => Count > 0 ? _readings[^1] : null;

    /// <summary>Returns those that were new, or that settle a reading that was held.</summary>
    public List<LoggedReading> Add(IEnumerable<LoggedReading> readings)
    {
        List<LoggedReading> news = [.. readings.Where(Place)];
        for (int start = 0, count; start < news.Count; start += count)
        {
            if (_block.Count >= BlockReadings)
            {
                _block = [];
                _blockNumber++;
            }

            count = Math.Min(news.Count - start, BlockReadings - _block.Count);
            _block.AddRange(news.Slice(start, count));
            _store.Put(RecordStore.Key(_prefix, _blockNumber), LoggedReading.Write(new(), _block).ToArray());
        }

        return news;
    }

    /// <summary>
    /// Those from one time to another, both included. Past a count they are thinned evenly, keeping the latest.
    /// </summary>
    public LoggedReading[] Between(DateTimeOffset from, DateTimeOffset until, int most)
    {
        int start = IndexOf((from.UtcTicks + TimeSpan.TicksPerSecond - 1) / TimeSpan.TicksPerSecond),
            count = Math.Max(0, IndexOf((until.UtcTicks / TimeSpan.TicksPerSecond) + 1) - start);
        var chosen = new LoggedReading[Math.Min(count, most)];
        for (int i = 0; i < chosen.Length; i++)
        {
            chosen[i] = _readings[start + (int)((((i + 1L) * count) - 1) / chosen.Length)];
        }

        return chosen;
    }

    /// <summary>The usable readings after a time, no closer together than a spacing.</summary>
    public IEnumerable<LoggedReading> SpacedAfter(long seconds, int spacingSeconds)
    {
        for (int index = IndexOf(seconds + spacingSeconds); index < Count; )
        {
            LoggedReading reading = _readings[index];
            index = reading.IsRejected ? index + 1 : IndexOf(reading.Seconds + spacingSeconds);
            if (!reading.IsRejected)
            {
                yield return reading;
            }
        }
    }

    private bool Place(LoggedReading reading)
    {
        int index = IndexOf(reading.Seconds, reading.Serial);
        for (
            ;
            index < Count && (_readings[index].Seconds, _readings[index].Serial) == (reading.Seconds, reading.Serial);
            index++
        )
        {
            if (_readings[index].IsSameAs(reading))
            {
                bool settles = _readings[index].Verdict == Verdict.Held && reading.Verdict != Verdict.Held;
                _readings[index] = settles ? reading : _readings[index];
                return settles;
            }
        }

        _readings.Insert(index, reading);
        return true;
    }

    /// <summary>The index of the first reading that is not before a time and serial number.</summary>
    private int IndexOf(long seconds, long serial = long.MinValue)
    {
        int low = 0;
        int high = Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if ((_readings[middle].Seconds, _readings[middle].Serial).CompareTo((seconds, serial)) < 0)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
