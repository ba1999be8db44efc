using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>The peak of a site's row of the correlation matrix, and the area where that row is above peak / e.</summary>
internal sealed record Footprint(double Peak, double AreaKm2);

/// <summary>The site that the Uncertainty Index compares with: a footprint for each month, or a position whose footprints are yet to be found.</summary>
internal sealed record ReferenceSite(string Name, IReadOnlyList<Footprint?> Months, GeoPoint? Position = null)
{
    /// <summary>The Marine Optical Buoy off Lanai, from Table 1 of Pennucci, Alvarez and Trees.</summary>
    public static ReferenceSite Moby { get; } =
        new(
            "MOBY",
            [
                new(0.9532, 1321),
                new(0.9668, 1040),
                new(0.9771, 914),
                new(0.9144, 1426),
                new(0.9787, 480),
                new(0.7215, 782),
                new(0.7862, 701),
                new(0.9450, 1180),
                new(0.9951, 1222),
                new(0.988, 631),
                new(0.9270, 751),
                new(0.9453, 382),
            ]
        );
}
