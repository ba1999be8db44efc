namespace ChlEdge.Ground.Station.Web.Watching;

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
