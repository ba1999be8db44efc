namespace ChlEdge.Text.Tables;

/// <summary>Units of concentration, however they are spelled.</summary>
internal static class ChlorophyllUnits
{
    /// <summary>What turns a value into mg/m3. It is 1 for mg/m3 itself, for ug/l, for ug/kg (which is within 3%), and for anything unknown.</summary>
    /// <param name="text">Units, or a heading that ends in them.</param>
    public static double Factor(string text)
    {
        // Whatever a code page has made of the micro sign must not vanish, and leave grams.
        string spaced = string.Concat(
            text.ToLowerInvariant()
                .Select(letter =>
                    letter switch
                    {
                        '³' => '3',
                        '¹' or '⁻' or '·' => ' ',
                        '?' or > '\x7F' => 'u',
                        _ => char.IsAsciiLetterOrDigit(letter) ? letter : ' ',
                    }
                )
        );
        string[] words = [.. spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries).Where(word => word != "per")];
        return words
            .Zip(words.Skip(1))
            .Select(pair =>
                (pair.First, pair.Second.TrimEnd('1', '3')) switch
                {
                    ("ng", "l" or "kg") => 1e-3,
                    ("mg", "l") or ("g", "m") => 1e3,
                    ("kg", "m") => 1e6,
                    _ => 1,
                }
            )
            .FirstOrDefault(factor => factor != 1, 1);
    }
}
