using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>The readings that the other vehicles of a fleet intend to take.</summary>
internal static class PeerIntentions
{
    /// <summary>The belief as it will be once they are taken, whatever values they find.</summary>
    public static Belief Anticipate(
        Belief belief,
        PlanRequest request,
        DateTimeOffset time,
        double spacingKm,
        double noiseSd
    )
    {
        if (request.PeerRoutes.Count == 0)
        {
            return belief;
        }

        belief = belief.Clone();
        foreach (IReadOnlyList<GeoPoint> route in request.PeerRoutes)
        {
            IEnumerable<int> cells = CellsAlong(belief.Prior.Sea, route, spacingKm).Take(IRouteScore.MostStops);
            foreach (int cell in cells.Where(cell => cell >= 0))
            {
                belief.Anticipate(new(time, cell, 0, noiseSd));
            }
        }

        return belief;
    }

    /// <summary>The cell at each step of a route, or -1 where there is none.</summary>
    private static IEnumerable<int> CellsAlong(Sea sea, IReadOnlyList<GeoPoint> route, double spacingKm)
    {
        for (int leg = 0; leg < route.Count; leg++)
        {
            GeoPoint from = route[Math.Max(0, leg - 1)];
            GeoPoint to = route[leg];
            int steps = (int)Math.Ceiling(Math.Max(1e-3, from.DistanceKm(to)) / spacingKm);
            for (int step = 1; step <= steps; step++)
            {
                yield return sea.CellAt(sea.Grid.ToGrid(from).Towards(sea.Grid.ToGrid(to), (double)step / steps));
            }
        }
    }
}
