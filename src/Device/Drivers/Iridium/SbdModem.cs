using System.Globalization;
using System.Text;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Link.Messages;

namespace ChlEdge.Device.Drivers.Iridium;

/// <summary>What came of one call to the satellite.</summary>
/// <param name="Status">The modem's status for the message going up.</param>
/// <param name="Mail">The message that came down, if one did.</param>
/// <param name="Queued">How many more are waiting.</param>
internal sealed record SbdSession(int Status, byte[]? Mail, int Queued)
{
    public bool Sent => Status <= 4;

    /// <summary>Whether the sky, and not the modem or the account, is the likely cause of a failure.</summary>
    public bool IsWorthRetrying => Status is 10 or 11 or 13 or 17 or 18 or 19 or 32 or 35;

    public string Explanation =>
        $"status {Status}"
        + Status switch
        {
            15 => ", access denied. Is the modem's account active?",
            16 => ", the modem is locked",
            32 => ", no network. Can the antenna see the sky?",
            33 => ", antenna fault",
            34 => ", the radio is off",
            36 or 37 or 38 => ", the network asks to try later",
            64 or 65 => ", a hardware fault",
            _ => ", the call failed",
        };
}

/// <summary>
/// The AT commands of an Iridium 9602 or 9603. Every way in which it fails is an <see cref="IOException"/>.
/// </summary>
internal sealed class SbdModem(IWire wire, TimeSpan commandPatience) : IDisposable
{
    private static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(90);

    private readonly PolledPort _line = new(wire);

    /// <summary>Turns off echo and flow control and ignores DTR, since only three wires are needed.</summary>
    public void Start(CancellationToken cancel)
    {
        Command("AT", cancel);
        Command("ATE0", cancel);
        Command("AT&D0", cancel);
        Command("AT&K0", cancel);
    }

    /// <summary>From 0 to 5.</summary>
    public int SignalBars(CancellationToken cancel) =>
        Numbers(Command("AT+CSQ", cancel, CallPatience), "+CSQ:") is [int bars] ? bars : throw Unexpected("AT+CSQ");

    /// <summary>
    /// Sets what the next call sends. Sending does not clear it, so a call that only fetches must load nothing first.
    /// </summary>
    public void Load(ReadOnlySpan<byte> message, CancellationToken cancel)
    {
        if (message.IsEmpty)
        {
            Command("AT+SBDD0", cancel);
            return;
        }

        _line.Ask(Encoding.ASCII.GetBytes($"AT+SBDWB={message.Length}\r"), commandPatience, cancel);
        ReadUntil("READY", "AT+SBDWB");
        int sum = Checksum(message);
        _line.Ask([.. message, (byte)(sum >> 8), (byte)sum], commandPatience, cancel);
        if (ReadUntil("OK", "the message") is not [.., "0"])
        {
            throw new IOException("the message was damaged on its way to the modem. Check the cable");
        }
    }

    public SbdSession Call(CancellationToken cancel)
    {
        if (
            Numbers(Command("AT+SBDIX", cancel, CallPatience), "+SBDIX:")
            is not [int status, _, int mail, _, _, int queued]
        )
        {
            throw Unexpected("AT+SBDIX");
        }

        return new(status, mail == 1 ? ReadMail(cancel) : null, queued);
    }

    /// <summary>Lets it finish writing its own memory, before the power goes.</summary>
    public void Flush(CancellationToken cancel) => Command("AT*F", cancel);

    public void Dispose() => _line.Dispose();

    private static IOException Unexpected(string command) => new($"the answer to {command} is not an Iridium modem's");

    private static int Checksum(ReadOnlySpan<byte> message) => message.ToArray().Sum(value => value) & 0xFFFF;

    private static int[] Numbers(List<string> lines, string prefix)
    {
        string[] fields = lines
            .Find(line => line.StartsWith(prefix, StringComparison.Ordinal))
            ?[prefix.Length..].Split(',')
            ?? [];
        int[] numbers =
        [
            .. fields.Select(field => int.TryParse(field, CultureInfo.InvariantCulture, out int number) ? number : -1),
        ];
        return numbers.All(number => number >= 0) ? numbers : [];
    }

    /// <summary>
    /// The answer is binary and may hold any byte, so it is read by count. A damaged one is dropped, and the station
    /// sends it again.
    /// </summary>
    private byte[]? ReadMail(CancellationToken cancel)
    {
        _line.Ask("AT+SBDRB\r"u8, commandPatience, cancel);

        // The high byte of a length is 0 or 1, which no echo or line end is.
        int high;
        while ((high = _line.ReadByte()) > 1) { }

        byte[] mail = new byte[(high << 8) | _line.ReadByte()];
        for (int i = 0; i < mail.Length; i++)
        {
            mail[i] = _line.ReadByte();
        }

        int stated = (_line.ReadByte() << 8) | _line.ReadByte();
        ReadUntil("OK", "AT+SBDRB");
        return stated == Checksum(mail) && mail.Length is > 0 and <= Topics.MaxDownBytes ? mail : null;
    }

    private List<string> Command(string command, CancellationToken cancel, TimeSpan? patience = null)
    {
        _line.Ask(Encoding.ASCII.GetBytes(command + "\r"), patience ?? commandPatience, cancel);
        return ReadUntil("OK", command);
    }

    private List<string> ReadUntil(string last, string question)
    {
        const int MostLines = 32;
        List<string> lines = [];
        while (_line.ReadLine().Trim() is var line && line != last)
        {
            if (line == "ERROR" || lines.Count == MostLines)
            {
                throw Unexpected(question);
            }

            // A ring alert can come at any moment.
            if (line != "SBDRING")
            {
                lines.Add(line);
            }
        }

        return lines;
    }
}
