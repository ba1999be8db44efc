using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Ground.Station.Core;

/// <summary>Every device's alerts, in the order that they came.</summary>
internal sealed class AlertLog(RecordStore store)
{
    private const string Prefix = "alert/";

    private readonly List<Alert> _alerts =
    [
        .. store.Numbered(Prefix).Select(record => Read(record.Number, new(record.Value))),
    ];

    public IReadOnlyList<Alert> All => _alerts;

    /// <summary>The new alert, or null for a repeat. An alarm with no time is a repeat until its like has been acknowledged.</summary>
    public Alert? Add(string device, Alarm alarm, DateTimeOffset now)
    {
        if (
            _alerts.Exists(known =>
                known.Device == device && known.Alarm == alarm && (alarm.Time is not null || known.Acknowledged is null)
            )
        )
        {
            return null;
        }

        _alerts.Add(new(_alerts.Count == 0 ? 1 : _alerts[^1].Id + 1, device, now, alarm));
        return Saved(_alerts[^1]);
    }

    public Alert? Acknowledge(long id, string by, DateTimeOffset now) =>
        _alerts.FindIndex(alert => alert.Id == id) is >= 0 and int index
            ? Saved(
                _alerts[index] = _alerts[index].Acknowledged is null
                    ? _alerts[index] with
                    {
                        AcknowledgedBy = by,
                        Acknowledged = now,
                    }
                    : _alerts[index]
            )
            : null;

    private static Alert Read(long id, BitReader reader) =>
        new(id, reader.Text(), reader.Time(), (Alarm)MessagePart.Decode(reader.Bytes())[0])
        {
            Acknowledged = reader.Maybe(reader.Time),
            AcknowledgedBy = reader.Text() is { Length: > 0 } by ? by : null,
        };

    private Alert Saved(Alert alert)
    {
        BitWriter writer = new BitWriter()
            .Text(alert.Device)
            .Time(alert.Received)
            .Bytes(MessagePart.Encode(alert.Alarm));
        store.Put(
            RecordStore.Key(Prefix, alert.Id),
            writer.Maybe(alert.Acknowledged, writer.Time).Text(alert.AcknowledgedBy ?? "").ToArray()
        );
        return alert;
    }
}
