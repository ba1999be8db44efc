using ChlEdge.Numerics.Estimation;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Text.Tables;

/// <summary>A row of a readings file: its reading, or else what is wrong with it.</summary>
internal readonly record struct ReadingRow(int Line, Reading Reading, string? Problem);

/// <summary>Reads a table of time, latitude, longitude and chlorophyll, however it was saved.</summary>
internal static class ReadingsFile
{
    /// <param name="path">The file.</param>
    /// <param name="style">What settles an ambiguous date or number.</param>
    /// <param name="log">Is told of each choice and conversion.</param>
    public static IEnumerable<ReadingRow> Read(string path, TableStyle? style = null, ILogger? log = null)
    {
        Table table = TextTable.Parse(path, TextFile.Read(path), MeasurementTable.Ranking(null));
        List<string> notes = [];
        var measurements = new MeasurementTable(table, null, style ?? new(), notes);
        log?.Notes(path, notes);
        if (!measurements.HasTimes || !measurements.HasPositions)
        {
            string coordinate = table.Best(column => column.LatitudeRank) is null ? "lat" : "lon";
            string lacking = measurements.HasTimes ? coordinate : "time";
            throw new InputException(
                $"{path} has no column named {lacking}. It has {table.Names}, and needs time, lat, lon and chl."
            );
        }

        return measurements
            .Read()
            .Select(row => new ReadingRow(
                row.Row.Line,
                row.Problem is null ? new(row.Time!.Value, row.Position!.Value, row.Value) : default,
                row.Problem
            ));
    }
}
