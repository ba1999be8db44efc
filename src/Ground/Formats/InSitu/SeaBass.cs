using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>NASA's SeaBASS: a header of /key=value lines that names the columns, and stands in for those that the rows lack.</summary>
internal static class SeaBass
{
    public static bool Recognises(string text) =>
        text.AsSpan().TrimStart().StartsWith("/begin_header", StringComparison.OrdinalIgnoreCase);

    public static InSituData Read(string path, string text, InSituSettings settings)
    {
        int end = text.IndexOf("/end_header", StringComparison.OrdinalIgnoreCase);
        Dictionary<string, string> header = Header(text[..Math.Max(0, end)]);
        if (!header.TryGetValue("fields", out string? fields))
        {
            throw new InputException(
                $"{path} starts as SeaBASS, but its header lacks {(end < 0 ? "/end_header" : "/fields")}."
            );
        }

        string[] names = fields.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            units = header.GetValueOrDefault("units", "").Split(',');
        TableColumn[] own =
        [
            .. names.Select((name, index) => new TableColumn(index, name, units.ElementAtOrDefault(index) ?? "")),
        ];
        (string Name, string Value)[] constants = [.. Constants(header, own)];
        Dictionary<double, string> codes = Codes(header);

        // The header comes first in each row, so that a row with too few or too many cells still shows as such.
        char separator = header.GetValueOrDefault("delimiter", "").Equals("comma", StringComparison.OrdinalIgnoreCase)
            ? ','
            : Delimited.Spaces;
        IEnumerable<Row> rows = Delimited
            .Rows(text, separator, end, 1 + text.AsSpan(0, end).Count('\n'))
            .Skip(1)
            .Where(row => !row.Cells[0].StartsWith('!'))
            .Select(row =>
                row with
                {
                    Cells =
                    [
                        .. constants.Select(constant => constant.Value),
                        .. row.Cells.Select(cell => codes.GetValueOrDefault(CellText.Number(cell), cell)),
                    ],
                }
            );
        TableColumn[] columns =
        [
            .. constants.Select((constant, index) => new TableColumn(index, constant.Name)),
            .. own.Select(column => new TableColumn(constants.Length + column.Index, column.Name, column.Units)),
        ];
        InSituData data = TableRecords.Read(
            new(path, columns, rows) { IsSpaced = separator == Delimited.Spaces },
            settings,
            "SeaBASS"
        );
        return constants.Length == 0
            ? data
            : data with
            {
                Notes =
                [
                    .. data.Notes,
                    $"the header gives {string.Join(", ", constants.Select(constant => $"{constant.Name} {constant.Value}"))}.",
                ],
            };
    }

    /// <summary>Keys in lower case, and values without a suffix such as [DEG]. A value of NA is none.</summary>
    private static Dictionary<string, string> Header(string text)
    {
        Dictionary<string, string> header = [];
        foreach (string line in text.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (
                line.Split('=', 2, StringSplitOptions.TrimEntries) is [['/', .. string key], string value]
                && !CellText.IsMissing(value)
            )
            {
                header[key.ToLowerInvariant()] =
                    value.EndsWith(']') && !value.Contains(',', StringComparison.Ordinal) ? value.Split('[')[0] : value;
            }
        }

        return header;
    }

    /// <summary>The numbers that stand for something else, and the text that replaces each.</summary>
    private static Dictionary<double, string> Codes(Dictionary<string, string> header)
    {
        Dictionary<double, string> codes = [];
        foreach (
            (string key, string meaning) in ((string, string)[])
                [
                    ("below_detection_limit", "below detection"),
                    ("above_detection_limit", "above detection"),
                    ("missing", "NA"),
                ]
        )
        {
            if (CellText.Number(header.GetValueOrDefault(key, "")) is var code && !double.IsNaN(code))
            {
                codes[code] = meaning;
            }
        }

        return codes;
    }

    private static IEnumerable<(string, string)> Constants(Dictionary<string, string> header, TableColumn[] columns)
    {
        bool Lacks(params string[] keys) => !columns.Any(column => keys.Contains(column.Key));
        double Number(string key) => CellText.Number(header.GetValueOrDefault(key, ""));

        if (Lacks("date", "year", "datetime") && header.TryGetValue("start_date", out string? date))
        {
            yield return ("date", date);
            if (Lacks("time", "hour") && header.TryGetValue("start_time", out string? time))
            {
                yield return ("time", time);
            }
        }

        // The bounds of a cast differ by the ship's drift. Those of a cruise are no position.
        const double MostDriftDegrees = 0.05;
        double south = Number("south_latitude");
        double north = Number("north_latitude");
        double west = Number("west_longitude");
        double east = Number("east_longitude");
        if (
            Lacks("lat", "lon")
            && Math.Abs(north - south) <= MostDriftDegrees
            && Math.Abs(east - west) <= MostDriftDegrees
        )
        {
            yield return ("lat", $"{(south + north) / 2:0.######}");
            yield return ("lon", $"{(west + east) / 2:0.######}");
        }

        if (Lacks("depth", "pressure") && Number("measurement_depth") is >= 0 and double depth)
        {
            yield return ("depth", $"{depth}");
        }
    }
}
