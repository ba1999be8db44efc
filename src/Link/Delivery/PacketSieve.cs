using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;

namespace ChlEdge.Link.Delivery;

/// <summary>
/// A client's connection, which passes over any packet that is too long to be ours. MQTTnet would allocate whatever
/// size one claims, up to 256 MB. Hanging up would be no cure, since a broker sends a retained message again to each
/// new connection.
/// </summary>
internal sealed class PacketSieve(IMqttChannel inner) : IMqttChannel
{
    private readonly byte[] _packet = new byte[PacketHeader.MaxBytes + PacketHeader.MaxBodyBytes];
    private int _start;
    private int _end;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    /// <summary>An MQTT client whose every connection is sieved.</summary>
    public static IMqttClient CreateClient() => new MqttClient(new Factory(), MqttNetNullLogger.Instance);

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        while (_start == _end)
        {
            if (await NextPacketAsync(cancellationToken) is not { } length)
            {
                return 0;
            }

            _start = 0;
            _end = length;
        }

        count = Math.Min(count, _end - _start);
        Array.Copy(_packet, _start, buffer, offset, count);
        _start += count;
        return count;
    }

    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        inner.WriteAsync(buffer, isEndOfPacket, cancellationToken);

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public void Dispose() => inner.Dispose();

    /// <summary>The packet's size, 0 if it was passed over, or null once the connection has ended.</summary>
    private async Task<int?> NextPacketAsync(CancellationToken cancel)
    {
        PacketHeader header = default;
        while (!header.IsWhole)
        {
            if (header.Bytes == PacketHeader.MaxBytes || await inner.ReadAsync(_packet, header.Bytes, 1, cancel) == 0)
            {
                return null;
            }

            header = header.Then(_packet[header.Bytes]);
        }

        bool fits = header.BodyBytes <= PacketHeader.MaxBodyBytes;
        for (int done = 0, read; done < header.BodyBytes; done += read)
        {
            if (
                (
                    read = await inner.ReadAsync(
                        _packet,
                        fits ? header.Bytes + done : 0,
                        Math.Min(header.BodyBytes - done, PacketHeader.MaxBodyBytes),
                        cancel
                    )
                ) == 0
            )
            {
                return null;
            }
        }

        return fits ? header.Bytes + header.BodyBytes : 0;
    }

    private sealed class Factory : IMqttClientAdapterFactory
    {
        public IMqttChannelAdapter CreateClientAdapter(
            MqttClientOptions options,
            MqttPacketInspector packetInspector,
            IMqttNetLogger logger
        ) =>
            new MqttChannelAdapter(
                new PacketSieve(new MqttTcpChannel(options)),
                new(
                    options.ProtocolVersion,
                    new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax)
                ),
                logger
            )
            {
                AllowPacketFragmentation = options.AllowPacketFragmentation,
            };
    }
}
