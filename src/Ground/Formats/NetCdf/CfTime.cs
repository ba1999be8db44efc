using System.Globalization;
using System.Text.RegularExpressions;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.NetCdf;

/// <summary>Times counted as "days since 1950-01-01", in any of CF's calendars (section 4.4).</summary>
internal sealed partial class CfTime
{
    private const double SecondsPerDay = 86400;

    private readonly double _secondsPerUnit;
    private readonly int _monthsPerUnit;
    private readonly (int Year, int Month, int Day, double Seconds) _epoch;
    private readonly string _calendar;

    public CfTime(string path, Variable axis)
    {
        Match units = Units().Match(axis.Units);
        (_secondsPerUnit, _monthsPerUnit) = units.Groups["unit"].Value.ToLowerInvariant().TrimEnd('s') switch
        {
            "nanosecond" or "n" => (1e-9, 0),
            "microsecond" or "u" => (1e-6, 0),
            "millisecond" or "msec" or "m" => (1e-3, 0),
            "second" or "sec" or "" => (1, 0),
            "minute" or "min" => (60, 0),
            "hour" or "hr" or "h" => (3600, 0),
            "day" or "d" => (SecondsPerDay, 0),
            "week" => (7 * SecondsPerDay, 0),
            "month" => (0, 1),
            "year" or "yr" => (0, 12),
            _ => (0.0, 0),
        };
        _calendar = axis.Attributes.Text("calendar").ToLowerInvariant();
        int Whole(string group) =>
            units.Groups[group].Success ? int.Parse(units.Groups[group].Value, CultureInfo.InvariantCulture) : 1;
        if (
            !units.Success
            || (_secondsPerUnit, _monthsPerUnit) == (0, 0)
            || Whole("month") is < 1 or > 12
            || ClockText.Parse(units.Groups["clock"].Value) is not { } clock
        )
        {
            throw new InputException(
                $"{path}: the units of {axis}, '{CellText.Shortened(axis.Units)}', are not a time such as 'days since 1970-01-01'."
            );
        }

        _epoch = (
            Whole("year"),
            Whole("month"),
            Whole("day"),
            (clock.SinceMidnight - (clock.Zone ?? TimeSpan.Zero)).TotalSeconds
        );
    }

    public static bool IsUnits(string units) => units.Contains(" since ", StringComparison.OrdinalIgnoreCase);

    /// <summary>To the nearest millisecond. Null for NaN, and for a year outside 1800 to 2199.</summary>
    public static DateTimeOffset? FromUnixSeconds(double seconds) =>
        seconds is > -5.364e9 and < 7.258e9
            ? DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(seconds * 1000))
            : null;

    /// <summary>Seconds since 1970, or NaN.</summary>
    public double UnixSeconds(double count)
    {
        if (_monthsPerUnit > 0)
        {
            // Whoever counts months means the calendar's, whatever UDUNITS makes of the word.
            double months = (12 * _epoch.Year) + _epoch.Month - 1 + (count * _monthsPerUnit),
                whole = Math.Floor(months);
            return double.Lerp(Gregorian(whole, _epoch.Day), Gregorian(whole + 1, _epoch.Day), months - whole)
                + _epoch.Seconds;
        }

        double elapsed = (count * _secondsPerUnit) + _epoch.Seconds;
        return _calendar switch
        {
            "360_day" => InModelYears(elapsed, _ => 30),
            "noleap" or "365_day" => InModelYears(elapsed, month => DateTime.DaysInMonth(2001, month)),
            "all_leap" or "366_day" => InModelYears(elapsed, month => DateTime.DaysInMonth(2000, month)),
            _ => (EpochDays() * SecondsPerDay) + elapsed,
        };
    }

    /// <summary>The start of a day of a month counted from the year 0. A day that the month lacks is its last.</summary>
    private static double Gregorian(double months, int day)
    {
        if (months is not (>= 12 and < 12 * 9999))
        {
            return double.NaN;
        }

        int year = (int)months / 12;
        int month = 1 + ((int)months % 12);
        return (
            new DateTime(year, month, Math.Clamp(day, 1, DateTime.DaysInMonth(year, month))) - DateTime.UnixEpoch
        ).TotalSeconds;
    }

    [GeneratedRegex(
        @"^\s*(?<unit>[a-z]+)\s+since\s+(?<year>-?[0-9]{1,4})(-(?<month>[0-9]{1,2})(-(?<day>[0-9]{1,2}))?)?(?<clock>.*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Units();

    /// <summary>From 1970 to the epoch, by Julian day numbers. The standard calendar is Julian before 15 October 1582.</summary>
    private double EpochDays()
    {
        bool julian =
            _calendar == "julian"
            || (
                _calendar != "proleptic_gregorian"
                && (_epoch.Year, _epoch.Month, _epoch.Day).CompareTo((1582, 10, 15)) < 0
            );
        int beforeMarch = _epoch.Month < 3 ? 1 : 0,
            year = _epoch.Year + 4800 - beforeMarch,
            month = _epoch.Month + (12 * beforeMarch) - 3;
        int days = _epoch.Day + (((153 * month) + 2) / 5) + (365 * year) + (year / 4);
        return (julian ? days - 32083 : days - (year / 100) + (year / 400) - 32045) - 2440588;
    }

    /// <summary>A model's date is taken as the real date of the same name.</summary>
    private double InModelYears(double elapsedSeconds, Func<int, int> daysInMonth)
    {
        int daysInYear = Enumerable.Range(1, 12).Sum(daysInMonth),
            month = 1;
        double days =
                Enumerable.Range(1, _epoch.Month - 1).Sum(daysInMonth)
                + _epoch.Day
                - 1
                + (elapsedSeconds / SecondsPerDay),
            years = Math.Floor(days / daysInYear);
        for (days -= years * daysInYear; month < 12 && days >= daysInMonth(month); month++)
        {
            days -= daysInMonth(month);
        }

        return Gregorian((12 * (_epoch.Year + years)) + month - 1, 1 + (int)days) + (days % 1 * SecondsPerDay);
    }
}
