using System.Globalization;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Drivers.Ports;

internal enum PortKind
{
    Serial,
    Tcp,
    UdpIn,
    UdpOut,
}

/// <summary>Where a part is plugged in.</summary>
/// <param name="Kind">The kind of wire.</param>
/// <param name="Name">A serial port's path, or a host.</param>
/// <param name="Number">A serial port's baud rate, or the host's port.</param>
internal sealed record PortAddress(PortKind Kind, string Name, int Number)
{
    /// <summary>
    /// Reads a path, or tcp:HOST:PORT, udpin:HOST:PORT or udpout:HOST:PORT as MAVLink's tools write them.
    /// </summary>
    public static PortAddress Parse(string text, int baud)
    {
        PortKind? kind = text.Split(':', 2) switch
        {
            ["tcp", _] => PortKind.Tcp,
            ["udp" or "udpin", _] => PortKind.UdpIn,
            ["udpout", _] => PortKind.UdpOut,
            _ => null,
        };
        if (kind is null)
        {
            return
                text.Contains('/', StringComparison.Ordinal)
                && !text.Contains("://", StringComparison.Ordinal)
                && !text.Any(char.IsControl)
                ? new(PortKind.Serial, Path.GetFullPath(text), baud)
                : throw new InputException(
                    $"'{text}' is not a port. Write a path such as /dev/ttyUSB0, or tcp:HOST:PORT, "
                        + "udpin:HOST:PORT or udpout:HOST:PORT."
                );
        }

        string place = text.Split(':', 2)[1].TrimStart('/');
        int colon = place.LastIndexOf(':');
        string host = place[..Math.Max(0, colon)].Trim('[', ']');
        return
            Uri.CheckHostName(host) != UriHostNameType.Unknown
            && ushort.TryParse(place[(colon + 1)..], CultureInfo.InvariantCulture, out ushort port)
            && port > 0
            ? new(kind.Value, host, port)
            : throw new InputException(
                $"'{text}' needs a host and a port from 1 to 65535, as in udpin:127.0.0.1:14550."
            );
    }

    /// <exception cref="IOException">It cannot be opened.</exception>
    public IWire Open() => Kind == PortKind.Serial ? new SerialWire(Name, Number) : SocketWire.Open(Kind, Name, Number);

    public override string ToString() =>
        Kind == PortKind.Serial ? Name : $"{Kind.ToString().ToLowerInvariant()}:{Name}:{Number}";
}
