using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>Accounts for every row of a file: it becomes a record, or is counted under the reason why not.</summary>
/// <param name="counted">What the numbers of its rows count.</param>
internal sealed class RowTally(string counted = "line")
{
    private readonly List<InSituRecord> _records = [];
    private readonly List<double> _values = [];
    private readonly SortedDictionary<RowFault, UnusedRows> _unused = [];
    private bool _hasPositions = true;

    public List<string> Notes { get; } = [];

    public void Use(InSituRecord record)
    {
        _values.Add(record.Value);
        _records.Add(
            record.Position.Lon > 180
                ? record with
                {
                    Position = record.Position with { Lon = GeoPoint.Wrap(record.Position.Lon) },
                }
                : record
        );
    }

    public void Skip(int line, double value, RowFault fault, string? detail = null)
    {
        if (!double.IsNaN(value))
        {
            _values.Add(value);
        }

        _unused[fault] = _unused.TryGetValue(fault, out UnusedRows? rows)
            ? rows with
            {
                Count = rows.Count + 1,
            }
            : new(Reason(fault), 1, line, detail) { Counted = counted };
    }

    /// <summary>The position to give to rows that have none of their own: the user's, or else the one in the file's header, or else NaN.</summary>
    public GeoPoint? FixedPosition(bool rowsHavePositions, GeoPoint? given, GeoPoint? inHeader = null)
    {
        if (rowsHavePositions && given is not null)
        {
            Notes.Add("--lat and --lon are not used, since the file has positions.");
        }
        else if (!rowsHavePositions && given is null && inHeader is not null)
        {
            Notes.Add($"the position {inHeader} is taken from the header.");
        }

        _hasPositions = rowsHavePositions || (given ?? inHeader) is not null;
        return rowsHavePositions ? null : given ?? inHeader ?? new(double.NaN, double.NaN);
    }

    public InSituData Finish(string format, Quantity quantity) =>
        new(format, quantity, _records, [.. _unused.Values], Notes) { Values = _values, HasPositions = _hasPositions };

    private static string Reason(RowFault fault) =>
        fault switch
        {
            RowFault.Shape => "with the wrong number of fields",
            RowFault.NoValue => "with no value",
            RowFault.BadValue => "with no measurement",
            RowFault.Time => "with no usable time",
            RowFault.Position => "with no usable position",
            _ => "flagged as bad",
        };
}
