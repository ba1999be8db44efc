using System.CommandLine;
using ChlEdge.Link.CommandLine;
using ChlEdge.Link.Files;

namespace ChlEdge.Link.Tables;

/// <summary>The options that settle an ambiguous table.</summary>
internal sealed class TableOptions
{
    private readonly Option<DateOrder?> _dateOrder = Options.Parsed<DateOrder?>(
        "--date-order", "How to read a date such as 03/04/2024, where the table does not show.", "dmy|mdy|ymd", text => text.ToLowerInvariant() switch
        {
            "dmy" => DateOrder.Dmy,
            "mdy" => DateOrder.Mdy,
            "ymd" => DateOrder.Ymd,
            _ => throw new InputException($"'{text}' is not dmy, mdy or ymd."),
        });

    private readonly Option<char?> _decimal = Options.Parsed<char?>(
        "--decimal", "What marks decimals, where the table does not show.", "point|comma", text => text.ToLowerInvariant() switch
        {
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => throw new InputException($"'{text}' is not point or comma."),
        });

    private readonly Option<double?> _utcOffset = Options.Number("--utc-offset", "Hours by which the table's times are ahead of UTC, where they name no zone.", -14.0, 14.0);

    public TableOptions(Command command)
    {
        command.Add(_dateOrder);
        command.Add(_decimal);
        command.Add(_utcOffset);
    }

    public TableStyle Read(ParseResult parsed) =>
        new(parsed.GetValue(_dateOrder), parsed.GetValue(_decimal), parsed.GetValue(_utcOffset) is { } hours ? TimeSpan.FromHours(hours) : null);
}
