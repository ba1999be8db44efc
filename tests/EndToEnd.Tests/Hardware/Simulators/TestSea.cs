using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>Open water south and west of zero, so that every sign is tried.</summary>
internal static class TestSea
{
    public static GeoPoint Middle { get; } = new(-33.02, -73.98);

    public static byte[] PackBytes { get; } =
        Pack.Encode(Priors.Plain(Priors.Sea(20, 20, southWest: new(-33.4, -74.4))));

    public static double Chl(GeoPoint place) =>
        1.2 + (0.8 * (place.Lat - Middle.Lat)) + (0.5 * (place.Lon - Middle.Lon));

    public static GeoPoint Towards(GeoPoint from, GeoPoint to, double km)
    {
        double share = Math.Min(1, km / from.DistanceKm(to));
        return new(double.Lerp(from.Lat, to.Lat, share), double.Lerp(from.Lon, to.Lon, share));
    }
}
