using ChlEdge.Link.Messages;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Core;

/// <summary>Checks each message that comes up, files its parts, and answers it.</summary>
internal sealed class UplinkReceiver(
    StationStore store,
    DeviceRegistry devices,
    AlertLog alerts,
    CommandDispatcher dispatcher,
    TimeProvider clock,
    ILogger log
)
{
    private readonly Reprovisioner _reprovisioner = new(dispatcher, alerts, clock);
    private long _messages;
    private long _refused;

    public long Messages => Volatile.Read(ref _messages);

    public long Refused => Volatile.Read(ref _refused);

    private DateTimeOffset Now => clock.GetUtcNow();

    public void Receive(Publication message)
    {
        DeviceState? device = devices.TryFind(Topics.DeviceOf(message.Topic, "up") ?? "");
        string? refusal = device is null ? "no such device is enrolled" : Take(device, message.Payload);
        if (refusal is not null)
        {
            Refuse(device, refusal);
        }
    }

    private void Refuse(DeviceState? device, string reason)
    {
        _refused++;
        long count = device is null ? _refused : ++device.Refused;

        // Each doubling is logged, so a flood cannot fill the log.
        if (long.IsPow2(count))
        {
            string sender = device is null ? "" : $" in the name of {device.Name}";
            log.Warn($"a message{sender} was refused: {reason} ({count} so far).");
        }
    }

    /// <summary>Returns why a message is refused, if it is.</summary>
    private string? Take(DeviceState device, byte[] bytes)
    {
        if (device.Enrolment.Key is not { } key)
        {
            return "the device's key is revoked";
        }

        UpMessage message;
        try
        {
            message = UpMessage.Open(bytes, key);
        }
        catch (InvalidDataException error)
        {
            return error.Message;
        }

        if (device.Admit(message, bytes.Length, Now) is not { } receipt)
        {
            return "it has come before";
        }

        _messages++;
        foreach (MessagePart part in message.Parts)
        {
            File(device, message, part);
        }

        // A status that came late says nothing of how things are now.
        alerts.EndWhatIsOver(
            device.Name,
            message.Parts.OfType<Status>().FirstOrDefault(status => ReferenceEquals(status, device.Status))
        );
        if (message.Bulk is { } bulk)
        {
            dispatcher.Post(device, Answer(device, message, bulk), receipt);
        }

        device.SaveContact();
        return null;
    }

    private DownlinkComposer Answer(DeviceState device, UpMessage message, int bulk)
    {
        var answer = new DownlinkComposer(message.IsPrompt, bulk);
        device.Commands.Expire(Now);
        device.Commands.Note([.. message.Parts.OfType<TransferProgress>()]);
        device.Commands.Offer(answer, packs: false);
        int heard = message.Parts.OfType<RelayMark>().FirstOrDefault()?.Number ?? 0;
        device.Relay.Offer(answer, [.. device.Enrolment.Peers.Select(devices.TryFind)], heard, Now);
        device.Commands.Offer(answer, packs: true);
        return answer;
    }

    private void File(DeviceState device, UpMessage message, MessagePart part)
    {
        // A device never gives its pack up or counts its readings from zero again, unless it has lost its store.
        uint packBefore = device.Status?.PackId ?? 0;
        LoggedReading? latest = device.Readings.Latest;
        switch (part)
        {
            case ReadingBatch batch when device.Readings.Add(batch.Readings) is { Count: > 0 } news:
                store.Announce(device.Name, new ReadingBatch(news));
                if (news[0].Serial == 0 && news[0].Seconds > latest?.Seconds)
                {
                    _reprovisioner.AfterLostStore(device, packBefore);
                }

                break;
            case DecisionReport decision when device.Decisions.Add(decision):
                store.Announce(device.Name, decision);
                break;
            case Alarm alarm:
                if (alerts.Raise(device.Name, alarm) && alarm.Kind == AlertKind.StoreDamaged)
                {
                    _reprovisioner.RepeatOrders(device);
                }

                break;
            case CommandResult result when device.Commands.Settle(result, Now) is { } settled:
                _reprovisioner.AfterResult(device, settled);
                break;
            case Status status when device.TakeStatus(status, message, Now):
                store.Announce(device.Name, status);
                _reprovisioner.AfterStatus(device);
                if (status.PackId == 0 && packBefore != 0)
                {
                    _reprovisioner.AfterLostStore(device, packBefore);
                }

                break;
        }
    }
}
