using System.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Text.CommandLine;

/// <summary>The options that settle an ambiguous table.</summary>
internal sealed class TableOptions
{
    private readonly Option<DateOrder?> _dateOrder = Options.Parsed<DateOrder?>(
        "--date-order",
        "How to read a date such as 03/04/2024, where the table does not show.",
        "dmy|mdy|ymd",
        text =>
            text.ToLowerInvariant() switch
            {
                "dmy" => DateOrder.Dmy,
                "mdy" => DateOrder.Mdy,
                "ymd" => DateOrder.Ymd,
                _ => throw new InputException($"'{text}' is not dmy, mdy or ymd."),
            }
    );

    private readonly Option<char?> _decimal = Options.Parsed<char?>(
        "--decimal",
        "What marks decimals, where the table does not show.",
        "point|comma",
        text =>
            text.ToLowerInvariant() switch
            {
                "point" or "." => '.',
                "comma" or "," => ',',
                _ => throw new InputException($"'{text}' is not point or comma."),
            }
    );

    private readonly Option<double?> _utcOffset = Options.Number(
        "--utc-offset",
        "Hours by which the table's times are ahead of UTC, where they name no zone.",
        -14.0,
        14.0
    );

    /// <param name="command">It may have these options already, for another of its files.</param>
    /// <param name="hidden">Whether to leave them out of the help, where tables are rare. The error that needs one names it.</param>
    public TableOptions(Command command, bool hidden = false)
    {
        _dateOrder = Shared(_dateOrder);
        _decimal = Shared(_decimal);
        _utcOffset = Shared(_utcOffset);

        Option<T> Shared<T>(Option<T> option)
        {
            if (command.Options.OfType<Option<T>>().FirstOrDefault(other => other.Name == option.Name) is { } existing)
            {
                existing.Hidden &= hidden;
                return existing;
            }

            option.Hidden = hidden;
            command.Add(option);
            return option;
        }
    }

    public TableStyle Read(ParseResult parsed) =>
        new(
            parsed.GetValue(_dateOrder),
            parsed.GetValue(_decimal),
            parsed.GetValue(_utcOffset) is { } hours ? TimeSpan.FromHours(hours) : null
        );
}
