using System.Globalization;
using ChlEdge.Link.Files;
using ChlEdge.Numerics.Estimation;

namespace ChlEdge.Link.Tables;

/// <summary>A row of a readings file: its reading, or else what is wrong with it.</summary>
internal readonly record struct ReadingRow(int Line, Reading Reading, string? Problem);

/// <summary>Reads a table with the columns time, lat, lon and chl.</summary>
internal static class ReadingsFile
{
    private static readonly string[] Columns = ["time", "lat", "lon", "chl"];

    public static IEnumerable<ReadingRow> Read(string path)
    {
        using var text = new StreamReader(InputFile.Open(path));
        string[] header = (text.ReadLine() ?? "").ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        int[] at = [.. Columns.Select(name => Array.IndexOf(header, name) is >= 0 and int index
            ? index
            : throw new InputException($"{path} line 1: there is no column named {name}. The header must have time,lat,lon,chl."))];
        for (int line = 2; text.ReadLine() is { } row; line++)
        {
            if (!string.IsNullOrWhiteSpace(row))
            {
                string[] fields = row.Split(',', StringSplitOptions.TrimEntries);
                yield return fields.Length <= at.Max() ? new(line, default, "it has too few columns") : Parse(line, [.. at.Select(index => fields[index])]);
            }
        }
    }

    private static ReadingRow Parse(int line, string[] fields)
    {
        if (!DateTimeOffset.TryParse(fields[0], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time))
        {
            return new(line, default, $"'{fields[0]}' is not a time");
        }

        double[] numbers = new double[fields.Length];
        for (int i = 1; i < fields.Length; i++)
        {
            if (!double.TryParse(fields[i], NumberStyles.Float, CultureInfo.InvariantCulture, out numbers[i]))
            {
                return new(line, default, $"{Columns[i]} '{fields[i]}' is not a number");
            }
        }

        return new(line, new(time, new(numbers[1], numbers[2]), numbers[3]), null);
    }
}
