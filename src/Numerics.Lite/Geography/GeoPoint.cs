using System.Globalization;

namespace ChlEdge.Numerics.Geography;

/// <summary>A place, in degrees north and east.</summary>
public readonly record struct GeoPoint(double Lat, double Lon)
{
    internal const double EarthRadiusKm = 6371.0088;
    internal const double KmPerDegree = EarthRadiusKm * Math.PI / 180;

    /// <summary>Whether this is a place on Earth. Longitudes may run from -180 or from 0.</summary>
    public bool IsValid => Math.Abs(Lat) <= 90 && Lon is >= -180 and <= 360;

    /// <summary>The great-circle distance.</summary>
    public double DistanceKm(GeoPoint other)
    {
        double north = double.SinPi((other.Lat - Lat) / 360),
            east = double.SinPi((other.Lon - Lon) / 360);
        double haversine = (north * north) + (double.CosPi(Lat / 180) * double.CosPi(other.Lat / 180) * east * east);
        return 2 * EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));
    }

    /// <inheritdoc/>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Lat:0.#####},{Lon:0.#####}");

    /// <summary>The same longitude, or difference of longitudes, from -180 up to 180.</summary>
    internal static double Wrap(double degrees) => degrees - (360 * Math.Floor((degrees + 180) / 360));

    /// <summary>The place a short step away.</summary>
    internal GeoPoint Moved(double eastKm, double northKm) =>
        new(Lat + (northKm / KmPerDegree), Wrap(Lon + (eastKm / (KmPerDegree * double.CosPi(Lat / 180)))));

    /// <summary>The step that reaches a place nearby.</summary>
    internal (double EastKm, double NorthKm) StepTo(GeoPoint other) =>
        (Wrap(other.Lon - Lon) * KmPerDegree * double.CosPi((Lat + other.Lat) / 360), (other.Lat - Lat) * KmPerDegree);
}
