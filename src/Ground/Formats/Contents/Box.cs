using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Formats.Contents;

/// <summary>An area in degrees. It runs east from West, so a West greater than East crosses 180 degrees.</summary>
internal readonly record struct Box(double West, double South, double East, double North)
{
    public double WidthDegrees => East - West >= 360 ? 360 : EastOfWest(East);

    public static Box Parse(string text) =>
        Options.Numbers(text) switch
        {
            [_, double south, _, double north] when Math.Max(Math.Abs(south), Math.Abs(north)) > 90 =>
                throw new InputException($"'{text}' has a latitude beyond 90. The order is west,south,east,north."),
            [_, double south, _, double north] when south >= north => throw new InputException(
                $"'{text}' has its south edge at or above its north edge. The order is west,south,east,north."
            ),
            [>= -360 and <= 360 and double west, double south, >= -360 and <= 360 and double east, double north] => new(
                west,
                south,
                east,
                north
            ),
            _ => throw new InputException(
                $"'{text}' is not west,south,east,north in degrees, such as 57,23.3,59.5,25.5."
            ),
        };

    /// <summary>The box of some places, taken across 180 if that is narrower. It keeps their way of counting longitude where it can.</summary>
    public static Box Around(IEnumerable<GeoPoint> places)
    {
        var empty = new Box(double.MaxValue, 90, double.MinValue, -90);
        Box given = empty;
        Box fromWest = empty;
        Box fromZero = empty;
        foreach ((double lat, double lon) in places)
        {
            given = given.With(lat, lon);
            fromWest = fromWest.With(lat, lon >= 180 ? lon - 360 : lon);
            fromZero = fromZero.With(lat, lon < 0 ? lon + 360 : lon);
        }

        return ((Box[])[given, fromWest, fromZero]).MinBy(box => Math.Round(box.East - box.West, 6));
    }

    public Box Padded(double degrees) =>
        new(
            West - degrees,
            Math.Max(-90, South - degrees),
            West + WidthDegrees + degrees,
            Math.Min(90, North + degrees)
        );

    public bool Contains(GeoPoint place) =>
        place.Lat >= South && place.Lat <= North && EastOfWest(place.Lon) <= WidthDegrees;

    /// <summary>How far east of the west edge a longitude lies, from 0 up to 360.</summary>
    public double EastOfWest(double lon) => lon - West - (360 * Math.Floor((lon - West) / 360));

    public override string ToString() => $"{West:0.###},{South:0.###},{East:0.###},{North:0.###}";

    private Box With(double lat, double lon) =>
        new(Math.Min(West, lon), Math.Min(South, lat), Math.Max(East, lon), Math.Max(North, lat));
}
