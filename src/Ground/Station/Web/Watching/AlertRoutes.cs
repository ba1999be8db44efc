using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>The routes that list alerts, acknowledge them and take that back.</summary>
internal sealed class AlertRoutes(GroundStation station, AuditLog audit)
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/alerts", History).WithSummary("The alerts of one device or of all, the latest first.");
        api.MapPost("/alerts/{id}/acknowledge", Acknowledge).WithSummary("Acknowledges an alert.");
        api.MapDelete("/alerts/{id}/acknowledge", Reopen).WithSummary("Takes an acknowledgement back.");
    }

    private IEnumerable<AlertSummary> History(string? device, int limit = 200)
    {
        string? name = device is null ? null : station.Named(device).Name;
        return station
            .Alerts()
            .Where(alert => name is null || alert.Device == name)
            .TakeLast(RequestBounds.Check("limit", limit, 1, 100_000))
            .Reverse()
            .Select(AlertSummary.Of);
    }

    private AlertSummary Acknowledge(Caller caller, long id) =>
        Audited(caller, "Acknowledged", station.Acknowledge(id, caller.Name));

    private AlertSummary Reopen(Caller caller, long id) => Audited(caller, "Reopened", station.Reopen(id));

    private AlertSummary Audited(Caller caller, string verb, Alert alert)
    {
        audit.Record(caller, $"{verb} {alert.Device}: {alert.Explanation}");
        return AlertSummary.Of(alert);
    }
}
