using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Planning;

/// <summary>Chooses the whole route that leaves the least variance, among those that keep every limit.</summary>
public static class Planner
{
    // A great circle of this length bows less than 50 m from the straight leg that was checked, up to 75 degrees of latitude.
    private const double LongestLegKm = 25;

    private const double ArrivedKm = 0.5;
    private const int MostPrevious = 256;

    /// <summary>Plans from where the vehicle is. When it cannot survey safely, the plan says why, and holds or goes home.</summary>
    public static Plan Plan(Belief belief, PlanRequest request)
    {
        request.Validate();
        Sea sea = belief.Prior.Sea;
        if (!request.From.IsValid || sea.CellAt(request.From) < 0)
        {
            return Planning.Plan.Hold(PlanReason.OffChart);
        }

        var waters = new Waters(belief.Prior, request);
        GridPoint start = sea.Grid.ToGrid(request.From);
        double batteryHours = request.RangeKm / request.SpeedKmh;
        if (!waters.IsSafe(start))
        {
            return Escape(belief, request, waters, start, batteryHours);
        }

        if (request.Limits.Recovery is not { } recovery)
        {
            return batteryHours == 0 ? Planning.Plan.Hold(PlanReason.RangeSpent)
                : Survey(belief, request, waters, null, batteryHours) ?? Planning.Plan.Hold(PlanReason.NoSafeLeg);
        }

        var homing = new Homing(waters, sea.Grid.ToGrid(recovery.Point));
        (List<GridPoint> path, double homeHours) = homing.From(start);
        double totalHours = Math.Min(batteryHours, (recovery.Deadline - request.Time).TotalHours) - recovery.Reserve.TotalHours;
        if (homeHours < totalHours && Survey(belief, request, waters, homing, totalHours) is { } survey)
        {
            return survey;
        }

        return request.From.DistanceKm(recovery.Point) <= ArrivedKm ? Planning.Plan.Hold(PlanReason.Arrived)
            : double.IsInfinity(homeHours) ? Planning.Plan.Hold(PlanReason.RecoveryCutOff)
            : homeHours > batteryHours ? Planning.Plan.Hold(PlanReason.RecoveryOutOfRange)
            : Sail(homeHours <= totalHours ? PlanReason.TimeToReturn : PlanReason.ReserveSpent, waters, start, path, homeHours, 0);
    }

    private static Plan? Survey(Belief belief, PlanRequest request, Waters waters, Homing? homing, double totalHours)
    {
        GeoGrid grid = waters.Sea.Grid;
        GridPoint start = grid.ToGrid(request.From);
        var endurance = new Endurance(Math.Min(totalHours, request.HorizonKm / request.SpeedKmh), totalHours);
        double routeKm = endurance.SurveyHours * request.SpeedKmh;
        var lattice = new Lattice(waters, start, endurance.SurveyHours * waters.TopSpeedKmh, routeKm);
        if (lattice.Cells.Length == 0)
        {
            return null;
        }

        var chart = new Chart(waters, lattice, homing, endurance, start, Corners(request.Previous, grid, start).Take(MostPrevious));
        var score = new RouteScore(new Information(belief, lattice, request, endurance.SurveyHours));
        var search = new RouteSearch(chart, lattice, score, routeKm, new SplitMix(request.Seed));
        Route previous = search.Complete([.. Enumerable.Range(chart.Start, chart.Places - chart.Start)]);
        Route best = search.Search(previous, request.Work);
        bool keep = previous.Places is [_, int first, ..] && first > chart.Start && best.Gain <= previous.Gain * (1 + request.SwitchMargin);
        Route chosen = keep ? previous : best;
        if (chosen.Places.Length < 2)
        {
            return null;
        }

        (List<GridPoint> path, double hours) = chart.Finish(chosen.Places);
        return Sail(keep ? PlanReason.KeptRoute : PlanReason.BestRoute, waters, start, path, hours, Math.Clamp(chosen.Gain, 0, 1));
    }

    /// <summary>Leads to the nearest safe cell, and on from there as usual.</summary>
    private static Plan Escape(Belief belief, PlanRequest request, Waters waters, GridPoint start, double batteryHours)
    {
        const int Candidates = 200;
        (GridPoint refuge, double hours) = Enumerable.Range(0, waters.Sea.Cells)
            .Select(waters.Sea.PointOf)
            .OrderBy(point => waters.Km(start, point))
            .Where(waters.IsSafe)
            .Take(Candidates)
            .Select(point => (Point: point, Hours: waters.EscapeHours(start, point)))
            .DefaultIfEmpty((start, double.PositiveInfinity))
            .MinBy(way => way.Item2);
        if (double.IsInfinity(hours) || hours > batteryHours)
        {
            return Planning.Plan.Hold(double.IsInfinity(hours) ? PlanReason.NoSafeLeg : PlanReason.RangeSpent);
        }

        Plan escape = Sail(PlanReason.ReturningToSafeWater, waters, start, [refuge], hours, 0);
        PlanRequest later = request with
        {
            From = escape.Waypoints[^1],
            Time = request.Time + escape.Duration,
            RangeKm = Math.Max(0, request.RangeKm - (hours * request.SpeedKmh)),
            Previous = [],
        };
        Plan onward = waters.IsSafe(waters.Sea.Grid.ToGrid(later.From)) ? Plan(belief, later) : Planning.Plan.Hold(PlanReason.NoSafeLeg);
        return new(escape.Reason, [.. escape.Waypoints, .. onward.Waypoints], escape.Duration + onward.Duration, onward.ExpectedGain);
    }

    /// <summary>A route's turning points, without those that only divide a long leg.</summary>
    private static IEnumerable<GridPoint> Corners(IReadOnlyList<GeoPoint> waypoints, GeoGrid grid, GridPoint before)
    {
        for (int i = 0; i < waypoints.Count; i++)
        {
            GridPoint point = grid.ToGrid(waypoints[i]), after = grid.ToGrid(waypoints[Math.Min(i + 1, waypoints.Count - 1)]);
            double detour = Apart(before, point) + Apart(point, after) - Apart(before, after);
            if (Apart(before, point) > 1e-6 && (detour > 1e-6 || i == waypoints.Count - 1))
            {
                yield return before = point;
            }
        }

        static double Apart(GridPoint a, GridPoint b) => double.Hypot(a.X - b.X, a.Y - b.Y);
    }

    private static Plan Sail(PlanReason reason, Waters waters, GridPoint from, List<GridPoint> path, double hours, double gain)
    {
        List<GeoPoint> waypoints = [];
        foreach (GridPoint to in path)
        {
            int pieces = (int)Math.Ceiling(waters.Km(from, to) / LongestLegKm);
            for (int piece = 1; piece <= pieces; piece++)
            {
                waypoints.Add(waters.Sea.Grid.ToGeo(from.Towards(to, (double)piece / pieces)));
            }

            from = to;
        }

        return new(reason, waypoints, TimeSpan.FromHours(hours), gain);
    }
}
