namespace ChlEdge.Numerics.Geography;

/// <summary>The sun's place in the sky, to about 0.02 degrees, from the low-precision almanac formulas.</summary>
public static class Sun
{
    private static readonly DateTimeOffset J2000 = new(2000, 1, 1, 12, 0, 0, TimeSpan.Zero);

    /// <summary>Degrees above the horizon, without refraction. It is negative at night.</summary>
    public static double ElevationDegrees(DateTimeOffset time, GeoPoint place)
    {
        double days = (time - J2000).TotalDays;
        double anomaly = double.DegreesToRadians(357.528 + (0.9856003 * days));
        double longitude = double.DegreesToRadians(
            280.460 + (0.9856474 * days) + (1.915 * Math.Sin(anomaly)) + (0.020 * Math.Sin(2 * anomaly))
        );
        double obliquity = double.DegreesToRadians(23.439 - (4e-7 * days));
        double rightAscension = Math.Atan2(Math.Cos(obliquity) * Math.Sin(longitude), Math.Cos(longitude));
        double declination = Math.Asin(Math.Sin(obliquity) * Math.Sin(longitude));
        double hourAngle =
            double.DegreesToRadians(280.46061837 + (360.98564736629 * days) + place.Lon) - rightAscension;
        double lat = double.DegreesToRadians(place.Lat);
        double sine =
            (Math.Sin(lat) * Math.Sin(declination)) + (Math.Cos(lat) * Math.Cos(declination) * Math.Cos(hourAngle));
        return double.RadiansToDegrees(Math.Asin(Math.Clamp(sine, -1, 1)));
    }

    /// <summary>Sunlight on level water as a share of that under an overhead sun.</summary>
    internal static double Daylight(DateTimeOffset time, GeoPoint place) =>
        Math.Max(0, double.SinPi(ElevationDegrees(time, place) / 180));
}
