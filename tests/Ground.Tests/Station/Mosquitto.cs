using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using ChlEdge.Link.Delivery;

namespace ChlEdge.Ground.Tests.Station;

/// <summary>Debian's Mosquitto on a free loopback port, with TLS, passwords and the access list that docs/security.md gives.</summary>
internal sealed class Mosquitto : IDisposable
{
    private const string AccessList = """
        user _station
        topic read chledge/+/up
        topic write chledge/+/down
        topic write chledge/+/json/+

        user _gateway
        topic write chledge/+/up
        topic read chledge/+/down

        pattern write chledge/%u/up
        pattern read chledge/%u/down

        """;

    private readonly string _configuration;
    private Process _process;

    public Mosquitto(Scratch scratch, Certificate certificate, params (string User, string Password)[] users)
    {
        string passwords = scratch.Write(
            "passwords",
            string.Concat(users.Select(user => $"{user.User}:{user.Password}\n"))
        );
        Tool.Run("mosquitto_passwd", "-U", passwords).Succeeded();
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Address = new("127.0.0.1", ((IPEndPoint)probe.LocalEndpoint).Port, Tls: true)
            {
                CaFile = certificate.ChainFile,
            };
        }

        _configuration = scratch.Write(
            "mosquitto.conf",
            $"""
            user {Environment.UserName}
            listener {Address.Port} 127.0.0.1
            certfile {certificate.ChainFile}
            keyfile {certificate.KeyFile}
            password_file {passwords}
            acl_file {scratch.Write("acl", AccessList)}
            connection_messages false

            """
        );
        _process = Start();
    }

    public BrokerAddress Address { get; }

    /// <summary>Kills it, with whatever it was carrying, and starts it again.</summary>
    public void Restart()
    {
        Dispose();
        _process = Start();
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private Process Start()
    {
        Process process = Tool.Start("/usr/sbin/mosquitto", "-c", _configuration);
        for (string log = ""; !log.EndsWith(" running", StringComparison.Ordinal); )
        {
            log +=
                "\n"
                + (
                    process.StandardError.ReadLine()
                    ?? throw new InvalidOperationException($"Mosquitto did not start:{log}")
                );
        }

        return process;
    }
}
