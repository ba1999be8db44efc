using System.Buffers;
using System.Globalization;

namespace ChlEdge.Text.Tables;

/// <summary>A time of day, and how far its zone is ahead of UTC if it names one.</summary>
internal readonly record struct ClockText(TimeSpan SinceMidnight, TimeSpan? Zone)
{
    private static readonly SearchValues<char> ClockLetters = SearchValues.Create("0123456789:.,H");

    /// <summary>Reads 14:05, 14:05:30.25Z, 2:05 PM, 14h05, 1405 or 140530+04:00. Nothing at all is midnight.</summary>
    public static ClockText? Parse(string cell)
    {
        ReadOnlySpan<char> text = CellText.Plain(cell).ToUpperInvariant().AsSpan().TrimStart(" T_,;:-日일").Trim();
        text = text.StartsWith("AT ") ? text[3..] : text;
        int length = text.IndexOfAnyExcept(ClockLetters) is >= 0 and int end ? end : text.Length;
        ReadOnlySpan<char> rest = text[length..].TrimStart();
        if (Seconds(text[..length].ToString()) is not { } seconds)
        {
            return null;
        }

        if (rest is ['A' or 'P', 'M', ..] or ['A' or 'P', '.', 'M', '.', ..])
        {
            int afternoon = rest[0] == 'P' ? 43200 : 0;
            seconds = seconds >= 13 * 3600 ? seconds : (seconds % 43200) + afternoon;
            rest = rest[(rest[1] == 'M' ? 2 : 4)..].TrimStart();
        }

        TimeSpan? zone = ParseZone(rest);
        return zone is null && !rest.IsEmpty
            ? null
            : new(TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)), zone);
    }

    /// <summary>Reads Z, UTC, +04, -0530 or GMT+5:30, in capitals.</summary>
    public static TimeSpan? ParseZone(ReadOnlySpan<char> text)
    {
        text = text.Trim("()[] ");
        text = text.EndsWith(" UTC") ? text[..^4] : text;
        if (text is "Z" or "UTC" or "GMT" or "UT")
        {
            return TimeSpan.Zero;
        }

        text = (text.StartsWith("UTC") || text.StartsWith("GMT") ? text[3..] : text).TrimStart();
        if (
            text is not ['+' or '-', _, ..]
            || !int.TryParse(
                text[1..].ToString().Replace(":", "", StringComparison.Ordinal),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out int digits
            )
        )
        {
            return null;
        }

        (int hours, int minutes) = text.Length <= 3 ? (digits, 0) : Math.DivRem(digits, 100);
        if (hours <= 14 && minutes < 60)
        {
            return new TimeSpan(hours, minutes, 0) * (text[0] == '-' ? -1 : 1);
        }

        return null;
    }

    private static double? Seconds(string clock)
    {
        int whole = clock.AsSpan().IndexOfAny('.', ',') is >= 0 and int mark ? mark : clock.Length;
        string[] parts = whole switch
        {
            _ when clock.AsSpan().ContainsAny(':', 'H') => clock.Split(
                [':', 'H'],
                StringSplitOptions.RemoveEmptyEntries
            ),
            6 => [clock[..2], clock[2..4], clock[4..]],
            4 when clock.Length == 4 => [clock[..2], clock[2..]],
            _ => clock.Split('.', StringSplitOptions.RemoveEmptyEntries),
        };
        double[] numbers = [.. parts.Select(CellText.Number), 0, 0, 0];
        double seconds = (numbers[0] * 3600) + (numbers[1] * 60) + numbers[2];
        return
            parts.Length <= 3 && double.IsInteger(numbers[0]) && numbers[1] < 60 && numbers[2] < 61 && seconds <= 86401
            ? seconds
            : null;
    }
}
