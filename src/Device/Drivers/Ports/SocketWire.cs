using System.Net;
using System.Net.Sockets;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>
/// A TCP connection, or a UDP socket that talks with one peer. A listening socket's peer is the first that it hears.
/// </summary>
internal sealed class SocketWire : IWire
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Socket _socket;

    private SocketWire(Socket socket) => _socket = socket;

    public static SocketWire Open(PortKind kind, string host, int port)
    {
        Socket? socket = null;
        try
        {
            using var deadline = new CancellationTokenSource(Patience);
            IPAddress[] addresses = IPAddress.TryParse(host, out IPAddress? literal)
                ? [literal]
                : Dns.GetHostAddressesAsync(host, deadline.Token).GetAwaiter().GetResult();
            var end = new IPEndPoint(
                addresses.MinBy(address => address.AddressFamily) ?? throw new IOException($"{host} has no address"),
                port
            );
            socket =
                kind == PortKind.Tcp
                    ? new(end.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true }
                    : new(end.AddressFamily, SocketType.Dgram, ProtocolType.Udp);

            // The send time-out also bounds a connect on Linux.
            socket.SendTimeout = (int)Patience.TotalMilliseconds;
            if (kind == PortKind.UdpIn)
            {
                socket.Bind(end);
            }
            else
            {
                socket.Connect(end);
            }

            return new(socket);
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException or ArgumentException)
        {
            socket?.Dispose();
            throw new IOException(
                error is OperationCanceledException ? $"{host} was not found in time" : error.Message,
                error
            );
        }
    }

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        try
        {
            if (!_socket.Poll(wait, SelectMode.SelectRead))
            {
                return 0;
            }

            if (_socket.SocketType == SocketType.Stream)
            {
                return _socket.Receive(buffer) is > 0 and int received
                    ? received
                    : throw new IOException("the other end closed the connection");
            }

            EndPoint sender = _socket.LocalEndPoint!;
            int count = _socket.ReceiveFrom(buffer, ref sender);
            if (!_socket.Connected)
            {
                _socket.Connect(sender);
            }

            return count;
        }
        catch (SocketException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (_socket.Connected)
            {
                _socket.Send(bytes);
            }
        }
        catch (SocketException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Dispose() => _socket.Dispose();
}
