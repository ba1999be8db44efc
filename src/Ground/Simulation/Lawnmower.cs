using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// The pilot's usual survey: evenly spaced east-west lines, in a band of the sea for each glider, joined around land.
/// </summary>
internal static class Lawnmower
{
    private const int MostLines = 40;

    // A line stops this share of its length short of each shore.
    private const double Inset = 0.08;

    /// <summary>The fewest lines that use up the range, as waypoints. They keep the same limits as any other route.</summary>
    public static List<GeoPoint> Route(Prior prior, PlanRequest request, int glider, int gliders)
    {
        Sea sea = prior.Sea;
        var waters = new Waters(prior, request);
        GridPoint[] safe = [.. Enumerable.Range(0, sea.Cells).Select(sea.PointOf).Where(waters.IsSafe)];
        GridPoint[] band = safe[(safe.Length * glider / gliders)..(safe.Length * (glider + 1) / gliders)];
        List<GeoPoint> route = [];
        for (
            int lines = 1;
            lines <= MostLines && band.Length > 0 && LengthKm([request.From, .. route]) < request.RangeKm;
            lines++
        )
        {
            GeoPoint[][] ends =
            [
                .. Enumerable.Range(0, lines).Select(line => Ends(band[(int)((line + 0.5) * band.Length / lines)].Y)),
            ];
            bool southFirst =
                Math.Abs(ends[0][0].Lat - request.From.Lat) <= Math.Abs(ends[^1][0].Lat - request.From.Lat);
            route = [];
            foreach (GeoPoint[] line in southFirst ? ends : ends.Reverse())
            {
                GeoPoint from = route.LastOrDefault(request.From);
                foreach (GeoPoint end in line.OrderBy(from.DistanceKm))
                {
                    PlanRequest leg = request with
                    {
                        From = route.LastOrDefault(request.From),
                        RangeKm = double.PositiveInfinity,
                        Limits = request.Limits with { Recovery = null },
                    };
                    route.AddRange(Planner.Obey(prior, leg, end).Waypoints);
                }
            }
        }

        return request.Limits.Recovery is null ? route : EndingAtRecovery(route, waters, request);

        GeoPoint[] Ends(double row)
        {
            GridPoint[] line = [.. safe.Where(point => point.Y == row)];
            int inset = (int)(Inset * line.Length);
            return [sea.Grid.ToGeo(line[inset]), sea.Grid.ToGeo(line[^(inset + 1)])];
        }
    }

    /// <summary>As much of a route as leaves time to get home, and then the way home.</summary>
    private static List<GeoPoint> EndingAtRecovery(List<GeoPoint> route, Waters waters, PlanRequest request)
    {
        GeoGrid grid = waters.Sea.Grid;
        GridPoint place = grid.ToGrid(request.From);
        var transit = new TransitPlanner(waters, request, place);
        List<GeoPoint> kept = [];
        double hours = 0;
        foreach (GeoPoint waypoint in route)
        {
            GridPoint next = grid.ToGrid(waypoint);
            hours += waters.Hours(place, next);
            if (hours + transit.Homing!.From(next).Hours > transit.TotalHours)
            {
                break;
            }

            kept.Add(waypoint);
            place = next;
        }

        return [.. kept, .. transit.Homing!.From(place).Path.Select(grid.ToGeo)];
    }

    private static double LengthKm(GeoPoint[] points) =>
        points.Zip(points.Skip(1), (from, to) => from.DistanceKm(to)).Sum();
}
