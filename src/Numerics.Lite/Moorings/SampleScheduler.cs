using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Moorings;

/// <summary>
/// What a mooring's readings have been like, lately and usually. It is all that scheduling has to remember.
/// </summary>
/// <param name="Readings">How many have been observed.</param>
/// <param name="RecentSurprise">The mean square surprise of the last few.</param>
/// <param name="UsualSurprise">The same over many.</param>
/// <param name="AwaitsConfirmation">Whether the last was held as a possible spike or bloom.</param>
public readonly record struct SampleScheduler(
    int Readings,
    double RecentSurprise,
    double UsualSurprise,
    bool AwaitsConfirmation
)
{
    private const int RecentReadings = 3;
    private const int UsualReadings = 60;

    // Surprises this small are noise, and their ratio means nothing.
    private const double Quiet = 0.05;

    // Beyond five standard deviations, one surprise is like another.
    private const double MostSurprise = 25;

    // The wait stays within these factors of the even pace.
    private const double Quickest = 0.25;
    private const double Slowest = 1.6;

    // A sample moves forward to a satellite's pass by at most this share of its wait.
    private const double PassReach = 0.4;

    // Where samples are rarer than passes, only one in this many meets one. Otherwise all would be quenched by
    // daylight.
    private const int RarePass = 4;

    /// <summary>The scheduler after one more reading.</summary>
    public SampleScheduler Observe(Outcome outcome)
    {
        if (outcome.IsRejected)
        {
            return this;
        }

        double square = Math.Min(outcome.Surprise * outcome.Surprise, MostSurprise);
        return new(
            Readings + 1,
            double.Lerp(RecentSurprise, square, 1.0 / Math.Min(Readings + 1, RecentReadings)),
            double.Lerp(UsualSurprise, square, 1.0 / Math.Min(Readings + 1, UsualReadings)),
            outcome.Verdict == Verdict.Held
        );
    }

    /// <summary>
    /// Spreads the samples left evenly, then divides the wait by the square root of how much faster than usual error
    /// is growing, which is the best spacing for a random walk. What is spent early lengthens the later waits.
    /// </summary>
    public NextSample Next(Belief belief, GeoPoint place, DateTimeOffset now, SamplingBudget budget)
    {
        if (!(budget.SamplesLeft >= 1) || budget.Until <= now)
        {
            return new(budget.Until > now ? budget.Until : now + TimeSpan.FromDays(1), SampleReason.EnergySpent);
        }

        TimeSpan even = (budget.Until - now) / (budget.SamplesLeft + 1);
        double surprise = ((AwaitsConfirmation ? MostSurprise : RecentSurprise) + Quiet) / (UsualSurprise + Quiet);
        double uncertainty = Uncertainty(belief, place, now, even, budget.Until);

        // The last few samples are not hurried, since that would leave the end unwatched.
        double quickest = Math.Max(Quickest, 4 / (budget.SamplesLeft + 3));
        double share = Math.Clamp(1 / Math.Sqrt(surprise * uncertainty), quickest, Slowest);
        TimeSpan wait = even * share > budget.Shortest ? even * share : budget.Shortest;
        SampleReason hurry = surprise > uncertainty ? SampleReason.Surprised : SampleReason.Uncertain;
        SampleReason reason = share > 0.9 ? SampleReason.Routine : hurry;

        if (wait.TotalDays > 1 && Readings % RarePass != 0)
        {
            return new(now + wait, reason);
        }

        double earlyHours = budget
            .PassSolarHours.Select(hour => HoursSincePass(now + wait, place, hour))
            .Append(double.PositiveInfinity)
            .Min();
        return earlyHours <= Math.Min(wait.TotalHours * PassReach, (wait - budget.Shortest).TotalHours)
            ? new((now + wait).AddHours(-earlyHours), SampleReason.SatellitePass)
            : new(now + wait, reason);
    }

    /// <summary>
    /// How much more doubt than usual the next wait holds: from a season more variable than the rest of the deployment,
    /// and from time already gone without a usable reading.
    /// </summary>
    private static double Uncertainty(
        Belief belief,
        GeoPoint place,
        DateTimeOffset now,
        TimeSpan even,
        DateTimeOffset until
    )
    {
        const int Steps = 8;
        double usual = Enumerable
            .Range(0, Steps)
            .Average(step => belief.ExpectedAt(now + ((until - now) * (step + 0.5) / Steps)).Spread);
        double season = Math.Pow(belief.ExpectedAt(now).Spread / usual, 2);
        if (belief.Prior.Sea.CellNear(place) is not (>= 0 and int cell) || belief.Time is not { } last || last >= now)
        {
            return season;
        }

        return season * Math.Pow(belief.At(cell, now + even).SdLog10 / belief.At(cell, last + even).SdLog10, 2);
    }

    private static double HoursSincePass(DateTimeOffset time, GeoPoint place, double solarHour)
    {
        double hours = time.UtcDateTime.TimeOfDay.TotalHours + (place.Lon / 15) - solarHour;
        return hours - (24 * Math.Floor(hours / 24));
    }
}
