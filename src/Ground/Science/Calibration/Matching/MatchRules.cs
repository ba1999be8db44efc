namespace ChlEdge.Ground.Science.Calibration.Matching;

/// <summary>When an in situ value may be compared with a pixel. The defaults are those of Pennucci, Alvarez and Trees, and null skips a test.</summary>
internal sealed record MatchRules
{
    /// <summary>For correcting an image, where any shallow value of the right time is better than none.</summary>
    public static MatchRules Lenient { get; } =
        new()
        {
            MaxWindMps = null,
            MaxZenithDegrees = null,
            MaxCloudPercent = null,
        };

    /// <summary>How long before or after an overpass. A composite takes its own period instead.</summary>
    public double Hours { get; init; } = 1;

    public double? MaxWindMps { get; init; } = 12;

    public double? MaxZenithDegrees { get; init; } = 70;

    /// <summary>The share of the sea that may be hidden in a square round the point.</summary>
    public double? MaxCloudPercent { get; init; } = 10;

    /// <summary>That square's side.</summary>
    public double CloudBoxKm { get; init; } = 30;

    /// <summary>A satellite sees only the top of the water.</summary>
    public double MaxDepthM { get; init; } = 10;

    /// <summary>Whether the area is all sea, so that even a lone image's gaps are known to be cloud.</summary>
    public bool HasNoLand { get; init; }

    /// <summary>Picks the image for values that have no time. By default, the newest.</summary>
    public DateTimeOffset? Date { get; init; }
}
