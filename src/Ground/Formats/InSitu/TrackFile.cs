using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>Reads where a vehicle went, from a table of time, lat and lon, or from any file of its readings.</summary>
internal static class TrackFile
{
    /// <summary>At least two fixes, in order of time, and no two at one time.</summary>
    public static (DateTimeOffset Time, GeoPoint Place)[] Read(string path, TableStyle style, ILogger log)
    {
        string? text = SourceFile.Read(path, file => file.Kind == FileKind.Text ? file.ReadText() : null);
        (DateTimeOffset Time, GeoPoint Place)[] fixes =
        [
            .. ((text is null ? null : FromTable(text, path, style, log)) ?? FromReadings(path, style, log))
                .DistinctBy(fix => fix.Time)
                .OrderBy(fix => fix.Time),
        ];
        return fixes.Length >= 2
            ? fixes
            : throw new InputException(
                $"{path} has fewer than two places with a time. A track needs time, lat and lon."
            );
    }

    /// <summary>Null unless the text is a plain table of places.</summary>
    private static List<(DateTimeOffset Time, GeoPoint Place)>? FromTable(
        string text,
        string path,
        TableStyle style,
        ILogger log
    )
    {
        Table? table = TextTable.Find(path, text, column => column.LatitudeRank);
        if (
            table?.Best(column => column.LatitudeRank) is not { } lat
            || table.Best(column => column.ChlorophyllRank) is not null
        )
        {
            return null;
        }

        TableColumn lon = table.Best(column => column.LongitudeRank)
            ?? throw new InputException($"{path} needs the columns time, lat and lon. It has {table.Names}.");
        Row[] rows = [.. table.Rows];
        List<string> notes = [];
        var places = new PlaceColumns(table, rows, lat, lon, notes);
        var times = new TimeColumns(table, rows, style, notes);
        log.Notes(path, notes);
        List<(DateTimeOffset, GeoPoint)> fixes = [];
        List<string> problems = [];
        foreach (Row row in times.Exist ? rows : [])
        {
            string? badTime = times.Read(row, out DateTimeOffset time);
            if ((places.Read(row, out GeoPoint place) ?? badTime) is { } problem)
            {
                problems.Add($"line {row.Line}: {problem.TrimEnd('.')}");
            }
            else
            {
                fixes.Add((time, place));
            }
        }

        if (problems.Count > 0)
        {
            log.Warn($"{path}: {problems.Count} of {rows.Length} rows are left out. The first is {problems[0]}.");
        }

        return fixes;
    }

    private static List<(DateTimeOffset Time, GeoPoint Place)> FromReadings(string path, TableStyle style, ILogger log)
    {
        InSituData data = InSituReader.Read(path, new() { Style = style });
        data.Report(path, log);
        return
        [
            .. data
                .Records.Where(record => record.Time is not null && record.Position.IsValid)
                .Select(record => (record.Time!.Value, record.Position)),
        ];
    }
}
