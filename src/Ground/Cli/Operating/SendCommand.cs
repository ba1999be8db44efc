using System.CommandLine;
using System.Text.Json;
using ChlEdge.Ground.Formats.Shapes;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Ground.Station.Web.Files;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Operating;

internal static class SendCommand
{
    private static string Operator => $"{Environment.UserName} at the command line";

    public static Command Create() =>
        new("send", "Queue a pack or a command for a device.")
        {
            PackFile(),
            GoTo(),
            Order("hold", "Hold station.", CommandKind.Hold),
            Order("home", "Go to the recovery point.", CommandKind.GoHome),
            Order("survey", "Go back to surveying.", CommandKind.Survey),
            Fence(),
            RecoveryOrder(),
            MinDepth(),
            Cadence(),
            Order("arm", "Let it steer.", CommandKind.Arm),
            Order("disarm", "Stop it steering. Its waypoints become advice.", CommandKind.Disarm),
            Resend(),
            Withdraw(),
        };

    private static Command PackFile()
    {
        Argument<string> name = StationRequests.DeviceName(),
            file = new("file") { Description = "The pack." };
        return new Command("pack", "Send a pack, without the sections that the device already has.")
        {
            name,
            file,
        }.Asks(
            parsed => new SendPack(
                parsed.GetRequiredValue(name),
                Pack.Load(parsed.GetRequiredValue(file)).Bytes,
                Operator
            ),
            Queued
        );
    }

    private static Command GoTo()
    {
        Option<GeoPoint?> point = Options.Point("--to", "The point.").Required();
        return Order(
            "goto",
            "Go to a point, within the limits, and hold there.",
            CommandKind.GoTo,
            (parsed, command) => command with { Point = parsed.GetValue(point) },
            point
        );
    }

    private static Command Fence()
    {
        var fence = new Option<string>("--inside")
        {
            Description = "Polygons to stay inside: GeoJSON, KML, KMZ or a shapefile.",
            HelpName = "file",
        };
        var keepOuts = new Option<string[]>("--keep-out")
        {
            Description = "Polygons to stay out of, likewise. May be repeated.",
            HelpName = "file",
        };
        var none = new Option<bool>("--none") { Description = "Remove the fence and every keep-out." };
        return Order(
            "fence",
            "Replace the fence and all the keep-outs.",
            CommandKind.Fence,
            Fill,
            fence,
            keepOuts,
            none
        );

        OperatorCommand Fill(ParseResult parsed, OperatorCommand command)
        {
            command = command with
            {
                Fence = parsed.GetValue(fence) is { } path ? PolygonFile.Load(path) : null,
                KeepOuts = [.. (parsed.GetValue(keepOuts) ?? []).Select(PolygonFile.Load)],
            };
            return parsed.GetValue(none) == command is { Fence: null, KeepOuts: [] }
                ? command
                : throw new InputException("give --inside or --keep-out, or else --none alone.");
        }
    }

    private static Command RecoveryOrder()
    {
        Option<GeoPoint?> point = Options.Point("--at", "Where the vehicle is picked up.").Required();
        Option<DateTimeOffset?> deadline = Options.Time("--by", "When it must be there.");
        Option<double> reserve = Options.Number(
            "--reserve-hours",
            "Sailing time to leave unused.",
            CommandRules.ReserveHours.Least,
            CommandRules.ReserveHours.Most,
            Recovery.UsualReserveHours
        );
        return Order("recovery", "Replace the recovery point.", CommandKind.Recovery, Fill, point, deadline, reserve);

        OperatorCommand Fill(ParseResult parsed, OperatorCommand command) =>
            command with
            {
                Recovery = new(
                    parsed.GetRequiredValue(point)!.Value,
                    parsed.GetValue(deadline) ?? DateTimeOffset.MaxValue,
                    TimeSpan.FromHours(parsed.GetValue(reserve))
                ),
            };
    }

    private static Command MinDepth()
    {
        Option<double?> metres = Options.Number(
            "--metres",
            "The least depth of water along any leg, by the pack's chart.",
            CommandRules.MinDepthM.Least,
            CommandRules.MinDepthM.Most
        );
        metres.Aliases.Add("--min-depth");
        var none = new Option<bool>("--none") { Description = "Remove the minimum depth." };
        return Order("min-depth", "Replace the minimum depth.", CommandKind.MinDepth, Fill, metres, none);

        OperatorCommand Fill(ParseResult parsed, OperatorCommand command) =>
            parsed.GetValue(none) == (parsed.GetValue(metres) is null)
                ? command with
                {
                    MinDepthM = parsed.GetValue(metres),
                }
                : throw new InputException("give either --metres or --none.");
    }

    private static Command Cadence()
    {
        Option<int?> seconds = Options
            .Number(
                "--seconds",
                "The time between samples. 0 goes back to the configuration.",
                0,
                (int)OperatorCommand.LongestCadence.TotalSeconds
            )
            .Required();
        return Order(
            "cadence",
            "Sample at a fixed interval.",
            CommandKind.Cadence,
            (parsed, command) => command with { Cadence = TimeSpan.FromSeconds(parsed.GetValue(seconds) ?? 0) },
            seconds
        );
    }

    private static Command Resend()
    {
        Option<DateTimeOffset?> since = Options.Time(
            "--since",
            "The earliest reading wanted. By default, all that it has."
        );
        return Order(
            "resend",
            "Send delivered readings again.",
            CommandKind.Resend,
            (parsed, command) => command with { Time = parsed.GetValue(since) },
            since
        );
    }

    private static Command Withdraw()
    {
        Argument<string> name = StationRequests.DeviceName();
        var id = new Argument<uint>("id")
        {
            Description = "The command's number, as 'chledge device commands' lists it.",
        };
        return new Command("withdraw", "Take back a command that the device has not confirmed.") { name, id }.Asks(
            parsed => new WithdrawCommand(parsed.GetRequiredValue(name), parsed.GetRequiredValue(id), Operator),
            result => $"Command {result.GetProperty("id")} is withdrawn. {result.GetProperty("consequence")}"
        );
    }

    private static Command Order(
        string verb,
        string description,
        CommandKind kind,
        Func<ParseResult, OperatorCommand, OperatorCommand>? fill = null,
        params Option[] options
    )
    {
        Argument<string> name = StationRequests.DeviceName();
        Option<double> hours = Options.Number(
            "--expires-hours",
            "How long it may wait for the device.",
            CommandRules.LifetimeHours.Least,
            CommandRules.LifetimeHours.Most,
            CommandRules.UsualLifetimeHours
        );
        var command = new Command(verb, description) { name };
        Array.ForEach([.. options, hours], command.Add);
        return command.Asks(
            parsed =>
                IssueCommand.Of(
                    parsed.GetRequiredValue(name),
                    fill?.Invoke(parsed, new(kind, default)) ?? new(kind, default),
                    parsed.GetValue(hours),
                    Operator
                ) with
                {
                    PackFolder = FileShelf.FolderIn(parsed.GetRequiredValue<string>("--data")),
                },
            Queued
        );
    }

    private static string Queued(JsonElement command) =>
        $"Queued as command {command.GetProperty("id")}: {command.Count("bytes")} in {command.Count("chunks")}. "
        + $"'chledge device commands {command.GetProperty("device")}' shows how far it has come.";
}
