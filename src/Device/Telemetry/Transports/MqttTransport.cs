using System.Buffers;
using System.Threading.Channels;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using MQTTnet;

namespace ChlEdge.Device.Telemetry.Transports;

/// <summary>
/// MQTT over IP, at QoS 0: only the station's own answer counts as delivery, so the broker's would be wasted bytes.
/// </summary>
internal sealed class MqttTransport : ITransport
{
    private readonly Channel<byte[]> _mail = Channel.CreateBounded<byte[]>(
        new BoundedChannelOptions(64) { FullMode = BoundedChannelFullMode.DropOldest }
    );
    private readonly IMqttClient _client = PacketSieve.CreateClient();
    private readonly MqttClientOptions _options;
    private readonly BrokerAddress _broker;
    private readonly string _name;

    public MqttTransport(BrokerAddress broker, string name, DeviceKey key)
    {
        _broker = broker;
        _name = name;
        _options = broker.ClientOptions(name, name, key.BrokerPassword);
        _client.ApplicationMessageReceivedAsync += received =>
        {
            if (received.ApplicationMessage.Payload is { Length: <= Topics.MaxDownBytes } payload)
            {
                _mail.Writer.TryWrite(payload.ToArray());
            }

            return Task.CompletedTask;
        };
    }

    /// <summary>How long to wait for an answer.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    public bool AnswersPromptly => true;

    public string? Problem { get; private set; }

    public async Task<bool> SendAsync(byte[] message, CancellationToken cancel)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(_options.Timeout);
        try
        {
            if (!_client.IsConnected)
            {
                MqttClientConnectResult result = await _client.ConnectAsync(_options, deadline.Token);
                if (result.ResultCode != MqttClientConnectResultCode.Success)
                {
                    Problem =
                        $"{_broker} refused the connection ({result.ResultCode}). Is {_name} enrolled with this key?";
                    return false;
                }

                await _client.SubscribeAsync(Topics.Down(_name), cancellationToken: deadline.Token);
            }

            await _client.PublishBinaryAsync(Topics.Up(_name), message, cancellationToken: deadline.Token);
            return true;
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            // Sockets, TLS and the client each fail in their own way, and none of them may stop the mission.
            Problem = $"{_broker} cannot be reached: {error.GetBaseException().Message}";
            await _client.TryDisconnectAsync();
            return false;
        }
    }

    public async Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel)
    {
        if (_mail.Reader.TryRead(out byte[]? message) || !expected)
        {
            return message;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(Patience);
        try
        {
            return await _mail.Reader.ReadAsync(deadline.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            // A connection that died under water looks alive for minutes, so the next send makes a new one.
            await _client.TryDisconnectAsync();
            return null;
        }
    }

    public Task WaitForMailAsync(CancellationToken cancel) => _mail.Reader.WaitToReadAsync(cancel).AsTask();

    public async ValueTask DisposeAsync()
    {
        await _client.TryDisconnectAsync();
        _client.Dispose();
    }
}
