using System.Globalization;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>
/// The framing of NMEA 0183, which Slocum's extctl shares: $, the body, * and the XOR of the body in hexadecimal.
/// </summary>
internal static class NmeaSentence
{
    public static string Frame(string body) => $"${body}*{Checksum(body):X2}\r\n";

    /// <summary>
    /// The fields of a line's sentence, or null if it has none or a wrong checksum. Noise may come before it.
    /// </summary>
    public static string[]? Fields(string line)
    {
        ReadOnlySpan<char> sentence = line.AsSpan(Math.Max(0, line.LastIndexOf('$'))).TrimEnd();
        return
            sentence is ['$', .. var body, '*', _, _]
            && byte.TryParse(
                sentence[^2..],
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out byte stated
            )
            && stated == Checksum(body)
            ? body.ToString().Split(',')
            : null;
    }

    /// <summary>A field's finite number, or else NaN.</summary>
    public static double Number(ReadOnlySpan<char> field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : double.NaN;

    private static int Checksum(ReadOnlySpan<char> body)
    {
        int sum = 0;
        foreach (char letter in body)
        {
            sum ^= letter;
        }

        return sum;
    }
}
