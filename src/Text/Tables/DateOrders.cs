using ChlEdge.Text.Files;

namespace ChlEdge.Text.Tables;

/// <summary>Settles how a column's dates are to be read, from its heading or its other rows. It never guesses.</summary>
internal static class DateOrders
{
    public static DateOrder Settle(Table table, TableColumn column)
    {
        string heading = string.Concat($"{column.Name} {column.Units}".ToLowerInvariant().Where(char.IsLetter));
        foreach (
            (string pattern, DateOrder named) in ((string, DateOrder)[])
                [("ddmmy", DateOrder.Dmy), ("mmddy", DateOrder.Mdy), ("yymmdd", DateOrder.Ymd)]
        )
        {
            if (heading.Contains(pattern, StringComparison.Ordinal))
            {
                return named;
            }
        }

        List<DateOrder> possible = [DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd];
        List<(Row Row, DateText Date)> undecided = [];
        foreach (Row row in table.Rows)
        {
            if (DateText.Parse(row[column]) is not { Order: null } date || Fitting(date) is not { Length: > 0 } fitting)
            {
                continue;
            }

            possible.RemoveAll(order => !fitting.Contains(order));
            if (possible.Count == 0)
            {
                throw Refusal(
                    table,
                    row,
                    column,
                    "has its day and month the other way round from the rows above",
                    [DateOrder.Dmy, DateOrder.Mdy]
                );
            }

            if (possible.Count > 1 && (undecided.Count == 0 || undecided[^1].Date with { Clock = date.Clock } != date))
            {
                undecided.Add((row, date));
            }
        }

        foreach ((Row row, DateText date) in undecided)
        {
            if (
                possible.Select(order => $"{date.In(order):d MMMM yyyy}").Distinct().ToArray() is
                { Length: > 1 } readings
            )
            {
                throw Refusal(table, row, column, $"could be {string.Join(" or ", readings)}", possible);
            }
        }

        return possible[0];
    }

    /// <summary>The orders that give a real day and that people use with its mark: nobody puts the month first with dots or colons, or a short year first with slashes.</summary>
    private static DateOrder[] Fitting(DateText date)
    {
        DateOrder[] used = date.Mark switch
        {
            '.' or ':' when date.Second <= 12 => [DateOrder.Dmy],
            '-' => [DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd],
            _ => [DateOrder.Dmy, DateOrder.Mdy],
        };
        return [.. used.Where(order => date.In(order) is not null)];
    }

    private static InputException Refusal(
        Table table,
        Row row,
        TableColumn column,
        string cause,
        List<DateOrder> choices
    ) =>
        new(
            $"{table.Path} line {row.Line}: the date '{CellText.Shortened(row[column])}' {cause}. "
                + $"Say which with {string.Join(" or ", choices.Select(order => $"--date-order {order.ToString().ToLowerInvariant()}"))}."
        );
}
