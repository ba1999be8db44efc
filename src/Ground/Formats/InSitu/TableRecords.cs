using System.Text.RegularExpressions;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>Turns the rows of any table into records.</summary>
internal static partial class TableRecords
{
    // Cruise, station, type, time, longitude and latitude.
    private const int OdvStationColumns = 6;

    public static InSituData Read(Table table, InSituSettings settings, string? format = null)
    {
        var tally = new RowTally();
        table = table.Columns is [{ Key: "cruise" }, { Key: "station" }, { Key: "type" }, ..]
            ? table with
            {
                Rows = WithStations(table.Rows),
            }
            : table;
        var measurements = new MeasurementTable(table, settings.Column, settings.Style, tally.Notes);
        GeoPoint? fixedPosition = tally.FixedPosition(
            measurements.HasPositions,
            settings.Position,
            PositionIn(table.Preamble)
        );
        bool isAeronet =
            table.Preamble.Contains("AERONET", StringComparison.Ordinal)
            || table.Columns.Any(column => column.Has("aeronet"));

        // In a WHP-Exchange bottle file, DEPTH is the sea floor's.
        bool isExchange =
            table.Columns.Any(column => column.Name == "EXPOCODE")
            && table.Columns.Any(column => column.Name == "CTDPRS");
        TableColumn? depth = isExchange ? null : table.Best(column => column.DepthRank),
            pressure = depth is null && !isAeronet ? table.Best(column => column.PressureRank) : null;
        double metres = (depth ?? pressure) is { } vertical ? Depths.MetresPerUnit(vertical, pressure is not null) : 1;
        if (pressure is not null)
        {
            tally.Notes.Add($"depth is taken from {pressure}.");
        }

        TableColumn?[] extras = [.. settings.Extras.Select(name => table.Best(column => column.RankAs(name)))];
        double? DepthIn(Row row) =>
            row[depth].ToLowerInvariant() switch
            {
                "surface" or "surf" or "sfc" => 0,
                [.. string number, 'm']
                    when metres == 1 && CellText.Number(number) is var value && !double.IsNaN(value) => value,
                _ => measurements.Numbers.Read(row, depth ?? pressure),
            };

        foreach (Measurement row in measurements.Read())
        {
            if (row.Fault != RowFault.None)
            {
                tally.Skip(row.Row.Line, row.Value, row.Fault, row.Problem);
            }
            else if (DepthIn(row.Row) is not { } down)
            {
                // A deep sample must not pass for one at the surface.
                tally.Skip(
                    row.Row.Line,
                    row.Value,
                    RowFault.Position,
                    $"{depth ?? pressure} '{CellText.Shortened(row.Row[depth ?? pressure])}' is not a number"
                );
            }
            else
            {
                tally.Use(
                    new(
                        row.Row.Line,
                        row.Time,
                        (row.Position ?? fixedPosition)!.Value,
                        Depths.OrNull(down * metres),
                        row.Value
                    )
                    {
                        Extras = Array.ConvertAll(extras, column =>
                            measurements.Numbers.Read(row.Row, column) ?? double.NaN
                        ),
                    }
                );
            }
        }

        return tally.Finish(format ?? (isAeronet ? "AERONET-OC" : "table"), Quantity.Of(measurements));
    }

    /// <summary>Ocean Data View gives a station's name, time and place on its first row only.</summary>
    private static IEnumerable<Row> WithStations(IEnumerable<Row> rows)
    {
        string[] above = [];
        foreach (Row row in rows)
        {
            int blank = Array.FindIndex(row.Cells, cell => cell.Length > 0);
            above =
                blank >= OdvStationColumns && blank <= above.Length
                    ? [.. above[..blank], .. row.Cells[blank..]]
                    : row.Cells;
            yield return row with
            {
                Cells = above,
            };
        }
    }

    /// <summary>A position above the header: Copernicus's POINT(lon lat), or one "lat=" with one "lon=" as AERONET and many people write it.</summary>
    private static GeoPoint? PositionIn(string preamble)
    {
        GeoPoint found = WellKnownPoint().Match(preamble) is { Success: true } point
            ? new(CellText.Number(point.Groups["lat"].Value), CellText.Number(point.Groups["lon"].Value))
            : new(Only("lat", "NS"), Only("lon", "EW"));
        return found.IsValid ? found : null;

        double Only(string axis, string hemispheres) =>
            NamedAngle()
                .Matches(preamble)
                .Where(match => match.Groups["axis"].Value.Equals(axis, StringComparison.OrdinalIgnoreCase))
                .Take(2)
                .ToArray()
                is [Match only]
                ? Angle.Parse(only.Groups["angle"].Value.Trim(), hemispheres)
                : double.NaN;
    }

    [GeneratedRegex(@"POINT ?\((?<lon>[-\d.]{1,30}) (?<lat>[-\d.]{1,30})\)")]
    private static partial Regex WellKnownPoint();

    [GeneratedRegex(
        @"\b(?<axis>lat|lon)(itude|g|gitude)? {0,8}[=:][ \t]{0,8}(?<angle>-?\d{1,3}([.,°'"" ]{1,2}\d{1,20}){0,3}[°'"" ]{0,2}([NSEW]\b)?)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NamedAngle();
}
