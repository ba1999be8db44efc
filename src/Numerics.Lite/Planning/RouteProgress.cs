using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>Tells which leg of a route a vehicle is on, for the board and the station alike.</summary>
internal static class RouteProgress
{
    // How much being off the track counts against being early or late along it.
    private const double KmOffTrackPerKmAlong = 0.1;

    // Where the distance sailed is unknown, this only settles a tie in favour of the earlier leg.
    private const double TieBreakKmPerKmAlong = 1e-4;

    private const double ReachedKm = 0.3;

    /// <summary>
    /// The waypoints not yet passed. The vehicle is on the leg nearest to it or, where the route doubles back, on the
    /// one that best fits how far it should have come.
    /// </summary>
    /// <param name="route">Where the route began, and then its waypoints.</param>
    /// <param name="position">Where the vehicle is now.</param>
    /// <param name="sailedKm">How far it should have come, if that is known.</param>
    public static GeoPoint[] WaypointsAhead(IReadOnlyList<GeoPoint> route, GeoPoint position, double? sailedKm = null)
    {
        double alongWeight = sailedKm is null ? TieBreakKmPerKmAlong : KmOffTrackPerKmAlong;
        int next = 1;
        double leastMisfit = double.PositiveInfinity;
        double legStartKm = 0;
        for (int end = 1; end < route.Count; end++)
        {
            (double legEast, double legNorth) = route[end - 1].StepTo(route[end]);
            (double east, double north) = route[end - 1].StepTo(position);
            double legKm = double.Hypot(legEast, legNorth);
            double share = legKm == 0 ? 1 : Math.Clamp(((east * legEast) + (north * legNorth)) / (legKm * legKm), 0, 1);
            double offTrackKm = double.Hypot(east - (share * legEast), north - (share * legNorth));
            double misfit = offTrackKm + (alongWeight * Math.Abs(legStartKm + (share * legKm) - (sailedKm ?? 0)));
            if (misfit < leastMisfit)
            {
                leastMisfit = misfit;
                next = (1 - share) * legKm < ReachedKm ? end + 1 : end;
            }

            legStartKm += legKm;
        }

        return [.. route.Skip(next)];
    }
}
