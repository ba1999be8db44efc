using System.Net.Security;
using System.Net.Sockets;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Files;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Ground.Station.Web.Jobs;
using ChlEdge.Ground.Station.Web.Steering;
using ChlEdge.Ground.Station.Web.Watching;
using ChlEdge.Text.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Web;

/// <summary>The station's HTTP side: its page and API, and the watch and webhook that run beside them.</summary>
internal sealed class WebServer : IAsyncDisposable
{
    /// <summary>The most in any request but an upload. It holds a fence of 10,000 corners many times over.</summary>
    public const int MaxRequestBytes = 8 << 20;

    private readonly CancellationTokenSource _stop = new();
    private readonly WebApplication _app;
    private readonly JobBoard _jobs;
    private readonly List<Func<CancellationToken, Task>> _chores = [];
    private Task[] _running = [];

    private WebServer(StationHost host, WebOptions options, Rehearser rehearser, ILogger log)
    {
        GroundStation station = host.Station;
        string folder = host.Options.Folder;
        var accounts = new Accounts(folder);
        CheckExposure(options, accounts, folder);
        var shelf = new FileShelf(folder, options);
        var mapper = new FleetMapper(station, FileShelf.FolderIn(folder));
        var audit = new AuditLog(folder, station, log);
        var signIns = new SignIns(accounts, options.IsExposed);
        var watch = new ImageWatch(station, mapper, shelf, options, log);
        var fleet = new FleetRoutes(host, mapper);
        var authorisation = new AuthorisationFilter(options, signIns);
        _jobs = new(folder, shelf);
        if (options.Watch is { } watched)
        {
            watch.Set(watched);
        }

        _chores.AddRange(watch.RunAsync, fleet.PrepareAsync);
        if (options.Webhook is { } address)
        {
            _chores.Add(new Webhook(station, address, log).RunAsync);
        }

        _app = Build(options);
        _app.Use((context, next) => Refusal.CatchAsync(context, next, log));
        _app.Use(authorisation.CheckSiteAsync);
        _app.UseResponseCompression();
        _app.Use(PageFiles.ServeAsync);
        _app.UseRouting();
        _app.Use(authorisation.CheckRightAsync);
        _app.MapOpenApi("/api/openapi.json");

        RouteGroupBuilder api = _app.MapGroup("/api");
        var archives = new ArchiveCache(shelf);
        var packs = new PackJobs(archives, station.Clock);
        SessionRoutes.Map(api.MapGroup("").WithTags("Access"), signIns, audit);
        RouteGroupBuilder watching = api.MapGroup("").WithTags("Watching");
        fleet.Map(watching);
        new AlertRoutes(station, audit).Map(watching);
        RouteGroupBuilder steering = api.MapGroup("").WithTags("Steering");
        new ProvisioningRoutes(station, watch, audit).Map(steering);
        new CommandRoutes(station, mapper.Packs, packs, audit).Map(steering);
        new LimitsRoutes(station, mapper.Packs, audit).Map(steering);
        JobRoutes.Map(api.MapGroup("/jobs").WithTags("Jobs"), _jobs, archives, packs, rehearser, station.Clock);
        new FileRoutes(station, shelf, _jobs.Folder, audit).Map(api.MapGroup("").WithTags("Files"));
        Metrics.Map(_app.MapGroup("").WithTags("Monitoring"), station);
    }

    public string Url => _app.Urls.First();

    public static async Task<WebServer> StartAsync(
        StationHost host,
        WebOptions options,
        Rehearser rehearser,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        var server = new WebServer(host, options, rehearser, log);
        try
        {
            await server._app.StartAsync(cancel);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.DisposeAsync();
            throw new JobException(
                $"the page cannot listen on {options.EndPoint}: {error.GetBaseException().Message}. "
                    + "Give another --http.",
                error
            );
        }

        server._running =
        [
            .. server._chores.Select(chore => Task.Run(() => chore(server._stop.Token), CancellationToken.None)),
        ];
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _app.StopAsync(_stop.Token);
        await Task.WhenAll(_running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _jobs.DisposeAsync();
        await _app.DisposeAsync();
        _stop.Dispose();
    }

    private static void CheckExposure(WebOptions options, Accounts accounts, string folder)
    {
        if (options.IsExposed && options is { Certificate: null, Proxy: null })
        {
            throw new InputException(
                $"other machines can reach {options.EndPoint}, so the page needs TLS. "
                    + "Give --tls-cert and --tls-key, or --proxy if a reverse proxy provides it."
            );
        }

        if (accounts.All.Count == 0 && options.IsExposed)
        {
            throw new InputException(
                "other machines can reach the page, so it needs a sign-in. Run: "
                    + $"chledge user add NAME --right command --data {folder}"
            );
        }
    }

    /// <summary>
    /// The empty builder reads no environment variable or settings file, so nothing else can widen where it listens.
    /// </summary>
    private static WebApplication Build(WebOptions options)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
                kestrel.Limits.MaxConcurrentConnections = 2000;
                kestrel.Listen(options.EndPoint, listener => Secure(listener, options.Certificate));
            });
        builder
            .Services.AddRouting()
            .AddSingleton<IHostLifetime, BorrowedLifetime>()
            .AddOpenApi(ApiDescription.Configure)
            .AddResponseCompression(compression =>
            {
                // It is worth its time over a ship's link, and not on this machine.
                compression.EnableForHttps = true;
                compression.ExcludedMimeTypes = options.IsExposed ? [] : ["*/*"];
            })
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        return builder.Build();
    }

    private static void Secure(ListenOptions listener, SslStreamCertificateContext? certificate)
    {
        if (certificate is not null)
        {
            listener.UseHttps(
                new Microsoft.AspNetCore.Server.Kestrel.Https.TlsHandshakeCallbackOptions
                {
                    OnConnection = _ =>
                        ValueTask.FromResult(
                            new SslServerAuthenticationOptions { ServerCertificateContext = certificate }
                        ),
                }
            );
        }
    }

    /// <summary>Ctrl-C belongs to the command that started the server.</summary>
    private sealed class BorrowedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
