using System.Globalization;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Calibration;

/// <summary>Reads the site that an assessment is compared with.</summary>
internal static class ReferenceSiteReader
{
    private const int MostBytes = 1 << 20;

    /// <summary>"moby", a position as lat,lon, or the name of a table in a folder.</summary>
    public static ReferenceSite Parse(string text, string folder = "") =>
        Options.Numbers(text) switch
        {
            _ when text.Equals("moby", StringComparison.OrdinalIgnoreCase) => ReferenceSite.Moby,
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
