using System.Buffers;
using ChlEdge.Text.Files;

namespace ChlEdge.Text.Tables;

/// <summary>Finds the table in a text: its header among titles and notes, its separator, and its row of units.</summary>
internal static class TextTable
{
    private const int MostLinesAbove = 1000;
    private const int LongestHeader = 200_000;
    private const int RowsLookedAhead = 6;

    private static readonly char[] Separators = [',', '\t', ';', '|', Delimited.Spaces];
    private static readonly SearchValues<char> UnitMarks = SearchValues.Create("/°[(^%");

    /// <param name="path">The file, for messages.</param>
    /// <param name="text">Its text.</param>
    /// <param name="valueRank">Ranks a column as the one wanted.</param>
    public static Table Parse(string path, string text, Func<TableColumn, int> valueRank) =>
        Find(path, text, valueRank)
        ?? throw new InputException(
            string.IsNullOrWhiteSpace(text)
                ? $"{path} is empty."
                : $"{path} has no row of column names, such as time,lat,lon,chl."
        );

    /// <inheritdoc cref="Parse"/>
    public static Table? Find(string path, string text, Func<TableColumn, int> valueRank)
    {
        if (FindHeader(text, valueRank) is not { } header)
        {
            return null;
        }

        IEnumerable<Row> rows = Delimited
            .Rows(text, header.RowSeparator, header.End, header.Line + 1)
            .Where(row => !IsAside(row, header.Names));
        Row[] units = [.. rows.Take(2).TakeWhile(row => IsUnits(row, header.Columns, valueRank))];
        string preamble = text[..header.Start];
        TableColumn[] columns =
        [
            .. header.Columns.Select(column => new TableColumn(
                column.Index,
                column.Name,
                units.Length > 0 ? units[0][column] : Legend(column, preamble)
            )),
        ];
        return new(path, columns, rows.Skip(units.Length))
        {
            Preamble = preamble,
            IsSpaced = header.RowSeparator == Delimited.Spaces,
        };
    }

    /// <summary>What stands in brackets on a line above the header such as "p14 = pig14 (Chlorophyll a ng/kg)".</summary>
    private static string Legend(TableColumn column, string preamble)
    {
        foreach (ReadOnlySpan<char> line in preamble.AsSpan().EnumerateLines())
        {
            if (
                line.IndexOf('=') is > 0 and int equals
                && line[..equals].Trim("# \t").SequenceEqual(column.Name)
                && line.LastIndexOf('(') is > 0 and int bracket
            )
            {
                return line[bracket..].Trim().ToString();
            }
        }

        return "";
    }

    /// <summary>The line that names the most of the columns sought, and has rows of numbers under it.</summary>
    private static Header? FindHeader(string text, Func<TableColumn, int> valueRank)
    {
        Header? best = null;
        for (int start = 0, end, line = 1; start < text.Length && line <= MostLinesAbove; start = end, line++)
        {
            end = text.IndexOf('\n', start) is >= 0 and int at ? at + 1 : text.Length;
            if (end - start > LongestHeader)
            {
                break;
            }

            string words = text[start..end].TrimStart('#', '%');
            if (
                best is { HasRows: true, HasValue: true, Known: > 1 }
                && Split(words, best.RowSeparator) is { Length: > 1 } cells
                && HoldsNumbers(cells)
                && cells.Length * 2 > best.Names.Length
            )
            {
                break;
            }

            foreach (
                char separator in Separators.Where(separator =>
                    separator == ',' || words.Contains(separator, StringComparison.Ordinal)
                )
            )
            {
                Header candidate = new Header(line, start, end, Split(words, separator), separator, valueRank);
                if (
                    candidate.Known > 0
                    && candidate.WithRows(text) is var header
                    && (best is null || header.Merit.CompareTo(best.Merit) > 0)
                )
                {
                    best = header;
                }
            }
        }

        return best;
    }

    private static string[] Split(string line, char separator) =>
        Delimited.Rows(line, separator).FirstOrDefault().Cells ?? [];

    private static bool HoldsNumbers(string[] cells) => cells.Any(CellText.StartsAsNumber);

    /// <summary>Comments, fences and rules, and the header again where files were joined.</summary>
    private static bool IsAside(Row row, string[] names) =>
        (row.Cells[0] is ['#', ..] && !CellText.IsMissing(row.Cells[0]))
        || row.Cells[0] is ['`', '`', '`', ..] or ['/', '/', ..]
        || row.Cells.AsSpan().SequenceEqual(names)
        || row.Cells.All(cell => !cell.AsSpan().ContainsAnyExcept("-=:"));

    private static bool IsUnits(Row row, TableColumn[] columns, Func<TableColumn, int> valueRank)
    {
        string[] cells =
        [
            .. columns
                .Where(column => valueRank(column) + column.TimeRank + column.LatitudeRank + column.LongitudeRank > 0)
                .Select(column => row[column]),
        ];
        return !HoldsNumbers(cells)
            && row.Cells.Any(cell =>
                !CellText.IsMissing(cell)
                && (
                    cell.AsSpan().ContainsAny(UnitMarks)
                    || new TableColumn(0, cell).Says(
                        "utc",
                        "gmt",
                        "deg",
                        "degree",
                        "degrees",
                        "mg",
                        "ug",
                        "m",
                        "yyyy",
                        "unit",
                        "units",
                        "n",
                        "local",
                        "smp",
                        "avg"
                    )
                )
            );
    }

    private sealed record Header(
        int Line,
        int Start,
        int End,
        string[] Names,
        char RowSeparator,
        Func<TableColumn, int> ValueRank
    )
    {
        public TableColumn[] Columns { get; } = [.. Names.Select((name, index) => new TableColumn(index, name))];

        public bool HasRows { get; private init; }

        public bool HasValue => Columns.Any(column => ValueRank(column) > 0);

        /// <summary>How many kinds of column it names, each in a cell of its own.</summary>
        public int Known => Columns.Select(KindOf).OfType<string>().Distinct().Count();

        private string? KindOf(TableColumn column) =>
            column switch
            {
                _ when ValueRank(column) > 0 => "value",
                { LatitudeRank: > 0 } => "latitude",
                { LongitudeRank: > 0 } => "longitude",
                { TimeRank: > 0 } => "time",
                { DepthRank: > 0 } => "depth",
                _ => null,
            };

        /// <summary>Of two that are otherwise equal, the lower is the header and the upper a title.</summary>
        public (bool, int, bool, int, bool, int) Merit =>
            (HasRows, Known, HasValue, Line, RowSeparator != Delimited.Spaces, Names.Length);

        /// <summary>Looks for rows that fit. Some files part their names with commas and their values with tabs.</summary>
        public Header WithRows(string text)
        {
            foreach (char separator in Separators.Prepend(RowSeparator))
            {
                bool exact = separator != RowSeparator || separator == Delimited.Spaces || Names.Length == 1;
                if (
                    Delimited
                        .Rows(text, separator, End)
                        .Where(row => row.Cells[0] is not ['#', ..])
                        .Take(RowsLookedAhead)
                        .Any(row =>
                            (exact ? row.Cells.Length == Names.Length : row.Cells.Length > 1) && HoldsNumbers(row.Cells)
                        )
                )
                {
                    return this with
                    {
                        HasRows = Names.Length > 1 || separator == RowSeparator,
                        RowSeparator = separator,
                    };
                }

                if (RowSeparator == Delimited.Spaces)
                {
                    break;
                }
            }

            return this;
        }
    }
}
