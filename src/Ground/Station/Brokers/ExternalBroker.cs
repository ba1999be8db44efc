using System.Buffers;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;
using MQTTnet;

namespace ChlEdge.Ground.Station.Brokers;

/// <summary>Another program's broker, such as Mosquitto. A connection that drops is made again.</summary>
internal sealed class ExternalBroker : IBroker
{
    private readonly IMqttClient _client = PacketSieve.CreateClient();
    private readonly CancellationTokenSource _stop = new();
    private readonly MqttClientOptions _options;
    private Task _keeper = Task.CompletedTask;

    private ExternalBroker(BrokerAddress address, string? user, string? password)
    {
        Address = address;
        _options = address.ClientOptions($"chledge-station-{Random.Shared.Next():x}", user, password);
    }

    public BrokerAddress Address { get; }

    public bool IsConnected => _client.IsConnected;

    public static async Task<IBroker> ConnectAsync(
        BrokerAddress address,
        string? user,
        string? password,
        Func<Publication, ValueTask> receive,
        ILogger log,
        CancellationToken cancel
    )
    {
        var broker = new ExternalBroker(address, user, password);
        broker._client.ApplicationMessageReceivedAsync += received =>
            received.ApplicationMessage is { Payload.Length: <= Topics.MaxUpBytes } message
                ? receive(new(message.Topic, message.Payload.ToArray())).AsTask()
                : Task.CompletedTask;
        if (await broker.TryConnectAsync(cancel) is { } problem)
        {
            await broker.DisposeAsync();
            throw new JobException(problem);
        }

        broker._keeper = broker.KeepConnectedAsync(log);
        return broker;
    }

    public async Task PublishAsync(Publication message)
    {
        try
        {
            await _client.PublishBinaryAsync(message.Topic, message.Payload, cancellationToken: _stop.Token);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A device that gets no answer asks again.
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _keeper.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _client.TryDisconnectAsync();
        _client.Dispose();
        _stop.Dispose();
    }

    private async Task KeepConnectedAsync(ILogger log)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (string? told = null; await timer.WaitForNextTickAsync(_stop.Token); )
        {
            if (!_client.IsConnected && await TryConnectAsync(_stop.Token) is var problem && problem != told)
            {
                told = problem;
                log.ProblemChanged(problem, $"Connected to {Address} again.");
            }
        }
    }

    /// <summary>Returns why it failed, if it did.</summary>
    private async Task<string?> TryConnectAsync(CancellationToken cancel)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(_options.Timeout);
        string? problem;
        try
        {
            problem = await ConnectAndSubscribeAsync(deadline.Token);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            problem = $"{Address} cannot be reached: {error.GetBaseException().Message}";
        }

        if (problem is not null)
        {
            await _client.TryDisconnectAsync();
        }

        return problem;
    }

    /// <summary>Returns what the broker refused, if anything.</summary>
    private async Task<string?> ConnectAndSubscribeAsync(CancellationToken cancel)
    {
        MqttClientConnectResultCode code = (await _client.ConnectAsync(_options, cancel)).ResultCode;
        if (code != MqttClientConnectResultCode.Success)
        {
            return $"{Address} refused the station ({code}). Check --broker-user and --broker-password-file.";
        }

        MqttClientSubscribeResult result = await _client.SubscribeAsync(Topics.EveryUp, cancellationToken: cancel);
        bool isRefused = result.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2);
        return isRefused ? $"{Address} does not let the station subscribe to {Topics.EveryUp}." : null;
    }
}
