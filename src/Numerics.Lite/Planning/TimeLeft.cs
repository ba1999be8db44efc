namespace ChlEdge.Numerics.Planning;

/// <summary>The hours until a vehicle meets each kind of trouble. Infinity means not within the forecast.</summary>
/// <param name="GroundHours">Until it reaches land, shallows or the edge of the chart.</param>
/// <param name="BoundsHours">Until it crosses a fence or enters a keep-out.</param>
/// <param name="MarginHours">Until it is well inside the margin that routes keep from either.</param>
internal readonly record struct TimeLeft(double GroundHours, double BoundsHours, double MarginHours)
{
    // Below this, the time left would halve faster than a pilot could answer.
    private const double LeastHalvedHours = 0.5;

    public static TimeLeft Unlimited { get; } =
        new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    private double HazardHours => Math.Min(GroundHours, BoundsHours);

    /// <summary>Whether someone who was told one time should hear of another: it has halved, or run out.</summary>
    public static bool IsNews(double hours, double toldHours) =>
        hours < toldHours / 2 && (toldHours > LeastHalvedHours || hours == 0);

    public TimeLeft Sooner(TimeLeft other) =>
        new(
            Math.Min(GroundHours, other.GroundHours),
            Math.Min(BoundsHours, other.BoundsHours),
            Math.Min(MarginHours, other.MarginHours)
        );

    /// <summary>
    /// The first hazard counts most, since a breach ends our steering too. Then the ground, then the margin.
    /// </summary>
    public bool IsBetterThan(TimeLeft other, double toleranceHours)
    {
        ReadOnlySpan<(double Own, double Other)> ranked =
        [
            (HazardHours, other.HazardHours),
            (GroundHours, other.GroundHours),
            (MarginHours, other.MarginHours),
        ];
        foreach ((double own, double others) in ranked)
        {
            if (Math.Abs(own - others) > toleranceHours)
            {
                return own > others;
            }
        }

        return false;
    }
}
