using System.CommandLine;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Ground.Station.Web;
using ChlEdge.Link.Delivery;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Operating;

internal static class StationCommand
{
    public static Command Create()
    {
        Option<string> data = DataOption();
        Option<IPEndPoint> http = EndPoint("--http", "Where the web pages and the API listen.", 8080);
        Option<IPEndPoint> mqtt = EndPoint(
            "--mqtt",
            "Where the embedded broker listens. Beyond this machine it needs TLS.",
            1883
        );
        var certificate = new Option<string>("--tls-cert")
        {
            Description = "The station's certificate chain, in PEM.",
            HelpName = "file",
        };
        var key = new Option<string>("--tls-key") { Description = "Its private key, in PEM.", HelpName = "file" };
        Option<BrokerAddress?> broker = Options.Parsed<BrokerAddress?>(
            "--broker",
            "Use this broker instead of the embedded one.",
            "address",
            BrokerAddress.Parse
        );
        var user = new Option<string>("--broker-user")
        {
            Description = "The station's name at that broker.",
            HelpName = "name",
        };
        var password = new Option<string>("--broker-password-file")
        {
            Description = "A file that holds its password.",
            HelpName = "file",
        };
        var authority = new Option<string>("--broker-ca")
        {
            Description = "The certificates to trust that broker by, instead of the system's.",
            HelpName = "file",
        };
        var command = new Command("station", "Run the ground station.")
        {
            data,
            http,
            mqtt,
            certificate,
            key,
            broker,
            user,
            password,
            authority,
        };
        var webOptions = new WebCommandOptions(command);
        command.SetAction(
            async (parsed, cancel) =>
            {
                parsed.OnlyWith(broker, "the address of the other broker", user, password, authority);
                BrokerAddress? external = parsed.GetValue(broker);
                if (external is not null && parsed.GetResult(mqtt) is { Implicit: false })
                {
                    throw new InputException("--mqtt runs a broker and --broker uses another. Give one of them.");
                }

                if (
                    external is not null
                    && !BrokerAddress.IsLoopback(external.Host)
                    && (parsed.GetValue(user) is null || parsed.GetValue(password) is null)
                )
                {
                    throw new InputException(
                        $"{external.Host} is not this machine, so its broker needs --broker-user and --broker-password-file."
                    );
                }

                var options = new StationOptions(parsed.GetRequiredValue(data))
                {
                    Mqtt = parsed.GetRequiredValue(mqtt),
                    Certificate = Certificate(parsed.GetValue(certificate), parsed.GetValue(key)),
                    Broker = external is null ? null : external with { CaFile = parsed.GetValue(authority) },
                    BrokerUser = parsed.GetValue(user),
                    BrokerPasswordFile = parsed.GetValue(password),
                };
                WebOptions page = webOptions.Read(parsed, parsed.GetRequiredValue(http), options.Certificate);
                await using StationHost host = await StationHost.StartAsync(options, parsed.Log(), cancel);
                await using WebServer web = await WebServer.StartAsync(host, page, parsed.Log(), cancel);
                parsed.Log().Inform($"The station is at {web.Url}, and its broker at {host.Broker}. Ctrl-C stops it.");
                await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        );
        return command;
    }

    /// <summary>The option of every command that works on a station.</summary>
    public static Option<string> DataOption() =>
        new("--data")
        {
            Description = "The station's folder.",
            HelpName = "folder",
            DefaultValueFactory = _ => "chledge-data",
        };

    public static Option<IPEndPoint> EndPoint(string name, string description, int port)
    {
        Option<IPEndPoint> option = Options.Parsed(name, description, "host:port", text =>
            IPEndPoint.TryParse(
                text.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase),
                out IPEndPoint? endPoint
            ) && text.EndsWith($":{endPoint.Port}", StringComparison.Ordinal)
                ? endPoint
                : throw new InputException(
                    $"'{text}' is not an address of this machine with a port, such as 127.0.0.1:{port} or 0.0.0.0:{port}."
                )
        );
        option.DefaultValueFactory = _ => new(IPAddress.Loopback, port);
        return option;
    }

    private static SslStreamCertificateContext? Certificate(string? chainPath, string? keyPath)
    {
        if (chainPath is null || keyPath is null)
        {
            return chainPath == keyPath ? null : throw new InputException("--tls-cert and --tls-key go together.");
        }

        try
        {
            string pem = Encoding.UTF8.GetString(InputFile.ReadAll(chainPath, 1 << 20));
            X509Certificate2Collection chain = [];
            chain.ImportFromPem(pem);
            return SslStreamCertificateContext.Create(
                X509Certificate2.CreateFromPem(pem, SecretFile.Read(keyPath)),
                chain,
                offline: true
            );
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{chainPath} and {keyPath} are not a PEM certificate and its unencrypted key.",
                error
            );
        }
    }
}
