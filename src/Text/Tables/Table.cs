namespace ChlEdge.Text.Tables;

/// <summary>The trimmed cells of a row, and the line on which it starts. Cells past its end are empty.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    public string this[TableColumn? column] =>
        column is not null && column.Index < Cells.Length ? Cells[column.Index] : "";
}

/// <summary>Named columns of text.</summary>
/// <param name="Path">The file, for messages.</param>
/// <param name="Columns">The header.</param>
/// <param name="Rows">The rows below it, which can be enumerated again and again.</param>
internal sealed record Table(string Path, IReadOnlyList<TableColumn> Columns, IEnumerable<Row> Rows)
{
    /// <summary>The text above the header.</summary>
    public string Preamble { get; init; } = "";

    /// <summary>Whether only spaces part the cells, so that an empty one would shift the rest.</summary>
    public bool IsSpaced { get; init; }

    /// <summary>The names, for a message.</summary>
    public string Names =>
        string.Join(", ", Columns.Take(30).Select(column => CellText.Shortened(column.Name)))
        + (Columns.Count > 30 ? " and more" : "");

    /// <summary>The first of the columns that rank highest, if any ranks above zero.</summary>
    public TableColumn? Best(Func<TableColumn, int> rank) => Columns.Where(column => rank(column) > 0).MaxBy(rank);
}
