using ChlEdge.Ground.Station.Web.Pictures;

namespace ChlEdge.Ground.Station.Web.Watching;

internal sealed record AreaSummary(string Id, PictureGrid Grid, IReadOnlyList<string> Devices);
