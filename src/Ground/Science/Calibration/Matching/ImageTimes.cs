using ChlEdge.Ground.Formats.Contents;

namespace ChlEdge.Ground.Science.Calibration.Matching;

/// <summary>The times that each image stands for: a composite's period, or some hours either side of an overpass.</summary>
internal sealed class ImageTimes
{
    public static readonly TimeSpan ShortestComposite = TimeSpan.FromHours(12);

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly (DateTimeOffset Start, DateTimeOffset End)[] _windows;
    private readonly DateTimeOffset[] _times;
    private readonly TimeSpan _reach;

    /// <param name="images">In order of time.</param>
    /// <param name="hours">The allowance round an overpass.</param>
    /// <param name="wholeDays">Whether the times to be looked up are bare dates, which match any overpass of their day.</param>
    public ImageTimes(IReadOnlyList<Image> images, double hours, bool wholeDays)
    {
        _times = [.. images.Select(image => image.Time)];

        // Daily composites often give only noon or midnight as their time, and no orbit keeps time that well.
        IsNominal =
            images.Count > 1
            && images.All(image => image.Start == image.End && image.Time.TimeOfDay == _times[0].TimeOfDay)
            && _times[0].TimeOfDay.TotalHours is 0 or 12;
        _windows = [.. images.Select(Window)];
        _reach = _windows.Max(window => window.End - window.Start);

        (DateTimeOffset, DateTimeOffset) Window(Image image)
        {
            if (image.End - image.Start >= ShortestComposite)
            {
                return (image.Start, image.End - TimeSpan.FromTicks(1));
            }

            if (IsNominal)
            {
                return (Midnight(image.Time), Midnight(image.Time) + Day - TimeSpan.FromTicks(1));
            }

            DateTimeOffset start = image.Start.AddHours(-hours);
            return (wholeDays ? Midnight(start) : start, image.End.AddHours(hours));
        }
    }

    /// <summary>Whether the images' times are mere labels, so that each stands for its whole day.</summary>
    public bool IsNominal { get; }

    /// <summary>The images that stand for a time, nearest first.</summary>
    public IEnumerable<int> Covering(DateTimeOffset time) =>
        Enumerable
            .Range(Place(time - _reach), Math.Min(_times.Length, Place(time + _reach) + 1) - Place(time - _reach))
            .Where(image => _windows[image].Start <= time && time <= _windows[image].End)
            .OrderBy(image => (Middle(image) - time).Duration());

    public int Nearest(DateTimeOffset time) =>
        Enumerable
            .Range(Place(time) - 1, 2)
            .Where(image => (uint)image < _times.Length)
            .MinBy(image => (Middle(image) - time).Duration());

    private static DateTimeOffset Midnight(DateTimeOffset time) => new(time.UtcDateTime.Date, TimeSpan.Zero);

    private DateTimeOffset Middle(int image) =>
        _windows[image].Start + ((_windows[image].End - _windows[image].Start) / 2);

    private int Place(DateTimeOffset time) =>
        Array.BinarySearch(_times, time) is var found && found < 0 ? ~found : found;
}
