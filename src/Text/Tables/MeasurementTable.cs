using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Text.Tables;

/// <summary>Why a row cannot be used.</summary>
internal enum RowFault
{
    None,
    Shape,
    NoValue,
    BadValue,
    Time,
    Position,
    Flagged,
}

/// <summary>What a row says. Its value is NaN if it has none, and its problem is null if it can be used.</summary>
internal readonly record struct Measurement(
    Row Row,
    DateTimeOffset? Time,
    GeoPoint? Position,
    double Value,
    RowFault Fault,
    string? Problem
);

/// <summary>A table seen as measurements of one quantity, each with a time and a place where the table has those.</summary>
internal sealed class MeasurementTable
{
    private const int RowsSampled = 200;

    private static readonly string[] Summaries =
    [
        "total",
        "totals",
        "subtotal",
        "grand total",
        "sum",
        "mean",
        "average",
        "median",
    ];

    private readonly TimeColumns _times;
    private readonly PlaceColumns? _places;
    private readonly TableColumn? _flag;
    private readonly double _factor = 1;

    /// <param name="table">The table.</param>
    /// <param name="name">The column wanted, or null for chlorophyll.</param>
    /// <param name="style">What settles an ambiguity.</param>
    /// <param name="notes">Collects each choice and conversion.</param>
    public MeasurementTable(Table table, string? name, TableStyle style, ICollection<string> notes)
    {
        Func<TableColumn, int> rank = Ranking(name);
        Table = table;
        Value = table.Best(rank)
            ?? throw new InputException(
                $"{table.Path} has no column named {name ?? "chl or chlorophyll"}. It has {table.Names}."
            );
        if (
            table.Columns.Where(column => column != Value && rank(column) == rank(Value)).ToArray() is
            { Length: > 0 } rivals
        )
        {
            notes.Add($"column {Value.Index + 1}, {Value}, is read, and not {string.Join(" or ", rivals.Take(5))}.");
        }

        Row[] sample = [.. table.Rows.Take(RowsSampled)];
        TableColumn? lat = table.Best(column => column.LatitudeRank);
        TableColumn? lon = table.Best(column => column.LongitudeRank);
        if (lat is null && lon is null)
        {
            lat = table.Best(column => column.Key == "y" ? 1 : 0);
            lon = table.Best(column => column.Key == "x" ? 1 : 0);
        }

        _places = lat is null || lon is null ? null : new(table, sample, lat, lon, notes);
        _times = new(table, sample, style, notes);
        _flag = table.Columns.FirstOrDefault(column =>
            column != Value
            && column.IsFlag
            && column.Key.StartsWith(Value.Key, StringComparison.Ordinal)
            && column.Key[Value.Key.Length..] is { Length: <= 4 } or "flagw" or "qcagg" or "qcflag" or "qualityflag"
        );
        Numbers = new(table.Path, sample, [lat, lon], style.DecimalMark);
        if (IsChlorophyll && ChlorophyllUnits.Factor($"{Value.Name} {Value.Units}") is not 1 and double factor)
        {
            _factor = factor;
            notes.Add($"{Value} is multiplied by {factor} to give mg/m3.");
        }
        else if (IsChlorophyll && Value.IsUncalibrated)
        {
            notes.Add($"{Value} is in the instrument's own units, and is taken as mg/m3. Calibrate it first.");
        }
    }

    public Table Table { get; }

    public TableColumn Value { get; }

    public NumberColumns Numbers { get; }

    public bool IsChlorophyll =>
        Value.ChlorophyllRank > 0
        || Value.Key == "hplc"
        || Value.Units.Contains("chlorophyll a", StringComparison.OrdinalIgnoreCase);

    public bool HasTimes => _times.Exist;

    public bool HasPositions => _places is not null;

    /// <summary>Ranks columns as the one with a given name, or else as chlorophyll, with any concentration above a raw signal.</summary>
    public static Func<TableColumn, int> Ranking(string? name) =>
        name is null ? ChlorophyllRank : column => column.RankAs(name);

    public IEnumerable<Measurement> Read() => Table.Rows.Select(Read);

    private Measurement Read(Row row)
    {
        // A cell too many or, without separators, too few has moved the others out of their columns.
        if (row.Cells.Length > Table.Columns.Count || (Table.IsSpaced && row.Cells.Length < Table.Columns.Count))
        {
            return new(
                row,
                null,
                null,
                double.NaN,
                RowFault.Shape,
                $"it has {row.Cells.Length} fields and the header has {Table.Columns.Count}"
            );
        }

        double? value = Numbers.Read(row, Value) * _factor;
        DateTimeOffset time = default;
        GeoPoint position = default;
        string? badTime = HasTimes ? _times.Read(row, out time) : null,
            badPlace = _places?.Read(row, out position);
        if (
            (badTime is not null || badPlace is not null || !(HasTimes || HasPositions))
            && Summaries.Contains(row.Cells[0].TrimEnd(':'), StringComparer.OrdinalIgnoreCase)
        )
        {
            return new(row, null, null, double.NaN, RowFault.BadValue, $"'{row.Cells[0]}' sums up other rows");
        }

        (RowFault fault, string? problem) = value switch
        {
            double.NaN => (RowFault.NoValue, badTime ?? $"it has no {Value}"),
            _ when badTime is not null => (RowFault.Time, badTime),
            null => (RowFault.BadValue, $"{Value} '{CellText.Shortened(row[Value])}' is not a number"),
            _ when badPlace is not null => (RowFault.Position, badPlace),

            // The one flag on which QARTOD, Argo and WOCE agree.
            _ when row[_flag] == "4" => (RowFault.Flagged, $"{_flag} is 4"),
            _ => (RowFault.None, null),
        };
        return new(
            row,
            HasTimes && badTime is null ? time : null,
            HasPositions && badPlace is null ? position : null,
            value ?? double.NaN,
            fault,
            problem
        );
    }

    /// <summary>Any calibrated column outranks every one that is not.</summary>
    private static int ChlorophyllRank(TableColumn column) =>
        column.ChlorophyllRank > 0 && !column.IsUncalibrated ? column.ChlorophyllRank + 3 : column.ChlorophyllRank;
}
