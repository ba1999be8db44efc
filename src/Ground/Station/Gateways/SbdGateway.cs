using System.Buffers;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;

namespace ChlEdge.Ground.Station.Gateways;

/// <summary>
/// Carries sealed messages between folders of .sbd files and a broker. It holds no device's key, so it cannot forge
/// them.
/// </summary>
internal sealed class SbdGateway(SbdFolders folders, BrokerAddress broker, string? password, ILogger log)
{
    private const string User = "_gateway";

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromSeconds(30);

    /// <summary>Runs until it is cancelled. While the broker is away, files wait where they are.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        MqttClientOptions options = broker.ClientOptions(
            $"{User}-{Guid.NewGuid():N}"[..23],
            password is null ? null : User,
            password
        );
        TimeSpan backOff = LookEvery;
        string? problem = null;
        while (!cancel.IsCancellationRequested)
        {
            using IMqttClient client = PacketSieve.CreateClient();
            try
            {
                await ConnectAsync(client, options, cancel);
                backOff = LookEvery;
                problem = null;
                await CarryUpAsync(client, cancel);
            }
            catch (Exception error) when (error is not (InputException or OutOfMemoryException))
            {
                // Sockets, TLS, the client and the folders each fail in their own way, and all are worth another try.
                if (!cancel.IsCancellationRequested && problem != error.GetBaseException().Message)
                {
                    log.Warn($"{broker}: {(problem = error.GetBaseException().Message).TrimEnd('.')}. Trying again.");
                }
            }

            await client.TryDisconnectAsync();
            await Task.Delay(backOff, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            backOff = 2 * backOff < LongestBackOff ? 2 * backOff : LongestBackOff;
        }
    }

    private async Task ConnectAsync(IMqttClient client, MqttClientOptions options, CancellationToken cancel)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            CarryDown(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        MqttClientConnectResultCode result = (await client.ConnectAsync(options, cancel)).ResultCode;
        if (result is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized)
        {
            throw new InputException(
                $"{broker} refused the gateway. "
                    + "Give --password-file, which is gateway.password in the station's data folder."
            );
        }

        foreach (string device in folders.Devices)
        {
            await client.SubscribeAsync(Topics.Down(device), cancellationToken: cancel);
        }

        log.Inform($"Connected to {broker}, for {string.Join(", ", folders.Devices)}.");
    }

    private async Task CarryUpAsync(IMqttClient client, CancellationToken cancel)
    {
        while (client.IsConnected)
        {
            foreach ((FileInfo file, string device, byte[] message) in folders.Arrivals())
            {
                await client.PublishBinaryAsync(
                    Topics.Up(device),
                    message,
                    MqttQualityOfServiceLevel.AtLeastOnce,
                    cancellationToken: cancel
                );
                folders.Delivered(file, device);
            }

            await Task.Delay(LookEvery, cancel);
        }

        throw new IOException("the connection was lost");
    }

    private void CarryDown(MqttApplicationMessage message)
    {
        try
        {
            if (
                Topics.DeviceOf(message.Topic, "down") is { } device
                && folders.Devices.Contains(device)
                && message.Payload.Length is > 0 and <= Topics.MaxDownBytes
            )
            {
                folders.Leave(device, message.Payload.ToArray());
            }
        }
        catch (Exception error) when (error is JobException or IOException or UnauthorizedAccessException)
        {
            log.Warn(error.Message);
        }
    }
}
