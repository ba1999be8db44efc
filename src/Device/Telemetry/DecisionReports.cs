using ChlEdge.Device.Missions;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Telemetry;

internal static class DecisionReports
{
    // Room is left for what goes with every message.
    private const int MostBits = 8 * 200;

    /// <summary>A decision as the station hears of it, with as much of its route as one message holds.</summary>
    public static DecisionReport ToReport(this Decision decision, bool armed)
    {
        IReadOnlyList<GeoPoint> route = decision.Plan?.Waypoints ?? [];
        int limit = Math.Min(DecisionReport.MaxWaypoints, route.Count);
        return WithFirst(MessagePart.MostThatFit(limit, MostBits, WithFirst));

        DecisionReport WithFirst(int waypoints) =>
            new(
                decision.Time,
                decision.Position,
                decision.Plan?.Reason,
                [.. route.Take(waypoints)],
                decision.Plan?.ExpectedGain ?? 0,
                decision.Next,
                armed
            );
    }
}
