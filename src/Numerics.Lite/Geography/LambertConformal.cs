namespace ChlEdge.Numerics.Geography;

/// <summary>
/// The Lambert conformal conic projection, in km east and north of an origin. With standard parallels that
/// mirror each other about the equator the cone opens into a cylinder, and this gives that limit: Mercator.
/// </summary>
public sealed class LambertConformal
{
    // Below this cone constant, the conic formulas lose more to rounding than the cylinder's differ from them.
    private const double Cylindrical = 1e-8;

    private readonly double _eccentricity;
    private readonly double _cone;
    private readonly double _originLon;
    private readonly double _originIsometric;

    // Km on the map per radian of longitude, at the origin.
    private readonly double _scaleKm;

    /// <summary>Makes a projection that is true to scale on two parallels, which may be the same.</summary>
    public LambertConformal(Ellipsoid earth, GeoPoint origin, double firstParallelDegrees, double secondParallelDegrees)
    {
        if (!(Math.Abs(origin.Lat) < 90 && Math.Abs(firstParallelDegrees) < 90 && Math.Abs(secondParallelDegrees) < 90))
        {
            throw new ArgumentOutOfRangeException(
                nameof(origin),
                "The origin and both parallels must lie between the poles."
            );
        }

        _eccentricity = Math.Sqrt(earth.Flattening * (2 - earth.Flattening));
        double first = double.DegreesToRadians(firstParallelDegrees),
            second = double.DegreesToRadians(secondParallelDegrees);
        _cone =
            Math.Abs(first - second) < 1e-7
                ? Math.Sin(first)
                : Math.Log(ParallelRadius(first) / ParallelRadius(second)) / (Isometric(second) - Isometric(first));
        _originLon = origin.Lon;
        _originIsometric = Isometric(double.DegreesToRadians(origin.Lat));
        _scaleKm =
            earth.EquatorialRadiusKm * ParallelRadius(first) * Math.Exp(_cone * (Isometric(first) - _originIsometric));
    }

    /// <summary>From the Earth to the map.</summary>
    public (double EastKm, double NorthKm) Project(GeoPoint point)
    {
        double east = double.DegreesToRadians(GeoPoint.Wrap(point.Lon - _originLon));
        double north = Isometric(double.DegreesToRadians(point.Lat)) - _originIsometric;
        if (Math.Abs(_cone) < Cylindrical)
        {
            return (_scaleKm * east, _scaleKm * north);
        }

        double apexKm = _scaleKm / _cone,
            shrink = Math.Exp(-_cone * north);
        (double sin, double cos) = Math.SinCos(_cone * east);
        return (apexKm * shrink * sin, apexKm * (1 - (shrink * cos)));
    }

    /// <summary>From the map to the Earth.</summary>
    public GeoPoint Unproject(double eastKm, double northKm)
    {
        double east = eastKm / _scaleKm,
            north = northKm / _scaleKm;
        if (Math.Abs(_cone) >= Cylindrical)
        {
            double across = _cone * east,
                toApex = 1 - (_cone * north);
            east = Math.Atan2(across, toApex) / _cone;
            north = -Math.Log(double.Hypot(across, toApex)) / _cone;
        }

        // Each pass gains a factor of the squared eccentricity, so seven reach double precision.
        double isometric = north + _originIsometric,
            lat = 0;
        for (int pass = 0; pass < 8; pass++)
        {
            lat = Math.Atan(Math.Sinh(isometric + (_eccentricity * Math.Atanh(_eccentricity * Math.Sin(lat)))));
        }

        return new(double.RadiansToDegrees(lat), GeoPoint.Wrap(_originLon + double.RadiansToDegrees(east)));
    }

    private double Isometric(double lat) =>
        Math.Asinh(Math.Tan(lat)) - (_eccentricity * Math.Atanh(_eccentricity * Math.Sin(lat)));

    private double ParallelRadius(double lat) =>
        Math.Cos(lat) / Math.Sqrt(1 - Math.Pow(_eccentricity * Math.Sin(lat), 2));
}
