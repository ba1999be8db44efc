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

    /// <summary>The fewest lines that use up the range, as waypoints.</summary>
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

        return route;

        GeoPoint[] Ends(double row)
        {
            GridPoint[] line = [.. safe.Where(point => point.Y == row)];
            int inset = (int)(Inset * line.Length);
            return [sea.Grid.ToGeo(line[inset]), sea.Grid.ToGeo(line[^(inset + 1)])];
        }
    }

    private static double LengthKm(GeoPoint[] points) =>
        points.Zip(points.Skip(1), (from, to) => from.DistanceKm(to)).Sum();
}
