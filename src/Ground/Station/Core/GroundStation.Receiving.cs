using ChlEdge.Link.Messages;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Station.Core;

// What comes up, and the answers to it.
internal sealed partial class GroundStation
{
    private long _messages;
    private long _refused;

    /// <summary>How many messages have been taken in since the start.</summary>
    public long Messages => Volatile.Read(ref _messages);

    /// <summary>How many have been refused since the start, those of unknown devices included.</summary>
    public long Refused => Volatile.Read(ref _refused);

    /// <summary>Stores some messages in one commit, and then answers them. A bad one is counted, and the rest go on.</summary>
    public void Receive(params IReadOnlyList<Publication> messages) =>
        Transact(
            () =>
            {
                foreach ((string topic, byte[] bytes) in messages)
                {
                    DeviceState? device = _devices.GetValueOrDefault(Topics.DeviceOf(topic, "up") ?? "");
                    if ((device is null ? "no such device is enrolled" : Take(device, bytes)) is { } reason)
                    {
                        Refuse(device, reason);
                    }
                }

                return true;
            },
            mustSave: false
        );

    private void Refuse(DeviceState? device, string reason)
    {
        _refused++;

        // Each doubling is logged, so a flood cannot fill the log.
        if (long.IsPow2(device is null ? _refused : ++device.Refused))
        {
            _log.Warn(
                $"a message{(device is null ? "" : $" in the name of {device.Name}")} was refused: {reason} ({device?.Refused ?? _refused} so far)."
            );
        }
    }

    /// <summary>Returns why a message is refused, if it is.</summary>
    private string? Take(DeviceState device, byte[] bytes)
    {
        UpMessage message;
        try
        {
            message = UpMessage.Open(
                bytes,
                device.Enrolment.Key ?? throw new InvalidDataException("the device's key is revoked")
            );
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
            Take(device, message, part);
        }

        if (message.Bulk is { } bulk)
        {
            var answer = new DownlinkComposer(message.IsPrompt, bulk);
            device.Commands.Expire(Now);
            device.Commands.Note([.. message.Parts.OfType<TransferProgress>()]);
            device.Commands.Offer(answer, packs: false);
            int heard = message.Parts.OfType<RelayMark>().FirstOrDefault()?.Number ?? 0;
            device.Relay.Offer(answer, [.. device.Enrolment.Peers.Select(_devices.GetValueOrDefault)], heard, Now);
            device.Commands.Offer(answer, packs: true);
            Post(device, answer, receipt);
        }

        device.SaveContact();
        return null;
    }

    private void Take(DeviceState device, UpMessage message, MessagePart part)
    {
        // A device never gives its pack up or counts its readings from zero again, unless it has lost its store.
        uint packBefore = device.Status?.PackId ?? 0;
        LoggedReading? latest = device.Readings.Latest;
        switch (part)
        {
            case ReadingBatch batch when device.Readings.Add(batch.Readings) is { Count: > 0 } news:
                _changes.Add(new(device.Name, new ReadingBatch(news)));
                if (news[0].Serial == 0 && news[0].Seconds > latest?.Seconds)
                {
                    Reprovision(device, packBefore);
                }

                break;
            case DecisionReport decision when device.Decisions.Add(decision):
                _changes.Add(new(device.Name, decision));
                break;
            case Alarm alarm:
                if (Raise(device, alarm) && alarm.Kind == AlertKind.StoreDamaged)
                {
                    RepeatOrders(device);
                }

                break;
            case CommandResult result
                when device.Commands.Settle(result) is { State: CommandState.Refused } refused
                    && StoredPack(refused.PackId) is { } pack:
                // An update is refused when the device's pack is not the one that it was made for.
                if (
                    refused.Bytes < pack.Length
                    && device.Commands.All.Last(command => command.PackId != 0).Id == refused.Id
                )
                {
                    QueuePack(device, pack, null, refused.Command.Time, Itself);
                }

                break;
            case Status status when device.TakeStatus(status, message, Now):
                _changes.Add(new(device.Name, status));
                if (status.PackId == 0 && packBefore != 0)
                {
                    Reprovision(device, packBefore);
                }

                break;
        }
    }

    private void Post(DeviceState device, DownlinkComposer answer, Receipt receipt)
    {
        foreach (
            byte[] bytes in answer
                .Messages(device.Session!.Value, receipt)
                .Select(message => message.Sealed(device.Enrolment.Key!))
        )
        {
            _mail.Add(new(Topics.Down(device.Name), bytes));
            device.DownlinkBytes += bytes.Length;
        }
    }
}
