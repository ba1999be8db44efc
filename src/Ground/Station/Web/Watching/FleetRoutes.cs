using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Ground.Station.Web.Pictures;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>The routes that show the fleet.</summary>
internal sealed class FleetRoutes(StationHost host, FleetMapper mapper)
{
    private const int MostTrackPoints = 6000;
    private const int MostOpenAlerts = 1000;

    // A map fades towards its prior even while nothing arrives.
    private static readonly TimeSpan MapLasts = TimeSpan.FromMinutes(10);

    // Maps are made one at a time, so that many open pages leave a core for the readings.
    private readonly Lock _mapping = new();
    private (string Key, Picture Picture)? _latestMap;
    private long _changes = Random.Shared.Next();

    private GroundStation Station => host.Station;

    private DateTimeOffset Now => Station.Clock.GetUtcNow();

    private string Version => $"{Interlocked.Read(ref _changes)}.{Now.UtcTicks / MapLasts.Ticks}";

    public void Map(RouteGroupBuilder api)
    {
        Station.Changed += _ => Interlocked.Increment(ref _changes);
        api.MapGet("/fleet", Fleet).WithSummary("The devices, the open alerts and the areas.");
        api.MapGet("/devices", Devices).WithSummary("Every device.");
        api.MapGet("/devices/{name}", (string name) => DeviceSummary.Of(Station.Named(name), Station, mapper.Packs))
            .WithSummary("One device.");
        api.MapGet("/devices/{name}/series", Series)
            .WithSummary("Its readings beside the prior, thinned to plot. The exports have them all.");
        api.MapGet("/devices/{name}/decisions", Decisions)
            .WithSummary("Its decisions and their reasons, the latest first.");
        api.MapGet("/map", MapOf)
            .WithSummary("The merged map of an area, with its prior, anomaly and uncertainty. By default, now.");
        api.MapGet("/tracks", Tracks).WithSummary("The tracks up to a time, thinned to draw.");
    }

    /// <summary>
    /// The first map is several times slower than the rest while its code is compiled, so it is made before anyone
    /// asks.
    /// </summary>
    public Task PrepareAsync(CancellationToken cancel) =>
        Task.Run(() => mapper.Areas() is [var first, ..] ? MapOf(first.Id, null) : null, cancel);

    private FleetSummary Fleet() =>
        new(
            Now,
            Station.Devices().Min(device => device.FirstReading?.Time),
            Version,
            Simulated: Station.Clock != TimeProvider.System,
            StationProblem(),
            Devices(),
            OpenAlerts(),
            [
                .. mapper
                    .Areas()
                    .Select(area => new AreaSummary(area.Id, PictureGrid.Of(area.Pack.Prior.Sea.Grid), area.Devices)),
            ]
        );

    private List<DeviceSummary> Devices() =>
        [.. Station.Devices().Select(device => DeviceSummary.Of(device, Station, mapper.Packs))];

    private ReadingSeries Series(string name, DateTimeOffset? from, DateTimeOffset? until) =>
        ReadingSeries.Of(Station.Named(name), Station.Readings(name, from, until), mapper.Packs);

    private IEnumerable<DecisionSummary> Decisions(string name, int limit = 200)
    {
        IReadOnlyList<IssuedCommand> commands = Station.Commands(Station.Named(name).Name);
        return Station
            .Decisions(name)
            .TakeLast(RequestBounds.Check("limit", limit, 1, 1_000_000))
            .Reverse()
            .Select(made => DecisionSummary.Of(made, commands));
    }

    private Picture MapOf(string? area, DateTimeOffset? time)
    {
        string key = $"{area} {time?.UtcTicks} {Version}";
        lock (_mapping)
        {
            _latestMap =
                _latestMap?.Key == key
                    ? _latestMap
                    : (key, Picture.Of(mapper.Map(area, RequestBounds.Check("time", time) ?? Now)));
            return _latestMap.Value.Picture;
        }
    }

    private List<Track> Tracks(string? device, DateTimeOffset? from, DateTimeOffset? until)
    {
        IReadOnlyList<DeviceView> devices = Station.OneOrAll(device);
        int most = Math.Max(10, MostTrackPoints / Math.Max(4, devices.Count));
        return
        [
            .. devices
                .Select(view => Track.Of(view.Name, Station.Readings(view.Name, from, until, most)))
                .Where(track => track.Lat.Length > 0),
        ];
    }

    private string? StationProblem()
    {
        if (Station.Problem is { } problem)
        {
            return $"The station cannot write its store, so devices are keeping their readings: {problem}";
        }

        return host.IsListening
            ? null
            : "The station has lost its broker, so it hears no device and its commands wait.";
    }

    /// <summary>A flood of notices must not push a danger off the list.</summary>
    private List<AlertSummary> OpenAlerts() =>
        [
            .. Alert
                .Open(Station.Alerts())
                .OrderBy(alert => alert.Rank)
                .ThenByDescending(alert => alert.Id)
                .Take(MostOpenAlerts)
                .OrderByDescending(alert => alert.Id)
                .Select(AlertSummary.Of),
        ];
}
