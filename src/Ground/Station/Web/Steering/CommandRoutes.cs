using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Operations.Orders;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Ground.Station.Web.Jobs;
using ChlEdge.Ground.Station.Web.Watching;
using ChlEdge.Link.Messages;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Steering;

/// <summary>A pack for some devices, which all get it or none does.</summary>
/// <param name="Devices">Their names.</param>
/// <param name="Pack">The id that a pack job gave.</param>
internal sealed record PackDelivery(IReadOnlyList<string> Devices, string Pack);

/// <summary>What a pilot should know before sending something to a device.</summary>
/// <param name="Device">Its name.</param>
/// <param name="Commands">What it would be sent, in words.</param>
/// <param name="Warnings">None of these stops it from being sent.</param>
internal sealed record Preview(string Device, IReadOnlyList<string> Commands, IReadOnlyList<string> Warnings);

/// <summary>The routes that queue commands, list them and take them back.</summary>
internal sealed class CommandRoutes(GroundStation station, PackLibrary library, PackJobs packs, AuditLog audit)
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapPost("/devices/{name}/commands", Issue).WithSummary("Queues a command or a pack.");
        api.MapPost("/devices/{name}/commands/preview", PreviewOf)
            .WithSummary("Checks a command other than a pack, and gives its warnings. Nothing is queued.");
        api.MapDelete("/devices/{name}/commands/{id}", Withdraw)
            .WithSummary("Withdraws a command that the device has not confirmed.");
        api.MapGet("/commands", Commands)
            .WithSummary("The latest commands to one device or to each, and how far they have come.");
        api.MapPost("/packs", DeliverPack).WithSummary("Queues a pack for all of some devices, or for none.");
        api.MapPost("/packs/preview", PreviewPack)
            .WithSummary("Gives the warnings about a pack for some devices. Nothing is queued.");
    }

    private CommandSummary Issue(Caller caller, string name, CommandRequest request)
    {
        if (request.Kind == CommandKind.Pack)
        {
            return DeliverPack(caller, new([name], request.Pack ?? ""))[0];
        }

        IssueCommand command = ToStationRequest(caller, name, request);
        List<string> warnings = [.. request.Unused(), .. command.Warnings(station, library)];
        return Audited(caller, command.Run(station)) with { Warnings = warnings };
    }

    private Preview PreviewOf(Caller caller, string name, CommandRequest request) =>
        new(
            name,
            [CommandWords.Describe(request.ToCommand())],
            [.. request.Unused(), .. ToStationRequest(caller, name, request).Warnings(station, library)]
        );

    private IssueCommand ToStationRequest(Caller caller, string name, CommandRequest request) =>
        IssueCommand.Of(station.Named(name).Name, request.ToCommand(), request.ExpiresHours, caller.Name);

    private List<Preview> PreviewPack(PackDelivery delivery)
    {
        KnownPack pack = packs.Draft(delivery.Pack);
        return
        [
            .. delivery
                .Devices.Distinct()
                .Select(name => station.Named(name).Name)
                .Select(name => new Preview(
                    name,
                    [$"Pack {pack.Id:x8}"],
                    CommandWarnings.OfPack(station, name, pack.Prior)
                )),
        ];
    }

    private List<CommandSummary> DeliverPack(Caller caller, PackDelivery delivery)
    {
        List<Preview> previews = PreviewPack(delivery);
        IReadOnlyList<IssuedCommand> queued = station.SendPack(
            delivery.Devices,
            packs.Draft(delivery.Pack).Bytes,
            caller.Name
        );
        return
        [
            .. queued.Zip(previews, (issued, preview) => Audited(caller, issued) with { Warnings = preview.Warnings }),
        ];
    }

    private CommandSummary Withdraw(Caller caller, string name, uint id)
    {
        (IssuedCommand command, Withdrawal withdrawal) = station.Withdraw(station.Named(name).Name, id, caller.Name);
        audit.Record(caller, $"{name}: withdrew {command.Description}");
        return CommandSummary.Of(command, station) with { Warnings = [withdrawal.Consequence] };
    }

    private IEnumerable<CommandSummary> Commands(string? device, int limit = 50)
    {
        RequestBounds.Check("limit", limit, 1, 10_000);
        return station
            .OneOrAll(device)
            .Select(view => CommandJudge.For(station, view))
            .SelectMany(judge =>
                judge.Commands.TakeLast(limit).Reverse().Select(issued => CommandSummary.Of(issued, judge))
            );
    }

    private CommandSummary Audited(Caller caller, IssuedCommand issued)
    {
        audit.Record(caller, issued);
        return CommandSummary.Of(issued, station);
    }
}
