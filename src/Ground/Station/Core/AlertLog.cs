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

    private readonly HashSet<(string Device, long Id)> _ongoing = [];
    private List<Alert> _alerts = [];

    public IReadOnlyList<Alert> All => _alerts;

    public void Load()
    {
        _alerts = [.. store.Records.Numbered(Prefix).Select(record => Read(record.Number, new(record.Value)))];
        _ongoing.Clear();
        _ongoing.UnionWith(_alerts.Where(alert => alert.IsOngoing).Select(alert => (alert.Device, alert.Id)));
    }

    /// <summary>
    /// Returns whether it is news. An alarm with no time is a repeat until its like has ended or been acknowledged.
    /// </summary>
    public bool Raise(string device, Alarm alarm)
    {
        bool IsRepeatOf(Alert known) =>
            known.Device == device
            && known.Alarm == alarm
            && (alarm.Time is not null || known is { Acknowledged: null, Ended: null });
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

    /// <summary>Takes an acknowledgement back.</summary>
    public Alert Reopen(long id) => Update(id, alert => alert with { AcknowledgedBy = null, Acknowledged = null });

    /// <summary>Call it for each fresh message, with its status if it has one.</summary>
    public void EndWhatIsOver(string device, Status? status)
    {
        foreach ((_, long id) in _ongoing.Where(ongoing => ongoing.Device == device).ToList())
        {
            if (AlertTraits.IsOver(_alerts[IndexOf(id)].Alarm, status))
            {
                Update(id, alert => alert with { Ended = clock.GetUtcNow() });
            }
        }
    }

    private static Alert Read(long id, BitReader reader) =>
        new(id, reader.Text(), reader.Time(), (Alarm)MessagePart.Decode(reader.Bytes())[0])
        {
            Acknowledged = reader.Maybe(reader.Time),
            AcknowledgedBy = reader.Text() is { Length: > 0 } by ? by : null,
            Ended = reader.BitsLeft >= BitWriter.TimeBits ? reader.Time() : null,
        };

    private int IndexOf(long id) =>
        _alerts.FindLastIndex(alert => alert.Id == id) is >= 0 and int index
            ? index
            : throw new InputException($"there is no alert {id}.");

    private Alert Update(long id, Func<Alert, Alert> change)
    {
        int index = IndexOf(id);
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
        if (alert.Ended is { } ended)
        {
            writer.Time(ended);
            _ongoing.Remove((alert.Device, alert.Id));
        }
        else if (alert.IsOngoing)
        {
            _ongoing.Add((alert.Device, alert.Id));
        }

        store.Records.Put(RecordStore.Key(Prefix, alert.Id), writer.ToArray());
        store.Announce(alert.Device, alert);
    }
}
