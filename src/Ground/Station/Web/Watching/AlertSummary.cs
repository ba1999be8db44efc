using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>An alert. Its explanation is in the past tense once its cause has ended.</summary>
internal sealed record AlertSummary(
    long Id,
    string Device,
    AlertKind Kind,
    string Explanation,
    double Value,
    DateTimeOffset Time,
    double? Lat,
    double? Lon,
    string? AcknowledgedBy
)
{
    public AlertRank Rank { get; init; }

    /// <summary>Whether its cause lasts, as of the device's last report.</summary>
    public bool Ongoing { get; init; }

    /// <summary>When the station learnt that its cause had gone.</summary>
    public DateTimeOffset? Ended { get; init; }

    /// <summary>For a warning of grounding or straying, when that may happen.</summary>
    public DateTimeOffset? Due { get; init; }

    public static AlertSummary Of(Alert alert) =>
        new(
            alert.Id,
            alert.Device,
            alert.Alarm.Kind,
            alert.Explanation,
            alert.Alarm.Value,
            alert.Time,
            alert.Alarm.Position?.Lat,
            alert.Alarm.Position?.Lon,
            alert.AcknowledgedBy
        )
        {
            Rank = alert.Rank,
            Ongoing = alert.IsOngoing,
            Ended = alert.Ended,
            Due = alert.Alarm
                is {
                    Kind: AlertKind.Grounding or AlertKind.Straying,
                    Value: > 0 and < 1e4 and var hours,
                    Time.Year: < 9000
                }
                ? alert.Time.AddHours(hours)
                : null,
        };
}
