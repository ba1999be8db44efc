using System.Text.Json;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Station.Core;

/// <summary>What the station knows, in the shapes that it republishes as JSON. Their keys are a promise.</summary>
internal static class JsonTopics
{
    public static Publication? Publish(StationChange change) =>
        change.Item switch
        {
            ReadingBatch batch => On(change, "readings", batch.Readings.Select(reading => Of(change.Device, reading))),
            Status status => On(change, "status", Of(change.Device, status)),
            DecisionReport decision => On(change, "decision", Of(change.Device, decision)),
            Alert alert => On(change, "alert", Of(alert)),
            IssuedCommand command => On(change, "command", Of(command)),
            _ => null,
        };

    public static object Of(string device, LoggedReading reading) =>
        new
        {
            Device = device,
            Time = reading.Time.UtcDateTime,
            Lat = Number(reading.Position.Lat),
            Lon = Number(reading.Position.Lon),
            Chl = Number(reading.Chl),
            reading.Verdict,
            Qartod = (int)reading.Flags.Overall,
        };

    public static object Of(string device, Status status) =>
        new
        {
            Device = device,
            Time = status.Time?.UtcDateTime,
            status.Position?.Lat,
            status.Position?.Lon,
            status.Battery,
            Faults = Enum.GetValues<Faults>().Where(fault => (status.Faults & fault) != 0),
            status.Armed,
            Order = status.IsVehicle ? status.Order : (CommandKind?)null,
            Pack = PackName(status.PackId),
            status.Backlog,
            status.BytesToday,
            DailyBytes = status.DailyBytes > 0 ? status.DailyBytes : (long?)null,
            status.Dropped,
            status.Refused,
            NextContactMinutes = status.NextContactIn.TotalMinutes,
            SensorGain = Math.Round(status.Gain.Value, 3),
            SensorGainSdLog10 = status.Gain.SdLog10,
            SensorDriftLog10PerDay = status.DriftLog10PerDay,
        };

    public static object Of(string device, DecisionReport decision) =>
        new
        {
            Device = device,
            Time = decision.Time.UtcDateTime,
            decision.Position.Lat,
            decision.Position.Lon,
            Reason = (object?)decision.Reason ?? decision.Next.Reason,
            Explanation = DecisionWords.Explain(decision, order: null),
            decision.ExpectedGain,
            decision.Armed,
            NextSample = decision.Next.Time.UtcDateTime,
            Waypoints = decision.Waypoints.Select(Of),
        };

    public static object Of(Alert alert) =>
        new
        {
            alert.Id,
            alert.Device,
            alert.Alarm.Kind,
            alert.Explanation,
            alert.Alarm.Value,
            Time = ToSecond(alert.Time),
            alert.Alarm.Position?.Lat,
            alert.Alarm.Position?.Lon,
            alert.AcknowledgedBy,
            alert.Rank,
            Ended = ToSecond(alert.Ended),
        };

    public static object Of(IssuedCommand command) =>
        new
        {
            command.Id,
            command.Device,
            command.Command.Kind,
            command.State,
            command.By,
            Issued = ToSecond(command.Issued),
            Expires = command.Command.Expires.UtcDateTime,
            command.Bytes,
            command.Chunks,
            command.ChunksDelivered,
            Pack = PackName(command.PackId),
        };

    public static object Of(DeviceView device) =>
        new
        {
            device.Name,
            Revoked = device.IsRevoked,
            LastContact = ToSecond(device.LastContact),
            Silent = device.IsSilent,
            device.Readings,
            device.UplinkBytes,
            device.DownlinkBytes,
            device.Refused,
            device.Peers,
            Status = device.Status is { } status ? Of(device.Name, status) : null,
        };

    private static object Of(GeoPoint point) => new { point.Lat, point.Lon };

    /// <summary>As it is stored, so that a restart does not change it.</summary>
    private static DateTime? ToSecond(DateTimeOffset? time) =>
        time?.UtcDateTime.AddTicks(-(time.Value.UtcTicks % TimeSpan.TicksPerSecond));

    private static double? Number(double value) => double.IsFinite(value) ? value : null;

    private static string? PackName(uint id) => id == 0 ? null : $"{id:x8}";

    private static Publication On(StationChange change, string subject, object value) =>
        new(Topics.Json(change.Device, subject), JsonSerializer.SerializeToUtf8Bytes(value, ResultJson.Options));
}
