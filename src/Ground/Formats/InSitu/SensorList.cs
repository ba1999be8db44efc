using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>Reads the positions of existing sensors.</summary>
internal static class SensorList
{
    private const int MostBytes = 1 << 20;

    /// <summary>One position as lat,lon, or the name of a table of them. A row that cannot be read is an error, as it would change the answer.</summary>
    public static IReadOnlyList<GeoPoint> Parse(string text, ILogger log) =>
        Options.Numbers(text) switch
        {
            [] => Load(text, log),
            [double lat, double lon] when new GeoPoint(lat, lon) is { IsValid: true } point => [point],
            _ => throw new InputException($"'{text}' is not a latitude and longitude such as 24.5,58.1."),
        };

    private static GeoPoint[] Load(string path, ILogger log)
    {
        Table table = TextTable.Parse(path, TextFile.Decode(InputFile.ReadAll(path, MostBytes), path), column =>
            column.LatitudeRank
        );
        if (
            (table.Best(column => column.LatitudeRank), table.Best(column => column.LongitudeRank))
            is not
            ({ } lat, { } lon)
        )
        {
            throw new InputException($"{path} needs the columns lat and lon. It has {table.Names}.");
        }

        Row[] rows = [.. table.Rows];
        List<string> notes = [];
        var places = new PlaceColumns(table, rows, lat, lon, notes);
        log.Notes(path, notes);
        return
        [
            .. rows.Select(row =>
                places.Read(row, out GeoPoint point) is { } problem
                    ? throw new InputException($"{path} line {row.Line}: {problem.TrimEnd('.')}.")
                    : point
            ),
        ];
    }
}
