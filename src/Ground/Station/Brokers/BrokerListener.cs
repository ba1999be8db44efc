using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using ChlEdge.Text.Files;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Server;

namespace ChlEdge.Ground.Station.Brokers;

/// <summary>
/// Accepts the embedded broker's connections. MQTTnet's own listener would allocate whatever size a stranger's first
/// packet claims, up to 256 MB, and would wait for ever for a TLS handshake.
/// </summary>
internal sealed class BrokerListener : IMqttServerAdapter
{
    public const int MaxConnections = 10_000;

    private static readonly TimeSpan HandshakeTime = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource _stop = new();
    private readonly TcpListener _listener;
    private readonly SslStreamCertificateContext? _certificate;
    private Task _accepting = Task.CompletedTask;
    private int _connections;

    public BrokerListener(IPEndPoint endPoint, SslStreamCertificateContext? certificate)
    {
        CheckExposure(endPoint, hasTls: certificate is not null);
        _listener = new(endPoint);
        _certificate = certificate;
        try
        {
            _listener.Start(backlog: 1024);
        }
        catch (SocketException error)
        {
            _listener.Dispose();
            throw new JobException(
                $"the broker cannot listen on {endPoint}: {error.Message}. "
                    + "Give another --mqtt, or use a broker that is running with --broker.",
                error
            );
        }
    }

    public IPEndPoint EndPoint => (IPEndPoint)_listener.LocalEndpoint;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public static void CheckExposure(IPEndPoint endPoint, bool hasTls)
    {
        if (!hasTls && !IPAddress.IsLoopback(endPoint.Address))
        {
            throw new InputException(
                $"other machines can reach {endPoint}, so the broker needs TLS. Give --tls-cert and --tls-key."
            );
        }
    }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        _accepting = Task.Run(() => AcceptAsync(logger));
        return Task.CompletedTask;
    }

    public async Task StopAsync()
    {
        await _stop.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Stop();
    }

    public void Dispose()
    {
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task AcceptAsync(IMqttNetLogger logger)
    {
        while (true)
        {
            try
            {
                _ = ServeAsync(await _listener.AcceptSocketAsync(_stop.Token), logger);
            }
            catch (SocketException)
            {
                // Descriptors have run out, or the client has gone already.
                await Task.Delay(100, _stop.Token);
            }
        }
    }

    private async Task ServeAsync(Socket socket, IMqttNetLogger logger)
    {
        try
        {
            await using var network = new NetworkStream(socket, ownsSocket: true);
            await using SslStream? tls = _certificate is null ? null : new(network);
            if (Interlocked.Increment(ref _connections) > MaxConnections)
            {
                return;
            }

            await Task.Yield();
            socket.NoDelay = true;
            using var deadline = new CancellationTokenSource(HandshakeTime);
            await (
                tls?.AuthenticateAsServerAsync(new() { ServerCertificateContext = _certificate }, deadline.Token)
                ?? Task.CompletedTask
            );
            var channel = new MqttTcpChannel(
                new PacketLimit(tls ?? (Stream)network),
                socket.LocalEndPoint,
                socket.RemoteEndPoint,
                null
            );
            using var adapter = new NamedClient(
                new MqttChannelAdapter(channel, new(new MqttBufferWriter(512, ushort.MaxValue)), logger)
                {
                    AllowPacketFragmentation = false,
                }
            );
            await ClientHandler!(adapter);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // One client's failure is its own.
        }
        finally
        {
            Interlocked.Decrement(ref _connections);
        }
    }
}
