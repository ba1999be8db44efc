using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Core;

/// <summary>Every device's alerts, in the order that they came.</summary>
internal sealed class AlertLog(StationStore store, TimeProvider clock, ILogger log)
{
    private const string Prefix = "alert/";

    private List<Alert> _alerts = [];

    public IReadOnlyList<Alert> All => _alerts;

    public void Load() =>
        _alerts = [.. store.Records.Numbered(Prefix).Select(record => Read(record.Number, new(record.Value)))];

    /// <summary>
    /// Returns whether it is news. An alarm with no time is a repeat until its like has been acknowledged.
    /// </summary>
    public bool Raise(string device, Alarm alarm)
    {
        bool IsRepeatOf(Alert known) =>
            known.Device == device && known.Alarm == alarm && (alarm.Time is not null || known.Acknowledged is null);
        if (_alerts.Exists(IsRepeatOf))
        {
            return false;
        }

        long id = _alerts.Count == 0 ? 1 : _alerts[^1].Id + 1;
        _alerts.Add(new(id, device, clock.GetUtcNow(), alarm));
        Save(_alerts[^1]);
        log.Alert($"{device}: {alarm.Explanation}.");
        return true;
    }

    /// <summary>The first acknowledgement stands.</summary>
    public Alert Acknowledge(long id, string by) =>
        Update(id, alert =>
            alert.Acknowledged is null ? alert with { AcknowledgedBy = by, Acknowledged = clock.GetUtcNow() } : alert
        );

    private static Alert Read(long id, BitReader reader) =>
        new(id, reader.Text(), reader.Time(), (Alarm)MessagePart.Decode(reader.Bytes())[0])
        {
            Acknowledged = reader.Maybe(reader.Time),
            AcknowledgedBy = reader.Text() is { Length: > 0 } by ? by : null,
        };

    private Alert Update(long id, Func<Alert, Alert> change)
    {
        int index = _alerts.FindIndex(alert => alert.Id == id);
        if (index < 0)
        {
            throw new InputException($"there is no alert {id}.");
        }

        _alerts[index] = change(_alerts[index]);
        Save(_alerts[index]);
        return _alerts[index];
    }

    private void Save(Alert alert)
    {
        BitWriter writer = new BitWriter()
            .Text(alert.Device)
            .Time(alert.Received)
            .Bytes(MessagePart.Encode(alert.Alarm));
        writer.Maybe(alert.Acknowledged, writer.Time).Text(alert.AcknowledgedBy ?? "");
        store.Records.Put(RecordStore.Key(Prefix, alert.Id), writer.ToArray());
        store.Announce(alert.Device, alert);
    }
}
