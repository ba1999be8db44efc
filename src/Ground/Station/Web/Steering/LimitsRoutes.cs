using System.Text.Json;
using ChlEdge.Ground.Formats.Shapes;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Operations.Orders;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Ground.Station.Web.Shapes;
using ChlEdge.Ground.Station.Web.Watching;
using ChlEdge.Text.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Steering;

/// <summary>New limits for some devices, which all get them or none does.</summary>
/// <param name="Devices">Each with the limits_version that it had when the draft was begun.</param>
/// <param name="Limits">All that each is to have.</param>
/// <param name="ExpiresHours">How long they wait for a device.</param>
internal sealed record LimitsRequest(
    IReadOnlyList<LimitsRecipient> Devices,
    LimitsPlan Limits,
    double ExpiresHours = CommandRules.LongLifetimeHours
)
{
    public LimitsEdit ToEdit() =>
        Devices.Count > 0 && Devices.All(device => device is not null)
            ? new(Devices, Limits.ToLimits(), CommandRules.Lifetime(ExpiresHours))
            : throw new InputException("devices needs the name and version of at least one device.");
}

/// <summary>The limits that a device had confirmed at some time.</summary>
internal sealed record DeviceLimits(string Device, LimitsPlan Limits);

/// <summary>The routes that read, check and send limits.</summary>
internal sealed class LimitsRoutes(GroundStation station, PackLibrary library, AuditLog audit)
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/limits", AppliedBy)
            .WithSummary("The limits that one device or each had confirmed by a time. By default, now.");
        api.MapPost("/limits", Send)
            .WithSummary(
                "Queues what differs from the limits last sent, for all devices or none. A stale version is a 409."
            );
        api.MapPost("/limits/preview", PreviewOf)
            .WithSummary("Checks limits as sending would, and gives their warnings. Nothing is queued.");
        api.MapPost("/regions", RegionAsync)
            .WithSummary("Reads the polygons of the GeoJSON, KML, KMZ or shapefile in the body as one area.");
    }

    private static async Task<JsonElement> RegionAsync(Stream body, string name = "the file")
    {
        using var bytes = new MemoryStream();
        await body.CopyToAsync(bytes);
        return LimitsPlan.Geometry(PolygonFile.Parse(bytes.ToArray(), name));
    }

    private IEnumerable<DeviceLimits> AppliedBy(string? device, DateTimeOffset? time) =>
        station
            .OneOrAll(device)
            .Select(view => new DeviceLimits(
                view.Name,
                LimitsPlan.Of(CommandedLimits.AppliedBy(station.Commands(view.Name), time ?? DateTimeOffset.MaxValue))
            ));

    private List<Preview> PreviewOf(LimitsRequest request) =>
        [
            .. station
                .CheckLimits(request.ToEdit())
                .Select(changes => new Preview(
                    changes.Key,
                    [.. changes.Value.Select(CommandWords.Describe)],
                    CommandWarnings.Of(station, library, changes.Key, changes.Value)
                )),
        ];

    private List<CommandSummary> Send(Caller caller, LimitsRequest request)
    {
        Dictionary<string, Preview> previews = PreviewOf(request).ToDictionary(preview => preview.Device);
        List<CommandSummary> queued = [];
        foreach (IssuedCommand issued in station.SendLimits(request.ToEdit(), caller.Name))
        {
            audit.Record(caller, issued);
            queued.Add(CommandSummary.Of(issued, station) with { Warnings = previews[issued.Device].Warnings });
        }

        return queued;
    }
}
