using ChlEdge.Ground.Station.Web.Shapes;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>A mission to simulate, on the archive's latest images of the same season.</summary>
internal sealed record RehearsalRequest(
    string Images,
    string? Box = null,
    DateTimeOffset? From = null,
    double Days = 28,
    int Gliders = 1,
    double SpeedMps = 0.25,
    Place? Launch = null,
    LimitsPlan? Limits = null,
    string? Depth = null
);
