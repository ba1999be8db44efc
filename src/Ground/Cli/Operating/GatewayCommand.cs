using System.CommandLine;
using ChlEdge.Ground.Station.Gateways;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Operating;

internal static class GatewayCommand
{
    public static Command Create()
    {
        var inbox = new Option<string>("--inbox")
        {
            Description = "Where messages from the modems arrive, as .sbd files with the IMEI in their names.",
            HelpName = "folder",
            Required = true,
        };
        var outbox = new Option<string>("--outbox")
        {
            Description = "Where to leave messages for the modems.",
            HelpName = "folder",
            Required = true,
        };
        var devices = new Option<string[]>("--device")
        {
            Description = "A device and its modem. May be repeated.",
            HelpName = "name=imei",
            Required = true,
        };
        Option<BrokerAddress> broker = Options
            .Parsed("--mqtt", "The station's broker, such as 127.0.0.1:1883.", "address", BrokerAddress.Parse)
            .Required();
        var authority = new Option<string>("--ca")
        {
            Description = "The certificates to trust, instead of the system's.",
            HelpName = "file",
        };
        var password = new Option<string>("--password-file")
        {
            Description = "The station's gateway.password, for a broker that asks for one.",
            HelpName = "file",
        };
        var command = new Command("gateway", "Bridge folders of Iridium .sbd files, one each way, to the broker.")
        {
            inbox,
            outbox,
            devices,
            broker,
            authority,
            password,
        };
        command.SetAction(
            (parsed, cancel) =>
            {
                var folders = new SbdFolders(
                    parsed.GetRequiredValue(inbox),
                    parsed.GetRequiredValue(outbox),
                    Modems(parsed.GetRequiredValue(devices)),
                    parsed.Log()
                );
                string? secret = parsed.GetValue(password) is { } path ? SecretFile.Read(path) : null;
                return new SbdGateway(
                    folders,
                    parsed.GetRequiredValue(broker) with
                    {
                        CaFile = parsed.GetValue(authority),
                    },
                    secret,
                    parsed.Log()
                ).RunAsync(cancel);
            }
        );
        return command;
    }

    private static Dictionary<string, string> Modems(string[] pairs)
    {
        Dictionary<string, string> devices = [];
        foreach (string pair in pairs)
        {
            if (pair.Split('=') is not [string name, { Length: 15 } imei] || !imei.All(char.IsAsciiDigit))
            {
                throw new InputException(
                    $"--device '{pair}' is not a name and an IMEI of 15 digits, such as mooring1=300234010000001."
                );
            }

            if (devices.ContainsValue(name) || !devices.TryAdd(imei, Topics.CheckName(name)))
            {
                throw new InputException($"--device '{pair}' repeats a name or an IMEI. Each device has one modem.");
            }
        }

        return devices;
    }
}
