using System.Buffers;

namespace ChlEdge.Text.Tables;

/// <summary>Latitudes and longitudes as people write them: 24.5, 24,5 N, S 24 30.0, 24°30'15"N.</summary>
internal static class Angle
{
    /// <summary>Any other mark parts degrees from minutes, but these would change the meaning.</summary>
    private static readonly SearchValues<char> Doubts = SearchValues.Create("()<>=/%$");

    /// <summary>Degrees, or NaN.</summary>
    /// <param name="cell">The text.</param>
    /// <param name="hemispheres">The letters of the positive and the negative side: NS or EW.</param>
    public static double Parse(string cell, string hemispheres)
    {
        if (CellText.Number(cell) is var plain && double.IsFinite(plain))
        {
            return plain;
        }

        string text = CellText
            .Plain(cell)
            .Trim()
            .ToUpperInvariant()
            .Replace("DEG", " ", StringComparison.Ordinal)
            .Replace("MIN", " ", StringComparison.Ordinal);

        // In 24d30m15s the last letter is seconds, and not south.
        text = text is [.., >= '0' and <= '9', 'S'] && text.Contains('M', StringComparison.Ordinal) ? text[..^1] : text;
        char[] sides = [.. text.Where(letter => char.IsAsciiLetter(letter) && letter is not ('D' or 'M'))];
        bool minus = text.StartsWith('-');
        if (
            text.EndsWith('-')
            || text.AsSpan().ContainsAny(Doubts)
            || sides.Length > 1
            || sides.Any(side =>
                !hemispheres.Contains(side, StringComparison.Ordinal) || (minus && side == hemispheres[0])
            )
        )
        {
            return double.NaN;
        }

        string digits = string.Concat(
            text.Select(letter => char.IsAsciiDigit(letter) || letter is '.' or ',' ? letter : ' ')
        );
        double degrees = digits
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(CellText.Number)
            .ToArray() switch
        {
            [double whole] => whole,
            [double whole, < 60 and double minutes] when double.IsInteger(whole) => whole + (minutes / 60),
            [double whole, < 60 and double minutes, <= 60 and double seconds]
                when double.IsInteger(whole) && double.IsInteger(minutes) => whole + (minutes / 60) + (seconds / 3600),
            _ => double.NaN,
        };
        return minus || sides.Contains(hemispheres[1]) ? -degrees : degrees;
    }

    /// <summary>Degrees from a receiver's DDMM.mmmm, or NaN.</summary>
    public static double FromPacked(double packed) =>
        Math.Abs(packed % 100) < 60 ? Math.Truncate(packed / 100) + (packed % 100 / 60) : double.NaN;
}
