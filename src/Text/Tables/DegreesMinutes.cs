namespace ChlEdge.Text.Tables;

/// <summary>Angles as NMEA and Slocum gliders write them: 100 times the whole degrees, plus the minutes.</summary>
internal static class DegreesMinutes
{
    /// <summary>NaN unless it is an angle of up to 180 degrees, so a glider's 69696969 for no position is none.</summary>
    public static double ToDegrees(double packed) => Math.Abs(packed) <= 18_000 ? Angle.FromPacked(packed) : double.NaN;

    /// <summary>To a ten-thousandth of a minute, rounded before it is split so that 60 minutes never appears.</summary>
    public static decimal FromDegrees(double degrees)
    {
        decimal minutes = Math.Round((decimal)degrees * 60, 4);
        return (100 * Math.Truncate(minutes / 60)) + (minutes % 60);
    }
}
