using ChlEdge.Ground.Station.Web.Shapes;
using ChlEdge.Link.Messages;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Watching;

internal sealed record DecisionSummary(
    DateTimeOffset Time,
    double Lat,
    double Lon,
    string Explanation,
    IReadOnlyList<Place> Waypoints,
    double ExpectedGain,
    DateTimeOffset NextSample,
    bool Armed
)
{
    public static DecisionSummary Of(DecisionReport made) =>
        new(
            made.Time,
            made.Position.Lat,
            made.Position.Lon,
            made.Explanation,
            [.. made.Waypoints.Select(Place.Of)],
            made.ExpectedGain,
            made.Next.Time,
            made.Armed
        );
}
