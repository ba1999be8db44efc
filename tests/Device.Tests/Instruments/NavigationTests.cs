using System.Text;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Tests.Instruments;

public sealed class NavigationTests
{
    private const string Rmc = "$GNRMC,101530.00,A,3648.1200,N,12154.3000,W,0.6,215.0,140625,,,A*5A\r\n";
    private static readonly DateTimeOffset Noon = new(2025, 6, 14, 12, 0, 0, TimeSpan.Zero);

    private readonly ManualTime _board = new();
    private readonly BoardClock _clock;
    private readonly FixTracker _navigator;

    public NavigationTests() => _navigator = new(_clock = new(_board), givesTime: true);

    [Theory]
    [InlineData(Rmc)]
    [InlineData("\xFF\0$GP" + "$GNGGA,101530.00,3648.1200,N,12154.3000,W,1,09,1.1,0.4,M,-32.0,M,,*4d\n")]
    public void A_fix_is_in_signed_degrees(string sentence)
    {
        Assert.True(new NmeaReceiver(_navigator).Receive(Encoding.Latin1.GetBytes(sentence)));
        Assert.InRange(_navigator.Latest!.Position.DistanceKm(new(36.802, -121.905)), 0, 1e-6);
    }

    [Theory]
    [InlineData("GPRMC,101530,V,3648.12,N,12154.3,W,,,140625,,")]
    [InlineData("GPRMC,101530,A,3648.12,N,12154.3,W,,,140625,,,E")]
    [InlineData("GPRMC,101530,A,36000.0000,N,12154.3,W,,,140625,,")]
    [InlineData("GPRMC,101530,A,3668.12,N,12154.3,W,,,140625,,")]
    [InlineData("GPRMC,101530,A,3648.12,,12154.3,W,,,140625,,")]
    [InlineData("GPRMC,101530,A,0000.00,N,00000.0,E,,,140625,,")]
    [InlineData("GPGGA,101530,3648.12,N,12154.3,W,0,00,,,,,,,")]
    [InlineData("GPGGA,101530,3648.12,N,12154.3,W,6,00,,,,,,,")]
    [InlineData("PGRMC,101530,A,3648.12,N,12154.3,W,,,140625,,")]
    public void What_is_not_a_fix_gives_no_position(string body)
    {
        Assert.True(new NmeaReceiver(_navigator).Receive(Encoding.ASCII.GetBytes(NmeaSentence.Frame(body))));
        Assert.Null(_navigator.Latest);
    }

    [Fact]
    public void A_wrong_checksum_is_not_understood() =>
        Assert.False(
            new NmeaReceiver(_navigator).Receive(
                Encoding.ASCII.GetBytes(Rmc.Replace("3648", "3748", StringComparison.Ordinal))
            )
        );

    [Fact]
    public void A_receiver_that_has_hung_neither_refreshes_its_fix_nor_sets_the_clock()
    {
        var receiver = new NmeaReceiver(_navigator);

        for (; _board.Uptime.TotalSeconds < 20; _board.Uptime += TimeSpan.FromSeconds(1))
        {
            receiver.Receive(Encoding.ASCII.GetBytes(Rmc));
        }

        Assert.Equal((TimeSpan.Zero, null), (_navigator.Latest!.Uptime, _clock.Now));
    }

    [Theory]
    [InlineData("2005-10-29", "2025-06-14")]
    [InlineData("1999-08-22", "2019-04-07")]
    [InlineData("1986-03-15", "2025-06-14")]
    [InlineData("2025-06-14", "2025-06-14")]
    public void A_missed_week_rollover_is_undone(string reported, string real) =>
        Assert.Equal(real, $"{BoardClock.UndoRollover(DateTimeOffset.Parse(reported + "Z", null)):yyyy-MM-dd}");

    [Fact]
    public void What_happened_before_the_time_was_known_is_dated_afterwards()
    {
        Offer(100, DateTimeOffset.UnixEpoch.AddSeconds(100));
        Offer(101, DateTimeOffset.UnixEpoch.AddSeconds(101));
        Offer(600, Noon);
        Assert.Null(_clock.Now);

        Offer(601, Noon.AddSeconds(1));

        Assert.Equal(Noon.AddSeconds(-570), _clock.At(TimeSpan.FromSeconds(30)));
    }

    [Fact]
    public void One_wild_time_changes_nothing_and_a_lasting_correction_is_taken()
    {
        Offer(0, Noon.AddYears(9));
        Offer(1, Noon.AddSeconds(1));
        Offer(2, Noon.AddSeconds(2));
        Offer(3, Noon.AddHours(1));
        Assert.Equal(Noon.AddSeconds(3), _clock.Now);

        for (int second = 4; second < 10; second++)
        {
            Offer(second, Noon.AddDays(-1).AddSeconds(second));
        }

        Assert.Equal(Noon.AddDays(-1).AddSeconds(9), _clock.Now);
    }

    [Theory]
    [InlineData("\"mode\":3", true)]
    [InlineData("\"mode\":1", false)]
    [InlineData("\"mode\":3,\"status\":5", false)]
    [InlineData("\"mode\":\"3\"", false)]
    public void Only_a_measured_gpsd_report_counts(string mode, bool counts)
    {
        new GpsdClient(_navigator).Receive(
            Encoding.ASCII.GetBytes(
                $$"""{"class":"TPV",{{mode}},"time":"2025-06-14T12:00:00.000Z","lat":36.802,"lon":-121.905}""" + "\r\n"
            )
        );

        Assert.Equal(
            counts ? (new GeoPoint(36.802, -121.905), Noon) : (null, null),
            (_navigator.Latest?.Position, _clock.Provisional(TimeSpan.Zero))
        );
    }

    [SharedDataTheory]
    [InlineData("nmea_garmin_gps15h.txt", "2024-10-15", 731 - 76)]
    [InlineData("nmea_navibe_gm720.txt", "2029-09-29", 39)]
    public void A_real_log_gives_the_fixes_that_awk_finds(string name, string dateAfterRollover, int fixes)
    {
        const string Script = """
            function angle(v, h) { return (int(v / 100) + (v % 100) / 60) * (h == "S" || h == "W" ? -1 : 1) }
            $1 == "$GPRMC" && $3 == "A" { printf "%.6f %.6f\n", angle($4, $5), angle($6, $7) }
            """;
        string path = Repository.Data($"formats/{name}");
        NmeaReceiver receiver = new(_navigator);
        List<string> found = [];

        foreach (string line in File.ReadLines(path))
        {
            Assert.Equal(
                line.StartsWith('$') && line.Contains('*', StringComparison.Ordinal),
                receiver.Receive(Encoding.Latin1.GetBytes(line + "\n"))
            );
            found.AddRange(
                line.StartsWith("$GPRMC", StringComparison.Ordinal) && !_navigator.IsVoid
                    ? [$"{_navigator.Latest!.Position.Lat:F6} {_navigator.Latest.Position.Lon:F6}"]
                    : []
            );
        }

        Assert.Equal(fixes, found.Count);
        Assert.Equal(
            Tool.Run("awk", "-F,", Script, path).Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            found
        );
        Assert.Equal(dateAfterRollover, $"{_clock.Now:yyyy-MM-dd}");
    }

    private void Offer(double uptimeSeconds, DateTimeOffset time)
    {
        _board.Uptime = TimeSpan.FromSeconds(uptimeSeconds);
        _clock.Offer(time);
    }
}
