using System.Net;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ChlEdge.Text.Files;
using MQTTnet;
using MQTTnet.Formatter;

namespace ChlEdge.Link.Delivery;

/// <summary>Where a broker is, and how to trust it.</summary>
internal sealed record BrokerAddress(string Host, int Port, bool Tls)
{
    /// <summary>A PEM file of the certificates to trust, instead of the system's.</summary>
    public string? CaFile { get; init; }

    /// <summary>Reads mqtts://HOST[:PORT], or for this machine alone mqtt://HOST[:PORT] or HOST:PORT.</summary>
    public static BrokerAddress Parse(string text)
    {
        if (
            Url.Parse(text.Contains("://", StringComparison.Ordinal) ? text : $"mqtt://{text}")
            is not { Scheme: "mqtt" or "mqtts", PathAndQuery: "/" or "", Port: not 0 } uri
        )
        {
            // The text is not repeated, since it may hold a password.
            throw new InputException(
                "a broker's address is like mqtt://127.0.0.1:1883 or mqtts://station.example.org:8883, "
                    + "with no user or path."
            );
        }

        bool tls = uri.Scheme == "mqtts";
        if (!tls && !IsLoopback(uri.IdnHost))
        {
            throw new InputException(
                $"{uri.Host} is not this machine, so its broker needs TLS. Use mqtts://{uri.Host}."
            );
        }

        int usualPort = tls ? 8883 : 1883;
        return new(uri.IdnHost, uri.Port > 0 ? uri.Port : usualPort, tls);
    }

    public static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    /// <summary>MQTT 3.1.1 with a clean session, which every broker has. Nothing relies on a broker's memory.</summary>
    public MqttClientOptions ClientOptions(string clientId, string? user, string? password)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(Host, Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId(clientId)
            .WithCleanSession()
            .WithKeepAlivePeriod(TimeSpan.FromMinutes(5))
            .WithTimeout(TimeSpan.FromSeconds(20));
        options = user is null ? options : options.WithCredentials(user, password);
        return (Tls ? options.WithTlsOptions(Trust) : options).Build();
    }

    public override string ToString() => new UriBuilder(Tls ? "mqtts" : "mqtt", Host, Port).ToString().TrimEnd('/');

    /// <summary>
    /// A plain "no" would reach the user without its cause, so a certificate with any fault is refused by an exception.
    /// </summary>
    private bool Validate(MqttClientCertificateValidationEventArgs check) =>
        check.SslPolicyErrors == SslPolicyErrors.None
            ? true
            : throw new AuthenticationException(CertificateFault(check));

    private string CertificateFault(MqttClientCertificateValidationEventArgs check)
    {
        if (check.SslPolicyErrors == SslPolicyErrors.RemoteCertificateNameMismatch)
        {
            return $"its certificate is not for {Host}. Use a name that is in the certificate.";
        }

        if (check.Chain?.ChainStatus.Any(status => status.Status.HasFlag(X509ChainStatusFlags.NotTimeValid)) == true)
        {
            return $"its certificate is not valid on {DateTime.UtcNow:yyyy-MM-dd}. "
                + "Set this machine's clock, or renew the certificate.";
        }

        return CaFile is null
            ? "this system does not trust its certificate. "
                + "If that is your own, name a copy of it with ca_file, --ca or --broker-ca."
            : $"its certificate is not in {CaFile}, nor signed by one that is.";
    }

    private void Trust(MqttClientTlsOptionsBuilder tls)
    {
        tls.UseTls()
            .WithTargetHost(Host)
            .WithRevocationMode(X509RevocationMode.NoCheck)
            .WithCertificateValidationHandler(Validate);
        if (CaFile is null)
        {
            return;
        }

        X509Certificate2Collection authorities = [];
        try
        {
            using var text = new StreamReader(new MemoryStream(InputFile.ReadAll(CaFile, 1 << 20)));
            authorities.ImportFromPem(text.ReadToEnd());
        }
        catch (CryptographicException error)
        {
            throw new InputException($"{CaFile} holds a damaged certificate.", error);
        }

        tls.WithTrustChain(
            authorities.Count > 0 ? authorities : throw new InputException($"{CaFile} holds no PEM certificate.")
        );
    }
}
