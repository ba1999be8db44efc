using System.Net;
using System.Net.Security;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Erddap;

namespace ChlEdge.Ground.Station.Web.Http;

/// <summary>
/// How the web side is run. Whatever reaches outside the data folder is set here, and never by a request.
/// </summary>
/// <param name="EndPoint">Where it listens. Port 0 is any that is free.</param>
internal sealed record WebOptions(IPEndPoint EndPoint)
{
    /// <summary>With this it speaks HTTPS, and answers to the names in the certificate.</summary>
    public SslStreamCertificateContext? Certificate { get; init; }

    /// <summary>The address at which a reverse proxy offers the station.</summary>
    public Uri? Proxy { get; init; }

    /// <summary>Where each alert is posted.</summary>
    public Uri? Webhook { get; init; }

    /// <summary>What to watch from the start, in place of what was last chosen on the page.</summary>
    public WatchRequest? Watch { get; init; }

    /// <summary>A folder elsewhere, which is offered among the station's files under the watch's name.</summary>
    public string? WatchedFolder { get; init; }

    /// <summary>A data set that is downloaded into the watch's folder.</summary>
    public (ErddapSource Source, Box Box)? Erddap { get; init; }

    public TimeSpan WatchEvery { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Whether other machines can reach it.</summary>
    public bool IsExposed => Proxy is not null || !IPAddress.IsLoopback(EndPoint.Address);
}
