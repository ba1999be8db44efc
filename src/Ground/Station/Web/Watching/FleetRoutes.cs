using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Steering;
using ChlEdge.Link.Messages;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Watching;

internal sealed record AlertSummary(
    long Id,
    string Device,
    AlertKind Kind,
    string Explanation,
    double Value,
    DateTimeOffset Time,
    double? Lat,
    double? Lon,
    string? AcknowledgedBy
)
{
    public static AlertSummary Of(Alert alert) =>
        new(
            alert.Id,
            alert.Device,
            alert.Alarm.Kind,
            alert.Alarm.Explanation,
            alert.Alarm.Value,
            alert.Alarm.Time ?? alert.Received,
            alert.Alarm.Position?.Lat,
            alert.Alarm.Position?.Lon,
            alert.AcknowledgedBy
        );
}

internal sealed record DecisionSummary(
    DateTimeOffset Time,
    double Lat,
    double Lon,
    string Explanation,
    IReadOnlyList<Place> Waypoints,
    double ExpectedGain,
    DateTimeOffset NextSample,
    bool Armed
)
{
    public static DecisionSummary Of(DecisionReport made) =>
        new(
            made.Time,
            made.Position.Lat,
            made.Position.Lon,
            made.Explanation,
            [.. made.Waypoints.Select(Place.Of)],
            made.ExpectedGain,
            made.Next.Time,
            made.Armed
        );
}

internal sealed record AreaSummary(string Id, PictureGrid Grid, IReadOnlyList<string> Devices);

/// <summary>All that the first screen needs but the map.</summary>
/// <param name="Now">The station's time.</param>
/// <param name="Since">The time of the earliest reading.</param>
/// <param name="Version">It changes when anything else is worth asking for again.</param>
/// <param name="Simulated">Whether the fleet is a simulation.</param>
/// <param name="Problem">What is wrong with the station itself, if anything.</param>
/// <param name="Devices">In order of name.</param>
/// <param name="Alerts">Those not yet acknowledged, the latest first.</param>
/// <param name="Areas">Each has a map.</param>
internal sealed record FleetSummary(
    DateTimeOffset Now,
    DateTimeOffset? Since,
    string Version,
    bool Simulated,
    string? Problem,
    IReadOnlyList<DeviceSummary> Devices,
    IReadOnlyList<AlertSummary> Alerts,
    IReadOnlyList<AreaSummary> Areas
);

/// <summary>The routes that show the fleet.</summary>
internal sealed class FleetRoutes(GroundStation station, FleetMapper atlas, AuditLog audit)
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
        api.MapGet("/devices/{name}", (string name) => DeviceSummary.Of(station.Named(name), station, atlas.Packs))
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

    /// <summary>The first map is several times slower than the rest while its code is compiled, so it is made before anyone asks.</summary>
    public Task PrepareAsync(CancellationToken cancel) =>
        Task.Run(() => atlas.Areas() is [var first, ..] ? MapOf(first.Id, null) : null, cancel);

    private FleetSummary Fleet() =>
        new(
            Now,
            station.Devices().Min(device => device.FirstReading?.Time),
            Version,
            station.Clock is SimulatedClock,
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
                .. atlas
                    .Areas()
                    .Select(area => new AreaSummary(area.Id, PictureGrid.Of(area.Pack.Prior.Sea.Grid), area.Devices)),
            ]
        );

    private List<DeviceSummary> Devices() =>
        [.. station.Devices().Select(device => DeviceSummary.Of(device, station, atlas.Packs))];

    private ReadingSeries Series(string name, DateTimeOffset? from, DateTimeOffset? until) =>
        ReadingSeries.Of(station.Named(name), station.Readings(name, from, until), atlas.Packs);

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
                    : (key, Picture.Of(atlas.Map(area, RequestBounds.Check("time", time) ?? Now)));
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

internal static class Lookups
{
    /// <summary>A device that a route names.</summary>
    public static DeviceView Named(this GroundStation station, string name) =>
        station.Devices().FirstOrDefault(device => device.Name == name)
        ?? throw new RefusalException(StatusCodes.Status404NotFound, $"no device is called '{name}'.");

    public static IReadOnlyList<DeviceView> OneOrAll(this GroundStation station, string? name) =>
        name is null ? station.Devices() : [station.Named(name)];
}
