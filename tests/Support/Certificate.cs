using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ChlEdge.Tests.Support;

/// <summary>The PEM files of a self-signed certificate.</summary>
internal sealed record Certificate(string ChainFile, string KeyFile)
{
    public SslStreamCertificateContext Context =>
        SslStreamCertificateContext.Create(X509Certificate2.CreateFromPemFile(ChainFile, KeyFile), null, offline: true);

    /// <summary>It names 127.0.0.1, or else another host.</summary>
    public static Certificate Create(Scratch scratch, string name, bool isForLoopback = true, int daysLeft = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName($"{name}.invalid");
        if (isForLoopback)
        {
            names.AddIpAddress(IPAddress.Loopback);
        }

        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(daysLeft - 2),
            DateTimeOffset.UtcNow.AddDays(daysLeft)
        );
        File.WriteAllText(scratch[$"{name}.key"], key.ExportPkcs8PrivateKeyPem());
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(scratch[$"{name}.key"], UnixFileMode.UserRead);
        }

        return new(scratch.Write($"{name}.pem", certificate.ExportCertificatePem()), scratch[$"{name}.key"]);
    }
}
