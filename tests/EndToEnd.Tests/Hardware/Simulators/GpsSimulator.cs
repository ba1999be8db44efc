using ChlEdge.Numerics.Geography;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>An NMEA receiver. Without a fix it gives a believable wrong place and date, as real ones do.</summary>
internal sealed class GpsSimulator(Cable cable, Func<DateTimeOffset> clock, double hertz = 3)
    : Simulator(cable, TimeSpan.FromSeconds(1 / hertz))
{
    public GeoPoint Position { get; set; } = TestSea.Middle;

    public bool HasFix { get; set; } = true;

    /// <summary>Whether its firmware missed the last wrap of the GPS week.</summary>
    public bool RolledOver { get; set; }

    protected override void Tick()
    {
        (DateTimeOffset time, GeoPoint at, bool fix) = HasFix
            ? (clock().AddDays(RolledOver ? -7168 : 0), Position, true)
            : (clock().AddDays(-400), Position with { Lat = Position.Lat + 0.2 }, false);
        string place =
            $"{Math.Abs(Packed(at.Lat)):0000.0000},{(at.Lat < 0 ? 'S' : 'N')},{Math.Abs(Packed(at.Lon)):00000.0000},{(at.Lon < 0 ? 'W' : 'E')}";
        Send(
            Nmea($"GNRMC,{time:HHmmss.ff},{(fix ? 'A' : 'V')},{place},0.1,215.0,{time:ddMMyy},,,{(fix ? 'A' : 'N')}")
                + Nmea($"GNGGA,{time:HHmmss.ff},{place},{(fix ? 1 : 0)},09,1.1,0.4,M,-32.0,M,,")
                + Nmea($"GNGSA,A,{(fix ? 3 : 1)},14,19,22,26,,,,,,,,,2.0,1.1,1.7")
        );
    }
}
