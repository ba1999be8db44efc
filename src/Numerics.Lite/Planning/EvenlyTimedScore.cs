namespace ChlEdge.Numerics.Planning;

/// <summary>Scores a route at even times, each at the node that the vehicle is then nearest to.</summary>
/// <remarks>
/// A route has a stop in each block that it passes, so it has more to the hour along a row than on a diagonal. Where
/// the sea changes within a day that counts as more readings, and routes would cling to the grid's axes.
/// </remarks>
internal sealed class EvenlyTimedScore(IRouteScore score, float gapHours) : IRouteScore
{
    private readonly Stop[] _even = new Stop[IRouteScore.MostStops];

    public double Gain => score.Gain;

    public double Reset(ReadOnlySpan<Stop> stops) => score.Reset(Resample(stops));

    public double Try(ReadOnlySpan<Stop> stops) => score.Try(Resample(stops));

    public void Commit() => score.Commit();

    private ReadOnlySpan<Stop> Resample(ReadOnlySpan<Stop> stops)
    {
        int count = stops.IsEmpty ? 0 : (int)Math.Min(_even.Length, (stops[^1].Hours / gapHours) + 0.5f);
        int nearest = 0;
        for (int i = 0; i < count; i++)
        {
            float hours = (i + 1) * gapHours;
            while (nearest + 1 < stops.Length && stops[nearest + 1].Hours - hours < hours - stops[nearest].Hours)
            {
                nearest++;
            }

            _even[i] = new(stops[nearest].Node, hours);
        }

        return _even.AsSpan(0, count);
    }
}
