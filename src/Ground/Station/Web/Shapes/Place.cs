using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Web.Shapes;

/// <summary>A place, in degrees north and east.</summary>
internal sealed record Place(double Lat, double Lon)
{
    public static Place Of(GeoPoint point) => new(Math.Round(point.Lat, 5), Math.Round(GeoPoint.Wrap(point.Lon), 5));

    public GeoPoint ToPoint() =>
        new GeoPoint(Lat, Lon).IsValid
            ? new(Lat, GeoPoint.Wrap(Lon))
            : throw new InputException($"latitude {Lat}, longitude {Lon} is not on the Earth. Are they swapped?");
}
