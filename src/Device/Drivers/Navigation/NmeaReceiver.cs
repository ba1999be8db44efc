using System.Globalization;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Device.Drivers.Navigation;

/// <summary>
/// RMC and GGA from any talker. Without a fix receivers send believable old positions, so only the status counts.
/// </summary>
internal sealed class NmeaReceiver(FixTracker fixes) : IProtocol
{
    public const int DefaultBaud = 9600;

    private readonly LineSplitter _lines = new(256);
    private string _timeOfLastFix = "";

    public string Hint => "Check the baud rate (often 9600 or 4800), and that the receiver sends NMEA 0183.";

    public bool Receive(ReadOnlySpan<byte> bytes) => _lines.Split(bytes, Understand);

    private static double Angle(string packed, string hemisphere, string positive, string negative)
    {
        if (packed.StartsWith('-') || (hemisphere != positive && hemisphere != negative))
        {
            return double.NaN;
        }

        double degrees = DegreesMinutes.ToDegrees(NmeaSentence.Number(packed));
        return hemisphere == positive ? degrees : -degrees;
    }

    private static DateTimeOffset? Time(string date, string time)
    {
        // The year has two digits, and GPS began in 1980.
        string century = date is [_, _, _, _, >= '8', _] ? "19" : "20";
        return
            date.Length == 6
            && DateTimeOffset.TryParseExact(
                date.Insert(4, century) + time,
                "ddMMyyyyHHmmss.FFFFFFF",
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset parsed
            )
            ? BoardClock.UndoRollover(parsed)
            : null;
    }

    private bool Understand(string line)
    {
        string[]? fields = NmeaSentence.Fields(line);
        switch (fields)
        {
            // Garmin's own PGRMC is no RMC. Field 12 is the mode: none, estimated, manual and simulated are not fixes.
            case [[not 'P', _, 'R', 'M', 'C'], var time, var status, _, _, _, _, _, _, var date, ..]:
                bool valid = status == "A" && fields.ElementAtOrDefault(12) is not ("N" or "E" or "M" or "S");
                if (valid && Time(date, time) is { } now)
                {
                    fixes.Time(now);
                }

                Locate(valid, time, fields.AsSpan(3, 4));
                break;
            case [[not 'P', _, 'G', 'G', 'A'], var time, _, _, _, _, var quality, ..]:
                Locate(quality is "1" or "2" or "3" or "4" or "5", time, fields.AsSpan(2, 4));
                break;
        }

        return fields is not null;
    }

    private void Locate(bool valid, string time, ReadOnlySpan<string> place)
    {
        if (!valid)
        {
            fixes.NoFix();
        }
        else if (time != _timeOfLastFix)
        {
            // A receiver that has hung repeats its last sentence, which must go stale like any other.
            _timeOfLastFix = time;
            fixes.Position(new GeoPoint(Angle(place[0], place[1], "N", "S"), Angle(place[2], place[3], "E", "W")));
        }
    }
}
