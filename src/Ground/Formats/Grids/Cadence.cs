using ChlEdge.Ground.Formats.Contents;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>The rhythm of a series of images, which are in order of time.</summary>
/// <param name="StepDays">The usual time from one to the next.</param>
/// <param name="Missing">How many steps have no image.</param>
/// <param name="FirstGapAfter">The image before the first of those.</param>
internal sealed record Cadence(double StepDays, int Missing, DateTimeOffset? FirstGapAfter)
{
    public string Name =>
        StepDays switch
        {
            > 0.99 and < 1.01 => "daily",
            > 27.9 and < 31.1 => "monthly",
            _ => $"{StepDays:0.##}-day",
        };

    public static Cadence? Of(IReadOnlyList<Image> images)
    {
        double[] steps = [.. images.Skip(1).Zip(images, (next, last) => (next.Time - last.Time).TotalDays)];
        double length =
            images.Count == 0
                ? 0
                : images.Select(image => (image.End - image.Start).TotalDays).Order().ElementAt(images.Count / 2);
        double step = steps.Length == 0 ? length : steps.Order().ElementAt((steps.Length - 1) / 2);

        // Composites can overlap, but cannot follow each other more slowly than they last without leaving some out.
        step = length >= 1 ? Math.Min(step, length) : step;
        step = step is > 27.9 and < 31.1 ? 365.25 / 12 : step;
        int[] missing = [.. steps.Select(days => (int)Math.Clamp(Math.Round(days / step) - 1, 0, 1e6))];
        int first = Array.FindIndex(missing, count => count > 0);
        if (step < 0.02)
        {
            return null;
        }

        return new(
            step,
            (int)Math.Min(int.MaxValue, missing.Sum(count => (long)count)),
            first < 0 ? null : images[first].Time
        );
    }

    /// <summary>
    /// Gives each image its period, where a series labels monthly or eight-day composites by one time alone. Otherwise a
    /// month labelled by its first day would count as known a month too soon.
    /// </summary>
    public static IReadOnlyList<Image> WithPeriods(IReadOnlyList<Image> images)
    {
        if (images.Count < 2 || images.Any(image => image.End > image.Start) || Of(images) is not { } cadence)
        {
            return images;
        }

        Func<DateTimeOffset, Image>? period = cadence.StepDays switch
        {
            > 27.9 and < 93 when AreMonths(images) => Periods.Month,
            8 when images.All(image => image.Time.DayOfYear % 8 == 1) => time =>
                new(time, Periods.EightDaysOn(time), []),
            8 when images.All(image => image.Time.DayOfYear % 8 is 4 or 5 || image.Time.DayOfYear > 361) => time =>
                new(time.AddDays(-4), time.AddDays(4), []),
            _ => null,
        };
        return period is null
            ? images
            :
            [
                .. images.Select(image =>
                    period(image.Time) with
                    {
                        Values = image.Values,
                        Stamp = image.Stamp ?? image.Time,
                    }
                ),
            ];
    }

    /// <summary>Whether each is dated at the start or the middle of a month of its own.</summary>
    private static bool AreMonths(IReadOnlyList<Image> images) =>
        images.All(image => image.Time.Day is 1 or (>= 14 and <= 17))
        && images.DistinctBy(image => (image.Time.Year, image.Time.Month)).Count() == images.Count;
}
