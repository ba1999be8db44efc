namespace ChlEdge.Text.Tables;

/// <summary>The order of the numbers in a date such as 03/04/2024.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>What a user says to settle a table that can be read in two ways. Whatever is null is taken from the table.</summary>
/// <param name="DateOrder">How to read 03/04/2024.</param>
/// <param name="DecimalMark">Which of '.' and ',' marks decimals.</param>
/// <param name="UtcOffset">How far ahead of UTC the times are that name no zone.</param>
internal sealed record TableStyle(DateOrder? DateOrder = null, char? DecimalMark = null, TimeSpan? UtcOffset = null);
