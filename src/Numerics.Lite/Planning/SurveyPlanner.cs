using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// Sets up the search for the most informative route, and weighs what it finds against the route being sailed.
/// </summary>
internal static class SurveyPlanner
{
    private const int MostPrevious = 256;

    /// <summary>The survey from a safe place, or null if no leg can be sailed.</summary>
    public static Plan? Plan(Belief belief, TransitPlanner passage)
    {
        Waters waters = passage.Waters;
        PlanRequest request = passage.Request;
        var endurance = new Endurance(
            Math.Min(passage.TotalHours, request.HorizonKm / request.SpeedKmh),
            passage.TotalHours
        );
        double routeKm = endurance.SurveyHours * request.SpeedKmh;
        bool valuesEveryMap = belief.HasTwoPaces && request.MapTime is null;
        int mostNodes = valuesEveryMap ? PacedInformation.MostNodes : Lattice.MostNodes;
        var lattice = new Lattice(
            waters,
            passage.Start,
            endurance.SurveyHours * waters.TopSpeedKmh,
            routeKm,
            mostNodes
        );
        if (lattice.Cells.Length == 0)
        {
            return null;
        }

        IEnumerable<GridPoint> corners = Corners(request.Previous, waters.Sea.Grid, passage.Start).Take(MostPrevious);
        var graph = new RouteGraph(waters, lattice, passage.Homing, endurance, passage.Start, corners);
        IRouteScore score = valuesEveryMap
            ? RunningMap(new(belief, lattice, request, endurance.SurveyHours))
            : new SnapshotScore(new(belief, lattice, request, endurance.SurveyHours));
        var search = new RouteSearch(graph, lattice, score, routeKm, new SplitMix(request.Seed));
        Route previous = search.Complete([.. Enumerable.Range(graph.Start, graph.Places - graph.Start)]);
        Route best = search.Search(previous, request.Work);
        bool keep =
            previous.Places is [_, int first, ..]
            && first > graph.Start
            && best.Gain <= previous.Gain * (1 + request.SwitchMargin);
        Route chosen = keep ? previous : best;
        if (chosen.Places.Length < 2)
        {
            return null;
        }

        (List<GridPoint> path, double hours) = graph.Finish(chosen.Places);
        return passage.Sail(
            keep ? PlanReason.KeptRoute : PlanReason.BestRoute,
            path,
            hours,
            Math.Clamp(chosen.Gain, 0, 1)
        );
    }

    private static EvenlyTimedScore RunningMap(PacedInformation information) =>
        new(new RunningMapScore(information), information.GapHours);

    /// <summary>A route's first waypoint and its turning points, without those that only divide a long leg.</summary>
    private static IEnumerable<GridPoint> Corners(IReadOnlyList<GeoPoint> waypoints, GeoGrid grid, GridPoint before)
    {
        for (int i = 0; i < waypoints.Count; i++)
        {
            GridPoint point = grid.ToGrid(waypoints[i]),
                after = grid.ToGrid(waypoints[Math.Min(i + 1, waypoints.Count - 1)]);
            double detour = Apart(before, point) + Apart(point, after) - Apart(before, after);
            if (Apart(before, point) > 1e-6 && (i == 0 || detour > 1e-6 || i == waypoints.Count - 1))
            {
                yield return before = point;
            }
        }

        static double Apart(GridPoint a, GridPoint b) => double.Hypot(a.X - b.X, a.Y - b.Y);
    }
}
