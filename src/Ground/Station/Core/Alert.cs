using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>An alarm as the station keeps it.</summary>
internal sealed record Alert(long Id, string Device, DateTimeOffset Received, Alarm Alarm)
{
    public string? AcknowledgedBy { get; init; }

    public DateTimeOffset? Acknowledged { get; init; }
}
