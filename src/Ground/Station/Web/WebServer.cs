using System.Net;
using ChlEdge.Link.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace ChlEdge.Ground.Station.Web;

/// <summary>The station's HTTP side.</summary>
internal sealed class WebServer(WebApplication app) : IAsyncDisposable
{
    public string Url => app.Urls.First();

    public static async Task<WebServer> StartAsync(StationHost host, IPEndPoint endPoint, CancellationToken cancel)
    {
        if (!IPAddress.IsLoopback(endPoint.Address))
        {
            throw new InputException($"other machines can reach {endPoint}. Give --http a loopback address.");
        }

        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endPoint));
        builder.Services.AddRoutingCore();
        WebApplication app = builder.Build();
        app.MapGet("/api/devices", context => context.Response.WriteAsJsonAsync(host.Station.Devices().Select(Decoded.Of), Cli.Results.Json));
        await app.StartAsync(cancel);
        return new(app);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
