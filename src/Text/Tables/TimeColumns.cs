using System.Globalization;
using ChlEdge.Text.Files;

namespace ChlEdge.Text.Tables;

/// <summary>Reads a table's times: from one column, from a date and a time of day, or from columns of year, month, day and so on.</summary>
internal sealed class TimeColumns
{
    private const double DatenumOfSpreadsheetEpoch = 693_960;

    private static readonly DateTime SpreadsheetEpoch = new(1899, 12, 30);

    private static readonly string[] LocalZones =
    [
        "local",
        "lt",
        "est",
        "edt",
        "cst",
        "cdt",
        "pst",
        "pdt",
        "hst",
        "cet",
        "cest",
        "bst",
        "ist",
        "jst",
        "aest",
    ];

    private readonly Table _table;
    private readonly TableColumn? _date;
    private readonly TableColumn? _clock;
    private readonly TableColumn?[] _dateParts;
    private readonly TableColumn?[] _clockParts;
    private readonly int _clockDigits;
    private readonly TimeSpan? _zone;
    private DateOrder? _order;

    public TimeColumns(Table table, IReadOnlyList<Row> sample, TableStyle style, ICollection<string> notes)
    {
        _table = table;
        _order = style.DateOrder;
        TableColumn[] named =
        [
            .. table
                .Columns.Where(column => column.TimeRank > 0 || column.Key == "day")
                .OrderByDescending(column => (column.Says("utc", "gmt"), column.TimeRank)),
        ];
        TableColumn[] dated =
        [
            .. named.Where(column => Most(sample, column, cell => DateText.Parse(cell)?.Clock.Length > 0)),
            .. named.Where(column => Most(sample, column, IsDate)),
        ];
        _dateParts =
        [
            Part("year", "yr", "yyyy"),
            Part("month", "mon", "mo", "mm"),
            Part("day", "dd", "dy"),
            Part("doy", "dayofyear", "yearday", "yday", "julianday", "jday", "sdy"),
        ];
        _clockParts = [Part("hour", "hr", "hh"), Part("minute", "min", "mn"), Part("second", "sec", "ss")];
        bool inParts = _dateParts is [not null, not null, not null, _] or [not null, _, _, not null];

        // A column named for time that holds none is kept, so that its rows are refused and not taken as timeless.
        _date = dated.FirstOrDefault()
            ?? (inParts ? null : named.FirstOrDefault(column => column.TimeRank > 1 && column.Key != "data"));
        _clock = named
            .Concat(
                _clockParts
                    .Take(1)
                    .OfType<TableColumn>()
                    .Where(hour => Most(sample, hour, cell => cell.Contains(':', StringComparison.Ordinal)))
            )
            .FirstOrDefault(column => column != _date && !dated.Contains(column) && !column.Has("date", "day", "data"));
        _clockDigits = sample
            .Select(row => row[_clock])
            .Where(cell => cell.All(char.IsAsciiDigit))
            .Any(cell => cell.Length > 4)
            ? 6
            : 4;
        Exist = _date is not null || inParts;

        TableColumn[] used = [.. ((TableColumn?[])[_date, _clock]).OfType<TableColumn>()];
        _zone = style.UtcOffset ?? ZoneOf(used);
        if (_date is not null && CountOfDays(sample, _date) is { } program)
        {
            notes.Add($"{_date} is read as {program} count of days.");
        }

        TableColumn? Part(params string[] keys) => table.Columns.FirstOrDefault(column => keys.Contains(column.Key));
    }

    /// <summary>Whether the table has times at all.</summary>
    public bool Exist { get; }

    /// <summary>The time of a row, or else what is wrong with it.</summary>
    public string? Read(Row row, out DateTimeOffset time)
    {
        // The usual spelling needs none of the work below.
        if (
            _clock is null
            && _clockParts[0] is null
            && row[_date] is [.., 'Z'] and { Length: 20 } iso
            && DateTime.TryParseExact(
                iso.AsSpan(0, 19),
                "s",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out DateTime utc
            )
            && utc is { Year: >= 1800 and < 2200 }
        )
        {
            time = new(utc, TimeSpan.Zero);
            return null;
        }

        time = default;
        string date = _date is null ? string.Join(' ', _dateParts.Select(part => row[part])).Trim() : row[_date];
        (DateTime? day, ClockText? clock) = _date is null ? (DayFromParts(row), default(ClockText)) : DayFrom(date);
        if (day is null || clock is null)
        {
            return CellText.IsMissing(date) ? "it has no time" : $"'{CellText.Shortened(date)}' is not a time";
        }

        if (
            clock.Value.SinceMidnight == TimeSpan.Zero
            && day.Value.TimeOfDay == TimeSpan.Zero
            && ClockCell(row) is { Length: > 0 } cell
        )
        {
            clock = CellText.Number(cell) is > 0 and < 1 and double share
                ? new(TimeSpan.FromSeconds(Math.Round(share * 86400)), null)
                : ClockText.Parse(cell);
            if (clock is null)
            {
                return $"'{CellText.Shortened(cell)}' is not a time of day";
            }
        }

        TimeSpan zone = clock.Value.Zone
            ?? _zone
            ?? throw new InputException(
                $"{_table.Path}: its times are local. Give their hours ahead of UTC with --utc-offset."
            );
        time = new(day.Value + clock.Value.SinceMidnight - zone, TimeSpan.Zero);
        return null;
    }

