using ChlEdge.Ground.Station.Web.Pictures;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Watching;

internal sealed record AreaSummary(string Id, PictureGrid Grid, IReadOnlyList<string> Devices);
