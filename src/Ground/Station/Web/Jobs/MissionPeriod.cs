using ChlEdge.Ground.Station.Web.Http;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>The days that a pack or a rehearsal is for.</summary>
internal readonly record struct MissionPeriod(DateTimeOffset From, double Days)
{
    /// <summary>Checks what a request gives. By default the mission starts now.</summary>
    public static MissionPeriod Of(DateTimeOffset? from, double days, TimeProvider clock) =>
        new(RequestBounds.Check("from", from) ?? clock.GetUtcNow(), RequestBounds.Check("days", days, 0.1, 366));
}
