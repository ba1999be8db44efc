using ChlEdge.Link.Messages;
using ChlEdge.Storage.Records;

namespace ChlEdge.Ground.Station.Core;

/// <summary>Carries on after the station's store has gone back in time, to a backup or through damage.</summary>
internal sealed class StoreRecovery(
    StationStore store,
    DeviceRegistry devices,
    AlertLog alerts,
    CommandDispatcher dispatcher,
    TimeProvider clock
)
{
    /// <summary>The key of a record that tells a station's store from a device's.</summary>
    public const string StationMark = "station";

    /// <summary>Each device is asked for all that it still has. Repeats cost bytes, but are stored once.</summary>
    public void AfterDamage() => Reload(since: _ => null);

    /// <inheritdoc cref="GroundStation.Restore"/>
    public string Restore(StoreSnapshot backup)
    {
        RecordStore records = store.Records;
        Dictionary<string, byte[]> kept = records.All(Enrolment.Prefix).Concat(records.All("session/")).ToDictionary();
        records.Replace(
            backup
                .Records()
                .Where(record => !kept.ContainsKey(record.Key))
                .Concat(kept.Select(record => (record.Key, record.Value))),
            "replaced"
        );
        devices.Load();
        foreach (DeviceState device in devices.All)
        {
            device.Commands.Expire(clock.GetUtcNow(), all: true);
        }

        records.Commit();
        Reload(since: device => device.Readings.Latest?.Time);
        foreach (DeviceState device in devices.All)
        {
            store.Announce(device.Name, devices.ViewOf(device));
        }

        return records.SetAside[^1];
    }

    /// <param name="since">The earliest reading to ask a device for, or null for all.</param>
    private void Reload(Func<DeviceState, DateTimeOffset?> since)
    {
        store.StartAfresh();

        // The latest contacts have been forgotten, which is no fault of the devices.
        devices.ListeningSince = clock.GetUtcNow();
        alerts.Load();
        devices.Load();
        foreach (DeviceState device in devices.All.Where(device => device.Enrolment.Key is not null))
        {
            dispatcher.QueueOwn(device, new(CommandKind.Resend, default) { Time = since(device) });
        }
    }
}
