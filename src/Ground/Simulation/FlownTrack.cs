using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Simulation;

/// <summary>Where a vehicle really went: two fixes or more, in order of time, joined by straight lines.</summary>
internal sealed class FlownTrack(IReadOnlyList<(DateTimeOffset Time, GeoPoint Place)> fixes)
{
    private readonly TimeSpan[] _sinceLaunch = [.. fixes.Select(fix => fix.Time - fixes[0].Time)];

    public GeoPoint Launch => fixes[0].Place;

    public DateTimeOffset End => fixes[^1].Time;

    public double Days => _sinceLaunch[^1].TotalDays;

    /// <summary>Over ground, between places four hours apart, so that the scatter of close fixes adds nothing.</summary>
    public double SpeedMps
    {
        get
        {
            int steps = (int)Math.Ceiling(6 * Days);
            GeoPoint[] places = [.. Enumerable.Range(0, steps + 1).Select(step => At(_sinceLaunch[^1] * step / steps))];
            return places.Zip(places.Skip(1), (from, to) => from.DistanceKm(to)).Sum() / (86.4 * Days);
        }
    }

    public GeoPoint At(TimeSpan sinceLaunch)
    {
        int found = Array.BinarySearch(_sinceLaunch, sinceLaunch);
        int next = Math.Clamp(found >= 0 ? found : ~found, 1, fixes.Count - 1);
        double share = Math.Clamp(
            (sinceLaunch - _sinceLaunch[next - 1]) / (_sinceLaunch[next] - _sinceLaunch[next - 1]),
            0,
            1
        );
        GeoPoint from = fixes[next - 1].Place;
        GeoPoint to = fixes[next].Place;
        return new(
            double.Lerp(from.Lat, to.Lat, share),
            GeoPoint.Wrap(from.Lon + (share * GeoPoint.Wrap(to.Lon - from.Lon)))
        );
    }
}
