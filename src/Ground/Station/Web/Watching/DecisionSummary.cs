using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Shapes;
using ChlEdge.Link.Messages;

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
    public static DecisionSummary Of(DecisionReport made, IReadOnlyList<IssuedCommand> commands) =>
        new(
            made.Time,
            made.Position.Lat,
            made.Position.Lon,
            DecisionWords.Explain(made, DecisionWords.OrderBehind(made, commands)),
            [.. made.Waypoints.Select(Place.Of)],
            made.ExpectedGain,
            made.Next.Time,
            made.Armed
        );
}
