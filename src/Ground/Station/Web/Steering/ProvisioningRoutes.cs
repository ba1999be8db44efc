using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Security;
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

/// <summary>The routes that enrol devices, and keep their packs fresh.</summary>
internal sealed class ProvisioningRoutes(GroundStation station, ImageWatch watch, AuditLog audit)
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapPost("/devices", Enrol).WithSummary("Enrols a device, and gives its configuration and key.");

        api.MapGet("/watch", () => watch.Status)
            .WithSummary("Which images are watched, and what came of the latest look.");
        api.MapPost("/watch", (Caller caller, WatchRequest request) => Watch(caller, request))
            .WithSummary("Watches a folder, and sends an update when an image arrives.");
        api.MapDelete("/watch", (Caller caller) => Watch(caller, null)).WithSummary("Stops watching.");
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
