using System.Globalization;

namespace ChlEdge.Text.Tables;

/// <summary>Numbers and gaps as people type them.</summary>
internal static class CellText
{
    private static readonly string[] Gaps =
    [
        "",
        "na",
        "n/a",
        "n.a.",
        "nan",
        "-nan",
        "nat",
        "nd",
        "n.d.",
        "null",
        "none",
        "missing",
        "-",
        "--",
        "–",
        "—",
        ".",
        "?",
        "#n/a",
    ];

    public static bool IsMissing(string cell) =>
        cell is not [>= '0' and <= '9', ..] && Gaps.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static bool StartsAsNumber(string cell) =>
        cell.AsSpan().TrimStart("+-−.,") is [char first, ..] && char.IsDigit(first);

    /// <summary>Whether a number stands for no data: -9, -99.99, -999, 9999 and their like, or the fill of a binary type.</summary>
    public static bool IsFill(double value) =>
        value is (<= -9 or >= 9999)
        && (
            Math.Abs(value) is >= 1e20 or 32767 or 32768
            || Math.Abs(value).ToString("0.######", CultureInfo.InvariantCulture).All("9.".Contains)
        );

    /// <summary>A finite number with either mark for its decimals, or NaN. Of two different marks, the first groups thousands.</summary>
    public static double Number(string cell)
    {
        if (!double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            string plain = Plain(cell) switch
            {
                // As accountants write a negative number.
                ['(', .. string size, ')'] => $"-{size}",
                [.. string size, '-'] => $"-{size}",
                string other => other,
            };
            int comma = plain.IndexOf(',', StringComparison.Ordinal);
            int point = plain.IndexOf('.', StringComparison.Ordinal);
            if (Math.Min(comma, point) >= 0 && Math.Abs(comma - point) % 4 == 0)
            {
                plain = plain.Replace(comma < point ? "," : ".", "", StringComparison.Ordinal);
            }
            value = double.TryParse(
                plain.Replace(',', '.'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out value
            )
                ? value
                : double.NaN;
        }

        return double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>Whether its one mark could as well group thousands, as in 1,234.</summary>
    public static bool MayBeGrouped(string cell) =>
        cell.Length is >= 5 and <= 7
        && cell[^4] is '.' or ','
        && cell[0] != '0'
        && cell.Count(char.IsAsciiDigit) == cell.Length - 1;

    /// <summary>In ASCII: full-width forms, typeset minus signs and no-break spaces are replaced, and a spreadsheet's leading apostrophe goes.</summary>
    public static string Plain(string cell) =>
        System.Text.Ascii.IsValid(cell)
            ? cell.TrimStart('\'')
            : string.Concat(
                cell.Select(letter =>
                    letter switch
                    {
                        >= '！' and <= '～' => (char)(letter - '！' + '!'),
                        '−' or '–' => '-',
                        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
                    }
                )
            );

    /// <summary>Short enough for a message.</summary>
    public static string Shortened(string cell) => cell.Length <= 48 ? cell : cell[..45] + "...";
}
