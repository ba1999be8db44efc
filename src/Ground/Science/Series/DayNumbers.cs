using System.Globalization;

namespace ChlEdge.Ground.Science.Series;

/// <summary>Days since 1970 as people read them.</summary>
internal static class DayNumbers
{
    public static IEnumerable<int> Months => Enumerable.Range(1, 12);

    public static DateTimeOffset TimeOf(double day) => DateTimeOffset.UnixEpoch.AddSeconds(Math.Round(day * 86400));

    public static string Date(double day) => $"{TimeOf(day):yyyy-MM-dd}";

    /// <summary>From 1 to 12.</summary>
    public static int MonthOf(double day) => TimeOf(day).Month;

    /// <summary>The middle of a month of 1970.</summary>
    public static double MiddleOf(int month) => (month - 0.5) * SeaSeries.DaysPerYear / 12;

    public static string NameOf(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);
}
