using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Ground.Station.Web.Pictures;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>What a job found. Each kind fills in its own parts.</summary>
internal sealed record JobResult(IReadOnlyList<string> Summary, Picture? Picture)
{
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>The times of all the images.</summary>
    public IReadOnlyList<DateTimeOffset>? Times { get; init; }

    /// <summary>The time of the one that is drawn.</summary>
    public DateTimeOffset? Time { get; init; }

    public IReadOnlyList<InSituPoint>? Points { get; init; }

    public CovarianceChart? Covariance { get; init; }

    public IReadOnlyList<Site>? Sites { get; init; }

    public PackDraft? Pack { get; init; }

    public IReadOnlyList<Track>? Tracks { get; init; }

    public IReadOnlyList<Score>? Scores { get; init; }
}

internal sealed record InSituPoint(double Lat, double Lon, double Value);

/// <summary>The covariance that was measured at some distances, and the fitted curve at others.</summary>
internal sealed record CovarianceChart(double[] Km, double[] Measured, double[] CurveKm, double[] Curve);

/// <summary>A pack that is ready to send, with the Iridium messages that it takes to a device that has none.</summary>
internal sealed record PackDraft(
    string Id,
    int Bytes,
    int Messages,
    int Cells,
    DateTimeOffset ValidFrom,
    DateTimeOffset ValidUntil,
    bool HasChart
);

/// <summary>
/// How well one way to run a mission mapped the sea: its RMS error in log10, and how far that is below climatology's.
/// </summary>
internal sealed record Score(string Name, double Error, double GainPercent);
