using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// Real MQTT that loses a share of messages each way. It knows when no answer can come, so no real time is spent
/// waiting for one. Disposing it drops the connection, and the next message makes a new one.
/// </summary>
internal sealed class FleetLink(BrokerAddress broker, string name, DeviceKey key, ulong seed, Func<bool> isOutOfReach)
    : ITransport
{
    private readonly SplitMix _random = new(seed);
    private MqttTransport? _mqtt;
    private bool _isLost;

    public double Loss { get; set; }

    public long SentBytes { get; private set; }

    public bool AnswersPromptly => true;

    public string? Problem => _mqtt?.Problem;

    public async Task<bool> SendAsync(byte[] message, CancellationToken cancel)
    {
        if (isOutOfReach())
        {
            return false;
        }

        // However busy the machine, a slow answer must not count as a lost one.
        _mqtt ??= new(broker, name, key) { Patience = TimeSpan.FromSeconds(30) };
        SentBytes += message.Length;
        _isLost = _random.NextDouble() < Loss;
        return _isLost || await _mqtt.SendAsync(message, cancel);
    }

    public async Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel)
    {
        byte[]? message = _mqtt is null ? null : await _mqtt.ReceiveAsync(expected && !_isLost, cancel);
        return message is not null && _random.NextDouble() < Loss ? null : message;
    }

    public async ValueTask DisposeAsync()
    {
        await (_mqtt?.DisposeAsync() ?? default);
        _mqtt = null;
    }
}
