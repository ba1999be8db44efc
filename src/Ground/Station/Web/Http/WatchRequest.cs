namespace ChlEdge.Ground.Station.Web.Http;

/// <summary>What to watch.</summary>
/// <param name="Images">A folder among the station's files.</param>
/// <param name="Days">How long each refreshed pack is for.</param>
internal sealed record WatchRequest(string Images, double Days = 28);
