using System.Text;
using ChlEdge.Device.Drivers.Iridium;

namespace ChlEdge.Device.Tests.Instruments;

public sealed class SbdModemTests
{
    // The mail is CR LF O K CR LF, whose bytes add up to 200.
    internal const string CallWithMail =
        "\r\n+SBDIX: 1, 41, 1, 7, 6, 2\r\n\r\nOK\r\nAT+SBDRB\r\0\u0006\r\nOK\r\n\0\u00C8\r\nOK\r\n";

    [Fact]
    public void A_message_travels_with_the_sum_of_its_bytes()
    {
        using var wire = new ScriptedWire("AT+SBDWB=4\rREADY\r\n\r\n0\r\n\r\nOK\r\n"u8.ToArray());
        using var modem = new SbdModem(wire, TimeSpan.FromMinutes(1));

        modem.Load("CHL1"u8, default);

        Assert.Equal([.. "AT+SBDWB=4\r"u8, 0x43, 0x48, 0x4C, 0x31, 0x01, 0x08], wire.Written);
    }

    [Fact]
    public void Mail_is_read_by_count_even_when_it_looks_like_an_answer()
    {
        SbdSession session = Call(CallWithMail);

        Assert.Equal((true, 2, "\r\nOK\r\n"), (session.Sent, session.Queued, Encoding.Latin1.GetString(session.Mail!)));
    }

    [Fact]
    public void Mail_with_a_wrong_checksum_is_dropped() =>
        Assert.Null(Call(CallWithMail.Replace('\u00C8', '\u00C9')).Mail);

    [Theory]
    [InlineData(32, true)]
    [InlineData(18, true)]
    [InlineData(15, false)]
    [InlineData(36, false)]
    public void Only_a_failure_of_the_sky_is_tried_again_at_once(int status, bool retried)
    {
        SbdSession session = Call($"+SBDIX: {status}, 41, 2, 0, 0, 0\r\nOK\r\n");

        Assert.Equal((false, retried), (session.Sent, session.IsWorthRetrying));
    }

    internal static SbdSession Call(string script)
    {
        using var modem = new SbdModem(new ScriptedWire(Encoding.Latin1.GetBytes(script)), TimeSpan.FromMinutes(1));
        return modem.Call(default);
    }
}
