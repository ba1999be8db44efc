using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>An alarm as the station keeps it.</summary>
internal sealed record Alert(long Id, string Device, DateTimeOffset Received, Alarm Alarm)
{
    public string? AcknowledgedBy { get; init; }

    public DateTimeOffset? Acknowledged { get; init; }

    /// <summary>When the station learnt that its cause had gone. An event, such as a bloom, has no end.</summary>
    public DateTimeOffset? Ended { get; init; }

    public DateTimeOffset Time => Alarm.Time ?? Received;

    public AlertRank Rank => AlertTraits.Of(Alarm).Rank;

    /// <summary>Whether its cause lasts, as far as the station knows.</summary>
    public bool IsOngoing => Ended is null && AlertTraits.Of(Alarm).IsLasting;

    /// <summary>What happened, in the past tense once it is over.</summary>
    public string Explanation => Ended is null ? Alarm.Explanation : AlertTraits.Of(Alarm).Past ?? Alarm.Explanation;

    /// <summary>
    /// Those that wait for a person. A device warns again as a danger nears, and then its latest word stands for the
    /// rest.
    /// </summary>
    public static IEnumerable<Alert> Open(IEnumerable<Alert> alerts) =>
        alerts
            .GroupBy(alert =>
                (
                    alert.Device,
                    alert.Alarm.Kind,
                    alert.Ended,
                    Event: AlertTraits.Of(alert.Alarm).IsLasting ? 0 : alert.Id
                )
            )
            .Select(episode => episode.MaxBy(alert => (alert.Time, alert.Id))!)
            .Where(alert => alert.Acknowledged is null);
}
