using System.Globalization;
using System.Text.RegularExpressions;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>Dates an image that has no time axis, from its attributes or its name. Each result is an image without values.</summary>
internal static partial class Periods
{
    /// <summary>Stands for the date of an image that has none.</summary>
    public static Image Unknown { get; } = At(Image.NoDate);

    public static Image At(DateTimeOffset time) => new(time, time, []);

    public static Image Of(Metadata attributes, string path) => InAttributes(attributes) ?? InName(path) ?? Unknown;

    public static Image? InAttributes(Metadata attributes)
    {
        foreach (
            (string first, string last) in ((string, string)[])
                [
                    ("period_start_day", "period_end_day"),
                    ("time_coverage_start", "time_coverage_end"),
                    ("start_time", "end_time"),
                    ("start_time", "stop_time"),
                    ("start_date", "stop_date"),
                ]
        )
        {
            if (
                Parse(attributes.Text(first)) is { } start
                && Parse(attributes.Text(last)) is { } end
                && end.Time >= start.Time
            )
            {
                // A last day with no time of day is included.
                return Nominal(start.Time, end.IsDay ? end.Time.AddDays(1) : end.Time);
            }
        }

        DateTimeOffset? Day(string prefix) =>
            DayOfYear(attributes.Number($"{prefix} Year") ?? 0, attributes.Number($"{prefix} Day") ?? 0);
        if ((Day("Period Start") ?? Day("Start"), Day("Period End") ?? Day("End")) is ({ } from, { } to) && to >= from)
        {
            return new(from, to.AddDays(1), []);
        }

        return Parse(attributes.Text("time_coverage_start", "time", "date")) is { } only ? At(only.Time) : null;
    }

    /// <summary>Reads 20150101_20150131, A20150012015008, 2015-01-09, 20150614T211500 and 2015-01, with any word for the period's length.</summary>
    public static Image? InName(string path)
    {
        string name = Path.GetFileName(path);
        (DateTimeOffset Time, bool IsDay)[] days = [.. DayInName().Matches(name).SelectMany(DaysIn)];
        var words = new TableColumn(0, name);
        bool monthly =
            words.Has("mo", "monthly", "month", "1m", "p1m") || name.Contains("1DMM", StringComparison.Ordinal);
        bool eightDay =
            words.Has("8d", "8day", "p8d")
            || name.Contains("8D", StringComparison.Ordinal)
            || name.Contains("1DMW", StringComparison.Ordinal);
        return days switch
        {
            [(var first, true), (var last, true), ..] when last >= first && (last - first).TotalDays <= 366 => new(
                first,
                last.AddDays(1),
                []
            ),
            [(var time, false), ..] => At(time),
            [var day, ..] when monthly => Month(day.Time),
            [var day, ..] => new(day.Time, eightDay ? EightDaysOn(day.Time) : day.Time.AddDays(1), []),
            _ => MonthInName().Match(name) is { Success: true } month
                ? Month(new(Whole(month, "year"), Whole(month, "month"), 1, 0, 0, 0, TimeSpan.Zero))
                : null,
        };
    }

    public static Image Month(DateTimeOffset within)
    {
        var start = new DateTimeOffset(within.Year, within.Month, 1, 0, 0, 0, TimeSpan.Zero);
        return new(start, start.AddMonths(1), []);
    }

    /// <summary>Eight-day periods start afresh each year, so the last is short.</summary>
    public static DateTimeOffset EightDaysOn(DateTimeOffset start) =>
        start.AddDays(8) is var end && end.Year > start.Year && start.DayOfYear % 8 == 1
            ? end.AddDays(1 - end.Day)
            : end;

    /// <summary>A time with its year first.</summary>
    public static (DateTimeOffset Time, bool IsDay)? Parse(string text) =>
        DateText.Parse(text) is { Order: { } order } date
        && date.In(order) is { } day
        && ClockText.Parse(date.Clock) is { } clock
            ? (
                new DateTimeOffset(day + clock.SinceMidnight - (clock.Zone ?? TimeSpan.Zero), TimeSpan.Zero),
                date.Clock.Length == 0
            )
            : null;

    /// <summary>A composite's first and last orbits spill some hours over midnight. Its period is the whole days that it stands for.</summary>
    private static Image Nominal(DateTimeOffset start, DateTimeOffset end)
    {
        DateTimeOffset Midnight(DateTimeOffset time) => new(time.AddHours(12).UtcDateTime.Date, TimeSpan.Zero);
        bool Spills(DateTimeOffset time) => Math.Abs((Midnight(time) - time).TotalHours) < 11;
        return (end - start).TotalHours >= 18 && Spills(start) && Spills(end) && Midnight(end) > Midnight(start)
            ? new(Midnight(start), Midnight(end), [])
            : new(start, end, []);
    }

    private static IEnumerable<(DateTimeOffset, bool)> DaysIn(Match match)
    {
        if (match.Groups["month"].Success)
        {
            return
                Parse(
                    $"{match.Groups["year"]}-{match.Groups["month"]}-{match.Groups["day"]} {match.Groups["clock"]}".Trim()
                )
                    is { } time
                ? [time]
                : [];
        }

        TimeSpan? clock = match.Groups["clock"].Success
            ? ClockText.Parse(match.Groups["clock"].Value)?.SinceMidnight
            : null;
        return match
            .Groups["ordinal"]
            .Captures.Select(digits => Math.DivRem(int.Parse(digits.Value, CultureInfo.InvariantCulture), 1000))
            .Select(date => DayOfYear(date.Quotient, date.Remainder))
            .OfType<DateTimeOffset>()
            .Select(day => (day + (clock ?? TimeSpan.Zero), clock is null));
    }

    private static DateTimeOffset? DayOfYear(double year, double day) =>
        year is >= 1900 and < 2200 && day is >= 1 and <= 366
            ? new DateTimeOffset((int)year, 1, 1, 0, 0, 0, TimeSpan.Zero).AddDays(day - 1)
            : null;

    private static int Whole(Match match, string group) =>
        int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    /// <summary>NASA's older names give a sensor's letter and then year and day of year. All others give year, month and day.</summary>
    [GeneratedRegex(
        "((?<=[A-SU-Z]|^T)(?<ordinal>(19|20)[0-9]{2}[0-3][0-9]{2}){2}|(?<![0-9])(?<ordinal>(19|20)[0-9]{2}[0-3][0-9]{2})(?<clock>[0-9]{6})?"
            + "|(?<![0-9])(?<year>(19|20)[0-9]{2})[-_.]?(?<month>[01][0-9])[-_.]?(?<day>[0-3][0-9])(T?(?<clock>[0-9]{6}))?)(?![0-9])"
    )]
    private static partial Regex DayInName();

    [GeneratedRegex("(?<![0-9])(?<year>(19|20)[0-9]{2})[-_.]?(?<month>0[1-9]|1[0-2])(?![0-9])")]
    private static partial Regex MonthInName();
}