    /// <summary>Whether enough of a column's first cells pass a test.</summary>
    private static bool Most(IReadOnlyList<Row> sample, TableColumn column, Func<string, bool> test) =>
        sample
            .Select(row => row[column])
            .Where(cell => !CellText.IsMissing(cell))
            .Take(20)
            .Sum(cell => test(cell) ? 2 : -1) > 0;

    /// <summary>The offset that the headings give, or else UTC. Null if they name a local time without its offset.</summary>
    private static TimeSpan? ZoneOf(TableColumn[] columns) =>
        columns.Select(ZoneIn).FirstOrDefault(zone => zone is not null)
        ?? (columns.Any(column => column.Says(LocalZones)) ? null : TimeSpan.Zero);

    /// <summary>Whose count of days a column holds, if it holds one.</summary>
    private static string? CountOfDays(IReadOnlyList<Row> sample, TableColumn date)
    {
        if (Most(sample, date, cell => CellText.Number(cell) is > 0 and < 1e5 && IsDate(cell)))
        {
            return "a spreadsheet's";
        }

        return Most(sample, date, cell => CellText.Number(cell) is > 0 and < 1e6 && FromCount(cell) is not null)
            ? "MATLAB's"
            : null;
    }

    private static bool IsDate(string cell) => FromCount(cell) is not null || DateText.Parse(cell) is not null;

    /// <summary>A spreadsheet's days, MATLAB's, or Unix seconds or milliseconds. Between 1973 and 2050 the four cannot be confused with each other or with yyyymmdd.</summary>
    private static DateTime? FromCount(string cell) =>
        cell.Length > 7 && cell[4] == '-'
            ? null
            : CellText.Number(cell) switch
            {
                >= 26_665 and < 55_000 and double days => SpreadsheetEpoch.AddSeconds(Math.Round(days * 86400)),
                >= 720_625 and < 748_960 and double datenum => SpreadsheetEpoch.AddSeconds(
                    Math.Round((datenum - DatenumOfSpreadsheetEpoch) * 86400)
                ),
                >= 1e8 and < 2.6e9 and double seconds => DateTime.UnixEpoch.AddSeconds(seconds),
                >= 3e11 and < 2.6e12 and double milliseconds => DateTime.UnixEpoch.AddMilliseconds(milliseconds),
                _ => null,
            };

    /// <summary>The zone in a heading such as "Time (UTC+4)".</summary>
    private static TimeSpan? ZoneIn(TableColumn column)
    {
        string heading = $"{column.Name}){column.Units}"
            .ToUpperInvariant()
            .Replace("GMT", "UTC", StringComparison.Ordinal);
        return heading.IndexOf("UTC", StringComparison.Ordinal) is >= 0 and int at
            ? ClockText.ParseZone(heading[at..].Split(')', ']')[0])
            : null;
    }

    private (DateTime?, ClockText?) DayFrom(string cell)
    {
        if (FromCount(cell) is { } counted)
        {
            return (counted, new ClockText(TimeSpan.Zero, counted.Kind == DateTimeKind.Utc ? TimeSpan.Zero : null));
        }

        return DateText.Parse(cell) is { } date
            ? (date.In(date.Order ?? (_order ??= DateOrders.Settle(_table, _date!))), ClockText.Parse(date.Clock))
            : default;
    }

    private DateTime? DayFromParts(Row row)
    {
        if (_dateParts is [_, not null, not null, _])
        {
            return DateText.Parse($"{row[_dateParts[0]]}-{row[_dateParts[1]]}-{row[_dateParts[2]]}")?.In(DateOrder.Ymd);
        }

        return CellText.Number(row[_dateParts[3]]) is >= 1 and < 367 and double day
            ? DateText.Parse($"{row[_dateParts[0]]}-1-1")?.In(DateOrder.Ymd)?.AddDays(day - 1)
            : null;
    }

    /// <summary>The time of day from its own columns, with the leading zeros that a spreadsheet drops. Empty if there is none.</summary>
    private string ClockCell(Row row)
    {
        string cell = row[_clock ?? _clockParts[0]];
        double number = CellText.Number(cell);
        if (CellText.IsMissing(cell) || (number < 0 && CellText.IsFill(number)))
        {
            return "";
        }

        if (_clock is not null)
        {
            return cell.All(char.IsAsciiDigit) ? cell.PadLeft(_clockDigits, '0') : cell;
        }

        return _clockParts[1] is null && number is >= 0 and < 24
            ? $"{TimeSpan.FromSeconds(Math.Round(number * 3600)):c}"
            : string.Join(':', _clockParts.Select(part => row[part]));
    }
}
