using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Ground.Station.Web.Jobs;
using ChlEdge.Ground.Station.Web.Shapes;
using ChlEdge.Ground.Station.Web.Watching;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Text.Files;
using ChlEdge.Text.Shapes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Steering;

/// <summary>A device to enrol.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Kind">Which example its configuration starts from: glider, boat or mooring.</param>
/// <param name="Broker">The broker as it will reach it. By default it keeps the example's link.</param>
internal sealed record EnrolRequest(string Name, string Kind = "glider", string? Broker = null);

internal sealed record NamedText(string Name, string Text);

/// <summary>The files that a new device needs. Its key is never given again.</summary>
internal sealed record Kit(string Name, IReadOnlyList<NamedText> Files);

/// <summary>The routes that change what the fleet does.</summary>
internal sealed class SteeringRoutes(GroundStation station, PackJobs packs, ImageWatch watch, AuditLog audit)
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapPost("/devices", Enrol).WithSummary("Enrols a device, and gives its configuration and key.");
        api.MapPost("/devices/{name}/commands", Issue).WithSummary("Queues a command or a pack.");
        api.MapGet("/commands", Commands)
            .WithSummary("The latest commands to one device or to each, and how far they have come.");
        api.MapPost("/regions", RegionAsync)
            .WithSummary("Reads the polygons of the GeoJSON file in the body as one area.");
        api.MapGet("/watch", () => watch.Status)
            .WithSummary("Which images are watched, and what came of the latest look.");
        api.MapPost("/watch", (Caller caller, WatchRequest request) => Watch(caller, request))
            .WithSummary("Watches a folder, and sends an update when an image arrives.");
        api.MapDelete("/watch", (Caller caller) => Watch(caller, null)).WithSummary("Stops watching.");
    }

    private static async Task<JsonElement> RegionAsync(Stream body, string name = "the file")
    {
        using var bytes = new MemoryStream();
        await body.CopyToAsync(bytes);
        return LimitsPlan.Geometry(GeoJson.Parse(TextFile.Decode(bytes.ToArray(), name, "GeoJSON"), name));
    }

    private Kit Enrol(Caller caller, EnrolRequest request)
    {
        string kind = DeviceTemplate.CheckKind(request.Kind);
        string configuration = DeviceTemplate.Text(
            kind,
            request.Name,
            request.Broker is null ? null : BrokerAddress.Parse(request.Broker)
        );
        var key = DeviceKey.Generate();
        station.Enrol(request.Name, key);
        audit.Record(caller, $"Enrolled {request.Name}");
        return new(
            request.Name,
            [new(DeviceKit.ConfigurationFile, configuration), new(DeviceKit.KeyFile, key.FileText)]
        );
    }

    private CommandSummary Issue(Caller caller, string name, CommandRequest request)
    {
        string device = station.Named(name).Name;
        IssuedCommand issued =
            request.Kind == CommandKind.Pack
                ? new SendPack(device, packs.Draft(request.Pack), caller.Name).Run(station)
                : IssueCommand.Of(device, request.ToCommand(), request.ExpiresHours, caller.Name).Run(station);
        audit.Record(caller, issued);
        return CommandSummary.Of(issued);
    }

    private IEnumerable<CommandSummary> Commands(string? device, int limit = 50)
    {
        RequestBounds.Check("limit", limit, 1, 10_000);
        return station
            .OneOrAll(device)
            .SelectMany(view => station.Commands(view.Name).TakeLast(limit).Reverse())
            .Select(CommandSummary.Of);
    }

    private WatchStatus Watch(Caller caller, WatchRequest? request)
    {
        watch.Set(request);
        audit.Record(
            caller,
            request is null ? "Stopped watching for images" : $"Started watching {request.Images} for images"
        );
        return watch.Status;
    }
}
