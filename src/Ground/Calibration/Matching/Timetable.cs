using ChlEdge.Ground.Formats;

namespace ChlEdge.Ground.Calibration.Matching;

/// <summary>The times that each image stands for: a composite's period, or some hours either side of an overpass.</summary>
internal sealed class Timetable
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly (DateTimeOffset Start, DateTimeOffset End)[] _windows;
    private readonly DateTimeOffset[] _times;
    private readonly TimeSpan _reach;

    /// <param name="images">In order of time.</param>
    /// <param name="hours">The allowance round an overpass.</param>
    /// <param name="wholeDays">Whether the times to be looked up are bare dates, which match any overpass of their day.</param>
    public Timetable(IReadOnlyList<Image> images, double hours, bool wholeDays)
    {
        _times = [.. images.Select(image => image.Time)];
        TimeSpan[] steps = [.. _times.Skip(1).Zip(_times, (later, earlier) => later - earlier).Order()];

        // Many series of composites give only a nominal time. No orbit comes back at the same time on the hour, so that gives them away.
        bool isNominal = steps.Length > 0 && _times.All(time => time.TimeOfDay.Ticks % TimeSpan.TicksPerHour == 0) && steps[0] >= Day && _times.DistinctBy(time => time.Hour % 12).Count() == 1;
        _windows = [.. images.Select(Window)];
        _reach = _windows.Max(window => window.End - window.Start);

        (DateTimeOffset, DateTimeOffset) Window(Image image)
        {
            if (image.End - image.Start >= Day / 2)
            {
                return (image.Start, image.End);
            }

            if (isNominal)
            {
                return NominalPeriod(image.Time, steps[steps.Length / 2]);
            }

            DateTimeOffset start = image.Start.AddHours(-hours);
            return (wholeDays ? Midnight(start) : start, image.End.AddHours(hours));
        }
    }

    /// <summary>The images that stand for a time, nearest first.</summary>
    public IEnumerable<int> Covering(DateTimeOffset time) => Enumerable
        .Range(Place(time - _reach), Math.Min(_times.Length, Place(time + _reach) + 1) - Place(time - _reach))
        .Where(image => _windows[image].Start <= time && time <= _windows[image].End)
        .OrderBy(image => (Middle(image) - time).Duration());

    public int Nearest(DateTimeOffset time) =>
        Enumerable.Range(Place(time) - 1, 2).Where(image => (uint)image < _times.Length).MinBy(image => (Middle(image) - time).Duration());

    private static DateTimeOffset Midnight(DateTimeOffset time) => new(time.UtcDateTime.Date, TimeSpan.Zero);

    private static (DateTimeOffset Start, DateTimeOffset End) NominalPeriod(DateTimeOffset time, TimeSpan step)
    {
        DateTimeOffset month = Midnight(time).AddDays(1 - time.UtcDateTime.Day);
        (DateTimeOffset start, DateTimeOffset end) = step.TotalDays switch
        {
            >= 28 and <= 31 => (month, month.AddMonths(1)),
            > 1 and <= 16 => (time - (step / 2), time + (step / 2)),
            _ => (Midnight(time), Midnight(time) + Day),
        };
        return (start, end.AddTicks(-1));
    }

    private DateTimeOffset Middle(int image) => _windows[image].Start + ((_windows[image].End - _windows[image].Start) / 2);

    private int Place(DateTimeOffset time) => Array.BinarySearch(_times, time) is int found and >= 0 ? found : ~Array.BinarySearch(_times, time);
}
