using ChlEdge.Link.CommandLine;
using ChlEdge.Link.Files;

namespace ChlEdge.Ground.Formats;

/// <summary>An area in degrees. It runs east from West, so a West greater than East crosses 180 degrees.</summary>
internal readonly record struct Box(double West, double South, double East, double North)
{
    public double WidthDegrees => East - West >= 360 ? 360 : EastOfWest(East);

    public static Box Parse(string text) => Options.Numbers(text) switch
    {
        [_, double south, _, double north] when Math.Max(Math.Abs(south), Math.Abs(north)) > 90 =>
            throw new InputException($"'{text}' has a latitude beyond 90. The order is west,south,east,north."),
        [_, double south, _, double north] when south >= north =>
            throw new InputException($"'{text}' has its south edge at or above its north edge. The order is west,south,east,north."),
        [>= -360 and <= 360 and double west, double south, >= -360 and <= 360 and double east, double north] => new(west, south, east, north),
        _ => throw new InputException($"'{text}' is not west,south,east,north in degrees, such as 57,23.3,59.5,25.5."),
    };

    /// <summary>How far east of the west edge a longitude lies, from 0 up to 360.</summary>
    public double EastOfWest(double lon) => lon - West - (360 * Math.Floor((lon - West) / 360));

    public override string ToString() => $"{West:0.###},{South:0.###},{East:0.###},{North:0.###}";
}
