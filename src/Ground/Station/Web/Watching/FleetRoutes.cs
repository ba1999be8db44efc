using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Ground.Station.Web.Pictures;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>The routes that show the fleet.</summary>
internal sealed class FleetRoutes(GroundStation station, FleetMapper mapper, AuditLog audit)
{
    private const int MostTrackPoints = 6000;
    private const int MostOpenAlerts = 1000;

    // A map fades towards its prior even while nothing arrives.
    private static readonly TimeSpan MapLasts = TimeSpan.FromMinutes(10);

    // Maps are made one at a time, so that many open pages leave a core for the readings.
    private readonly Lock _mapping = new();
    private (string Key, Picture Picture)? _latestMap;
    private long _changes = Random.Shared.Next();

    private DateTimeOffset Now => station.Clock.GetUtcNow();

    private string Version => $"{Interlocked.Read(ref _changes)}.{Now.UtcTicks / MapLasts.Ticks}";

    public void Map(RouteGroupBuilder api)
    {
        station.Changed += _ => Interlocked.Increment(ref _changes);
        api.MapGet("/fleet", Fleet).WithSummary("The devices, the open alerts and the areas.");
        api.MapGet("/devices", Devices).WithSummary("Every device.");
        api.MapGet("/devices/{name}", (string name) => DeviceSummary.Of(station.Named(name), station, mapper.Packs))
            .WithSummary("One device.");
        api.MapGet("/devices/{name}/series", Series)
            .WithSummary("Its readings beside the prior, thinned to plot. The exports have them all.");
        api.MapGet("/devices/{name}/decisions", Decisions)
            .WithSummary("Its decisions and their reasons, the latest first.");
        api.MapGet("/map", MapOf)
            .WithSummary("The merged map of an area, with its prior, anomaly and uncertainty. By default, now.");
        api.MapGet("/tracks", Tracks).WithSummary("The tracks up to a time, thinned to draw.");
        api.MapGet("/alerts", (int limit = 200) =>
                station
                    .Alerts()
                    .TakeLast(RequestBounds.Check("limit", limit, 1, 100_000))
                    .Reverse()
                    .Select(AlertSummary.Of)
            )
            .WithSummary("The alerts, the latest first.");
        api.MapPost("/alerts/{id}/acknowledge", Acknowledge).WithSummary("Acknowledges an alert.");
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
            station.Devices().Min(device => device.FirstReading?.Time),
            Version,
            Simulated: station.Clock != TimeProvider.System,
            station.Problem is { } problem
                ? $"The station cannot write its store, so devices are keeping their readings: {problem}"
                : null,
            Devices(),
            [
                .. station
                    .Alerts()
                    .Where(alert => alert.Acknowledged is null)
                    .TakeLast(MostOpenAlerts)
                    .Reverse()
                    .Select(AlertSummary.Of),
            ],
            [
                .. mapper
                    .Areas()
                    .Select(area => new AreaSummary(area.Id, PictureGrid.Of(area.Pack.Prior.Sea.Grid), area.Devices)),
            ]
        );

    private List<DeviceSummary> Devices() =>
        [.. station.Devices().Select(device => DeviceSummary.Of(device, station, mapper.Packs))];

    private ReadingSeries Series(string name, DateTimeOffset? from, DateTimeOffset? until) =>
        ReadingSeries.Of(station.Named(name), station.Readings(name, from, until), mapper.Packs);

    private IEnumerable<DecisionSummary> Decisions(string name, int limit = 200) =>
        station
            .Decisions(station.Named(name).Name)
            .TakeLast(RequestBounds.Check("limit", limit, 1, 1_000_000))
            .Reverse()
            .Select(DecisionSummary.Of);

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
        IReadOnlyList<DeviceView> devices = station.OneOrAll(device);
        int most = Math.Max(10, MostTrackPoints / Math.Max(4, devices.Count));
        return
        [
            .. devices
                .Select(view => Track.Of(view.Name, station.Readings(view.Name, from, until, most)))
                .Where(track => track.Lat.Length > 0),
        ];
    }

    private AlertSummary Acknowledge(Caller caller, long id)
    {
        Alert alert = station.Acknowledge(id, caller.Name);
        audit.Record(caller, $"Acknowledged {alert.Device}: {alert.Alarm.Explanation}");
        return AlertSummary.Of(alert);
    }
}
