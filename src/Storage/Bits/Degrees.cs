using ChlEdge.Numerics.Geography;

namespace ChlEdge.Storage.Bits;

/// <summary>Places as whole steps of 0.0001 degrees, which is 11 m.</summary>
internal static class Degrees
{
    /// <summary>The latitude, just past the pole, that stands for no place on Earth.</summary>
    public const int NoLat = (90 * Steps) + 1;

    private const int Steps = 10_000;

    public static int Lat(GeoPoint place) => place.IsValid ? (int)Math.Round(place.Lat * Steps) : NoLat;

    public static int Lon(GeoPoint place) => place.IsValid ? (int)Math.Round(GeoPoint.Wrap(place.Lon) * Steps) : 0;

    /// <summary>The place, which must be one.</summary>
    public static GeoPoint Place(long lat, long lon) =>
        new(
            (double)BitReader.Within(lat, -90 * Steps, 90 * Steps) / Steps,
            (double)BitReader.Within(lon, -180 * Steps, 180 * Steps) / Steps
        );
}
