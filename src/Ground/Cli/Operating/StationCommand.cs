using System.CommandLine;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Ground.Station.Web;
using ChlEdge.Ground.Station.Web.Http;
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
        var command = new Command("station", "Run the ground station.") { data, http, mqtt, certificate, key };
        var brokerOptions = new BrokerCommandOptions(command);
        var webOptions = new WebCommandOptions(command);
        command.SetAction(
            async (parsed, cancel) =>
            {
                StationOptions options = brokerOptions.Read(parsed, new(parsed.GetRequiredValue(data))) with
                {
                    Mqtt = parsed.GetRequiredValue(mqtt),
                    Certificate = Certificate(parsed.GetValue(certificate), parsed.GetValue(key)),
                };
                WebOptions page = webOptions.Read(parsed, parsed.GetRequiredValue(http), options.Certificate);
                await using StationHost host = await StationHost.StartAsync(options, parsed.Log(), cancel);
                await using WebServer web = await WebServer.StartAsync(
                    host,
                    page,
                    RehearsalJob.Run,
                    parsed.Log(),
                    cancel
                );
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
                    $"'{text}' is not an address of this machine with a port, "
                        + $"such as 127.0.0.1:{port} or 0.0.0.0:{port}."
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
