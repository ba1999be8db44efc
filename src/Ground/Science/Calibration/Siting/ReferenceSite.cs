using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>The peak of a site's row of the correlation matrix, and the area where that row is above peak / e.</summary>
internal sealed record Footprint(double Peak, double AreaKm2);

/// <summary>The site that the Uncertainty Index compares with: a footprint for each month, or a position whose footprints are yet to be found.</summary>
internal sealed record ReferenceSite(string Name, IReadOnlyList<Footprint?> Months, GeoPoint? Position = null)
{
    private const int MostBytes = 1 << 20;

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

    /// <summary>"moby", a position as lat,lon, or the name of a table in a folder.</summary>
    public static ReferenceSite Parse(string text, string folder = "") =>
        Options.Numbers(text) switch
        {
            _ when text.Equals("moby", StringComparison.OrdinalIgnoreCase) => Moby,
            [double lat, double lon] when new GeoPoint(lat, lon) is { IsValid: true } point => new(
                $"{point}",
                [],
                point
            ),
            [] => Load(Path.Combine(folder, text)),
            _ => throw new InputException($"'{text}' is not a latitude and longitude such as 24.5,58.1."),
        };

    /// <summary>Reads the table that an assessment of another site wrote.</summary>
    private static ReferenceSite Load(string path)
    {
        Table table = TextTable.Parse(path, TextFile.Decode(InputFile.ReadAll(path, MostBytes), path), column =>
            column.RankAs("peak")
        );
        TableColumn[] columns =
        [
            .. ((string[])["month", "peak", "area_km2"]).Select(name =>
                table.Best(column => column.RankAs(name))
                ?? throw new InputException($"{path} needs the columns month, peak and area_km2. It has {table.Names}.")
            ),
        ];
        Row[] rows = [.. table.Rows];

        // A peak is at most 1, so its mark is the decimal one, and settles an area of 1,321.
        var numbers = new NumberColumns(
            path,
            rows,
            [],
            rows.Any(row => row[columns[1]].Contains(',', StringComparison.Ordinal)) ? ',' : '.'
        );
        var months = new Footprint?[12];
        foreach (Row row in rows)
        {
            if (
                Array.ConvertAll(columns, column => numbers.Read(row, column))
                is not [>= 1 and <= 12 and double month, >= 0 and double peak, >= 0 and double areaKm2]
            )
            {
                throw new InputException(
                    $"{path} line {row.Line}: a row needs a month from 1 to 12, a peak and an area."
                );
            }

            months[(int)month - 1] = peak > 0 && areaKm2 > 0 ? new(peak, areaKm2) : null;
        }

        return months.Any(month => month is not null)
            ? new(Path.GetFileNameWithoutExtension(path), months)
            : throw new InputException($"{path} has no month with a peak and an area above zero.");
    }
}
