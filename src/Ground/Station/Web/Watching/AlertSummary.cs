using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Watching;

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
    public static AlertSummary Of(Alert alert) =>
        new(
            alert.Id,
            alert.Device,
            alert.Alarm.Kind,
            alert.Alarm.Explanation,
            alert.Alarm.Value,
            alert.Alarm.Time ?? alert.Received,
            alert.Alarm.Position?.Lat,
            alert.Alarm.Position?.Lon,
            alert.AcknowledgedBy
        );
}
