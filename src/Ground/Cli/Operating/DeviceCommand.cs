using System.CommandLine;
using System.Text.Json;
using ChlEdge.Ground.Station.Operations;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Operating;

internal static class DeviceCommand
{
    public static Command Create() =>
        new("device", "Enrol devices, and manage their keys and fleets.")
        {
            Add(),
            List(),
            Rekey(),
            Revoke(),
            Share(),
            Commands(),
        };

    private static Command Add()
    {
        Argument<string> name = StationRequests.DeviceName();
        Option<string> kind = Options.Parsed(
            "--kind",
            "Which example its configuration starts from.",
            string.Join('|', DeviceTemplate.Kinds),
            DeviceTemplate.CheckKind
        );
        kind.DefaultValueFactory = _ => DeviceTemplate.Kinds[0];
        var folder = new Option<string>("--out")
        {
            Description = "The folder for its device.toml and device.key. By default, its name.",
            HelpName = "folder",
        };
        Option<BrokerAddress?> broker = Options.Parsed<BrokerAddress?>(
            "--broker",
            "The broker as the device will reach it. By default it keeps the example's link.",
            "address",
            BrokerAddress.Parse
        );
        var authority = new Option<string>("--ca")
        {
            Description = "The certificates that it is to trust the broker by.",
            HelpName = "file",
        };
        return new Command("add", "Enrol a device, and write its configuration and key.")
        {
            name,
            kind,
            folder,
            broker,
            authority,
        }.AsksWith(
            async (parsed, ask) =>
            {
                string device = Topics.CheckName(parsed.GetRequiredValue(name)),
                    kit = parsed.GetValue(folder) ?? device;
                BrokerAddress? address = (parsed.GetValue(broker), parsed.GetValue(authority)) switch
                {
                    (not { Tls: true }, not null) => throw new InputException(
                        "--ca goes with a --broker that starts with mqtts://."
                    ),
                    var (given, caFile) => given is null ? null : given with { CaFile = caFile },
                };
                JsonElement enrolled = await DeviceKit.WriteAsync(
                    kit,
                    device,
                    parsed.GetRequiredValue(kind),
                    address,
                    key => ask(new EnrolDevice(device, key.Secret.ToArray()))
                );
                return (
                    enrolled,
                    $"{device} is enrolled. Edit {Path.Combine(kit, DeviceKit.ConfigurationFile)}, "
                        + $"and copy the folder's files to the board. {DeviceKit.KeyFile} is a secret."
                );
            }
        );
    }

    private static Command List() =>
        new Command("list", "List the devices.").Asks(
            _ => new ListDevices(),
            result =>
                StationRequests.Table(
                    result.GetProperty("devices"),
                    "name",
                    "last_contact",
                    "silent",
                    "readings",
                    "refused",
                    "revoked",
                    "peers"
                )
        );

    private static Command Rekey()
    {
        Argument<string> name = StationRequests.DeviceName();
        var file = new Option<string>("--out")
        {
            Description = "The file for the new key.",
            HelpName = "file",
            Required = true,
        };
        return new Command("rekey", "Replace a device's key. The old one stops working at once.")
        {
            name,
            file,
        }.AsksWith(
            async (parsed, ask) =>
            {
                string device = parsed.GetRequiredValue(name);
                string path = parsed.GetRequiredValue(file);
                JsonElement result = await DeviceKit.WriteKeyAsync(path, key =>
                    ask(new SetDeviceKey(device, key.Secret.ToArray()))
                );
                return (
                    result,
                    $"{device} has a new key. Put {path} on the board as {DeviceKit.KeyFile}. "
                        + "Until then it keeps its readings."
                );
            }
        );
    }

    private static Command Revoke()
    {
        Argument<string> name = StationRequests.DeviceName();
        return new Command("revoke", "Stop trusting a device. Its readings are kept.") { name }.Asks(
            parsed => new SetDeviceKey(parsed.GetRequiredValue(name), null),
            result => $"{result.GetProperty("name")}'s key is revoked."
        );
    }

    private static Command Share()
    {
        var names = new Argument<string[]>("names")
        {
            Description = "Up to 8 devices. One alone leaves its fleet.",
            Arity = ArgumentArity.OneOrMore,
        };
        return new Command("share", "Make devices a fleet: each is sent the others' readings and routes.")
        {
            names,
        }.Asks(
            parsed => new ShareFleet(parsed.GetRequiredValue(names)),
            result => StationRequests.Table(result.GetProperty("devices"), "name", "peers")
        );
    }

    private static Command Commands()
    {
        Argument<string> name = StationRequests.DeviceName();
        return new Command("commands", "Show how far each command to a device has come.") { name }.Asks(
            parsed => new ListCommands(parsed.GetRequiredValue(name)),
            result =>
                StationRequests.Table(
                    result.GetProperty("commands"),
                    "id",
                    "kind",
                    "state",
                    "chunks_delivered",
                    "chunks",
                    "issued",
                    "by",
                    "standing",
                    "detail"
                )
        );
    }
}
