using ChlEdge.Link.CommandLine;
using ChlEdge.Link.Files;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Calibration.Siting;

/// <summary>The peak of a site's row of the correlation matrix, and the area where that row is above peak / e.</summary>
internal sealed record Footprint(double Peak, double AreaKm2);

/// <summary>The site that the Uncertainty Index compares with: a footprint for each month, or a position whose footprints are yet to be found.</summary>
internal sealed record Reference(string Name, IReadOnlyList<Footprint?> Months, GeoPoint? Position = null)
{
    private const int MostBytes = 1 << 20;

    /// <summary>The Marine Optical Buoy off Lanai, from Table 1 of Pennucci, Alvarez and Trees.</summary>
    public static Reference Moby { get; } = new("MOBY",
    [
        new(0.9532, 1321), new(0.9668, 1040), new(0.9771, 914), new(0.9144, 1426), new(0.9787, 480), new(0.7215, 782),
        new(0.7862, 701), new(0.9450, 1180), new(0.9951, 1222), new(0.988, 631), new(0.9270, 751), new(0.9453, 382),
    ]);

    /// <summary>"moby", a position as lat,lon, or the name of a table in a folder.</summary>
    public static Reference Parse(string text, string folder = "") => Options.Numbers(text) switch
    {
        _ when text.Equals("moby", StringComparison.OrdinalIgnoreCase) => Moby,
        [double lat, double lon] when new GeoPoint(lat, lon) is { IsValid: true } point => new($"{point}", [], point),
        [] => Load(Path.Combine(folder, text)),
        _ => throw new InputException($"'{text}' is not a latitude and longitude such as 24.5,58.1."),
    };

    /// <summary>Reads the table that an assessment of another site wrote.</summary>
    private static Reference Load(string path)
    {
        var months = new Footprint?[12];
        foreach ((int line, double[] row) in NumberTable.Read(path, MostBytes, "month", "peak", "area_km2"))
        {
            months[row[0] is >= 1 and <= 12 ? (int)row[0] - 1 : throw new InputException($"{path} line {line}: the month must be from 1 to 12.")] =
                row[1] > 0 && row[2] > 0 ? new(row[1], row[2]) : null;
        }

        return months.Any(month => month is not null) ? new(Path.GetFileNameWithoutExtension(path), months) : throw new InputException($"{path} has no month with a peak and an area above zero.");
    }
}
