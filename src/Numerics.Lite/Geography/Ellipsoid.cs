namespace ChlEdge.Numerics.Geography;

/// <summary>A figure of the Earth. A flattening of zero makes a sphere.</summary>
public readonly record struct Ellipsoid(double EquatorialRadiusKm, double Flattening)
{
    /// <summary>The ellipsoid of GPS positions.</summary>
    public static Ellipsoid Wgs84 => new(6378.137, 1 / 298.257223563);

    /// <summary>The sphere of the Earth's mean radius.</summary>
    public static Ellipsoid Sphere => new(GeoPoint.EarthRadiusKm, 0);
}
