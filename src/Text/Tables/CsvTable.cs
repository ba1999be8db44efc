using System.Buffers;
using System.Text.Json;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Quality;
using ChlEdge.Text.Files;

namespace ChlEdge.Text.Tables;

/// <summary>
/// Writes rows as CSV (RFC 4180, with LF line ends), whole or not at all. Each column is declared with its heading, so
/// that the two cannot drift apart. A value that is null leaves its cell empty.
/// </summary>
internal sealed class CsvTable<TRow>
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    private readonly List<string> _headings = [];
    private readonly List<Func<TRow, string>> _cells = [];

    /// <summary>A column that the program spells, such as a number. It is quoted only where it must be.</summary>
    public CsvTable<TRow> Column(string heading, Func<TRow, string> cell) =>
        Add(heading, row => QuotedIfNeeded(cell(row)));

    /// <summary>Words that may be a user's. They are always quoted, and never a formula to a spreadsheet.</summary>
    public CsvTable<TRow> Text(string heading, Func<TRow, string> words) =>
        Add(heading, row => Quoted(Inert(words(row))));

    /// <summary>A time in UTC, to the second.</summary>
    public CsvTable<TRow> Time(string heading, Func<TRow, DateTimeOffset?> time) =>
        Add(heading, row => time(row) is { } known ? $"{known.UtcDateTime:s}Z" : "");

    /// <summary>A member of an enumeration, in snake case as it is in JSON.</summary>
    public CsvTable<TRow> Name(string heading, Func<TRow, Enum> member) =>
        Add(heading, row => JsonNamingPolicy.SnakeCaseLower.ConvertName(member(row).ToString()));

    /// <summary>The two columns lat and lon, to about a metre.</summary>
    public CsvTable<TRow> Place(Func<TRow, GeoPoint?> place, string prefix = "") =>
        Add($"{prefix}lat", row => $"{place(row)?.Lat:0.#####}")
            .Add($"{prefix}lon", row => $"{place(row)?.Lon:0.#####}");

    /// <summary>A column for each quality test, with QARTOD's numbers.</summary>
    public CsvTable<TRow> QualityTests(Func<TRow, QualityFlags> flags) =>
        Add("gross_range", row => $"{flags(row).GrossRange:D}")
            .Add("spike", row => $"{flags(row).Spike:D}")
            .Add("rate_of_change", row => $"{flags(row).RateOfChange:D}")
            .Add("flat_line", row => $"{flags(row).FlatLine:D}")
            .Add("gate", row => $"{flags(row).Gate:D}");

    public void Write(string path, IEnumerable<TRow> rows) => OutputFile.WriteText(path, text => Write(text, rows));

    public void Write(TextWriter text, IEnumerable<TRow> rows)
    {
        text.WriteLine(string.Join(',', _headings));
        foreach (TRow row in rows)
        {
            for (int column = 0; column < _cells.Count; column++)
            {
                text.Write(column == 0 ? "" : ",");
                text.Write(_cells[column](row));
            }

            text.WriteLine();
        }
    }

    private static string Inert(string words) =>
        words is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{words}" : words;

    private static string QuotedIfNeeded(string cell) => cell.AsSpan().ContainsAny(NeedQuotes) ? Quoted(cell) : cell;

    private static string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private CsvTable<TRow> Add(string heading, Func<TRow, string> cell)
    {
        _headings.Add(QuotedIfNeeded(heading));
        _cells.Add(cell);
        return this;
    }
}
