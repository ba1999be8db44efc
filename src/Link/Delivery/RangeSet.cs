using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Delivery;

/// <summary>A set of numbers that mostly lie in runs.</summary>
internal sealed class RangeSet
{
    // In order, apart from each other, and each up to but not including its end.
    private List<(long Start, long End)> _runs = [];

    public long Count => _runs.Sum(run => run.End - run.Start);

    public bool IsEmpty => _runs.Count == 0;

    public static RangeSet Read(BitReader reader)
    {
        RangeSet set = new();
        foreach ((long start, long length) in reader.List(() => (reader.Count(), reader.Count())))
        {
            set.Add(start, start + length);
        }

        return set;
    }

    public BitWriter Write(BitWriter writer) =>
        writer.List(_runs, run => writer.Count(run.Start).Count(run.End - run.Start));

    public bool Contains(long number) => _runs.Exists(run => run.Start <= number && number < run.End);

    public IEnumerable<long> Numbers()
    {
        foreach ((long start, long end) in _runs)
        {
            for (long number = start; number < end; number++)
            {
                yield return number;
            }
        }
    }

    public void Add(long number) => Add(number, number + 1);

    public void Add(long start, long end)
    {
        if (start >= end)
        {
            return;
        }

        foreach ((long Start, long End) run in _runs.Where(run => run.End >= start && run.Start <= end))
        {
            start = Math.Min(start, run.Start);
            end = Math.Max(end, run.End);
        }

        _runs = [.. _runs.Where(run => run.End < start), (start, end), .. _runs.Where(run => run.Start > end)];
    }

    public void Remove(long number) => Remove(number, number + 1);

    public void Remove(RangeSet other) => other._runs.ForEach(run => Remove(run.Start, run.End));

    public void Remove(long start, long end) =>
        _runs = [
            .. _runs.Where(run => run.Start < start).Select(run => (run.Start, Math.Min(run.End, start))),
            .. _runs.Where(run => run.End > end).Select(run => (Math.Max(run.Start, end), run.End)),
        ];

    public RangeSet Copy() => new() { _runs = [.. _runs] };
}
