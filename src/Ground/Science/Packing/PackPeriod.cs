using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>The days that a pack is for, and those after them in which it fades to climatology.</summary>
internal sealed record PackPeriod(DateTimeOffset From, double Days)
{
    // After its period a prior follows the seasonal cycle for a while, and then gives up on knowing the season.
    private const double SeasonLostDays = 180;

    public DateTimeOffset Until => From.AddDays(Days);

    /// <summary>The start, in days since 1970.</summary>
    public double StartDay => SeaSeries.DaysOf(From);

    public double EndDay => StartDay + Days;

    /// <summary>The days of the outlooks that follow the seasonal cycle after the end.</summary>
    public double[] FadeDays => [EndDay + 30, EndDay + 60, EndDay + 90];

    public DateTimeOffset SeasonLost => From.AddDays(Days + SeasonLostDays);

    /// <summary>A day since 1970 as a time, to the second as a pack keeps it.</summary>
    public DateTimeOffset TimeOf(double day) => From.AddSeconds(Math.Round((day - StartDay) * TimeSpan.SecondsPerDay));
}
