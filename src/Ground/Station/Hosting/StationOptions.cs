using System.Net;
using System.Net.Security;
using ChlEdge.Link.Delivery;

namespace ChlEdge.Ground.Station.Hosting;

/// <summary>How a station is run.</summary>
/// <param name="Folder">Where it keeps its data.</param>
internal sealed record StationOptions(string Folder)
{
    /// <summary>Where the embedded broker listens. Port 0 is any that is free.</summary>
    public IPEndPoint Mqtt { get; init; } = new(IPAddress.Loopback, 0);

    /// <summary>The certificate, with its key, for whatever listens beyond this machine.</summary>
    public SslStreamCertificateContext? Certificate { get; init; }

    /// <summary>A broker to use instead of the embedded one.</summary>
    public BrokerAddress? Broker { get; init; }

    public string? BrokerUser { get; init; }

    public string? BrokerPasswordFile { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
