using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Operations.Orders;

/// <summary>Warnings about how a vehicle's limits, pack and orders fit the sea and each other.</summary>
/// <param name="judge">The vehicle and its commands.</param>
/// <param name="prior">Its pack, if the station has a copy.</param>
/// <param name="limits">Its limits.</param>
internal sealed class SeaWarnings(CommandJudge judge, Prior? prior, Limits limits)
{
    private const double GliderSpeedMps = 0.25;

    // Over less time than this, the rounding of two fixes would pass for speed.
    private static readonly TimeSpan ShortestRun = TimeSpan.FromMinutes(5);

    private readonly LimitWarnings _planner = new(
        judge.Device.KnowsNoDepths ? limits with { MinDepthM = null } : limits,
        prior,
        new(judge.Device.Status?.Position, judge.Now)
    );

    /// <summary>The standing warning about a vehicle whose routes may take no account of depth.</summary>
    public string? AboutChart =>
        (prior, limits.MinDepthM) switch
        {
            _ when judge.Device.KnowsNoDepths =>
                "no chart: its program is too old to use one, so its routes may cross shoals",
            (null, _) => "the station has no copy of its pack, and cannot tell whether it has a chart",
            ({ SeaFloor: null }, null) => "no chart: its routes avoid only the satellite's land, and may cross shoals",
            ({ SeaFloor: null }, _) => "a minimum depth and no chart: no water is safe, so it can only hold",
            (_, null) => "no minimum depth is in force, unless its own configuration has one: routes may cross shoals",
            _ => null,
        };

    public List<string> AboutLimits() => _planner.AboutLimits();

    public List<string> AboutDestination(GeoPoint place) => _planner.AboutDestination(place);

    /// <summary>A device does not report its speed, so it is judged by its track.</summary>
    public string? AboutDeadline(IReadOnlyList<LoggedReading> track)
    {
        if (
            limits.Recovery is not { } recovery
            || recovery.Deadline <= judge.Now
            || judge.Device.Status?.Position is not { } here
        )
        {
            return null;
        }

        double neededMps = SpeedMps(here, recovery.Point, recovery.Deadline - judge.Now);
        LoggedReading[] fixes =
        [
            .. track.Where(reading => reading.Position.IsValid && reading.Verdict != Verdict.NoTime),
        ];
        double bestMps = fixes
            .Zip(fixes.Skip(1))
            .Where(run => run.Second.Time - run.First.Time >= ShortestRun)
            .Select(run => SpeedMps(run.First.Position, run.Second.Position, run.Second.Time - run.First.Time))
            .DefaultIfEmpty()
            .Max();
        string comparison =
            bestMps > GliderSpeedMps ? $"its best of late is {bestMps:0.##}" : $"a glider makes about {GliderSpeedMps}";
        return neededMps > Math.Max(bestMps, GliderSpeedMps)
            ? "the recovery point looks out of reach in time: "
                + $"it takes {neededMps:0.##} m/s in a straight line, and {comparison}."
            : null;
    }

    private static double SpeedMps(GeoPoint from, GeoPoint to, TimeSpan time) =>
        1000 * from.DistanceKm(to) / time.TotalSeconds;
}
