using ChlEdge.Text.Files;

namespace ChlEdge.Text.Tables;

/// <summary>Reads a table's numbers, with the decimal mark that its other cells show.</summary>
internal sealed class NumberColumns
{
    private readonly string _path;
    private readonly char? _given;
    private readonly bool _showsPoint;
    private readonly bool _showsComma;

    /// <param name="path">The file, for messages.</param>
    /// <param name="sample">Its first rows.</param>
    /// <param name="angles">Columns too small for thousands, in which any mark is a decimal one.</param>
    /// <param name="given">The mark that the user named.</param>
    public NumberColumns(string path, IReadOnlyList<Row> sample, TableColumn?[] angles, char? given)
    {
        _path = path;
        _given = given;
        string[] telling =
        [
            .. sample.SelectMany(row =>
                row.Cells.Where(cell => !CellText.MayBeGrouped(cell)).Concat(angles.Select(column => row[column]))
            ),
        ];
        _showsPoint = Shows('.');
        _showsComma = Shows(',');

        bool Shows(char mark) =>
            telling.Any(cell =>
                cell.Contains(mark, StringComparison.Ordinal) && double.IsFinite(CellText.Number(cell))
            );
    }

    /// <summary>The number in a cell. NaN for a gap, and null for anything else.</summary>
    public double? Read(Row row, TableColumn? column)
    {
        string cell = row[column];
        if (CellText.IsMissing(cell))
        {
            return double.NaN;
        }

        double value = CellText.Number(cell);
        value = double.IsNaN(value) ? CellText.Number(WithoutGroupMarks(cell)) : value;
        if (CellText.MayBeGrouped(cell))
        {
            bool isDecimal = (_given, cell[^4]) switch
            {
                ({ } given, var mark) => given == mark,
                (_, ',') => _showsComma,
                _ => _showsPoint || !_showsComma,
            };
            if (!isDecimal && _given is null)
            {
                throw new InputException(
                    $"{_path} line {row.Line}: {column} '{cell}' could be {value} or {Math.Round(value * 1000)}. Say which with --decimal comma or --decimal point."
                );
            }

            value = isDecimal ? value : Math.Round(value * 1000);
        }

        if (double.IsNaN(value))
        {
            return null;
        }

        return CellText.IsFill(value) ? double.NaN : value;
    }

    /// <summary>1 234,5 and 1'234.5 lose the marks between their thousands.</summary>
    private static string WithoutGroupMarks(string cell) =>
        CellText.Plain(cell).Split(' ', '\'', '’') is [_, .. string[] groups] parts
        && groups.All(group => group.TakeWhile(char.IsAsciiDigit).Count() == 3)
            ? string.Concat(parts)
            : cell;
}
