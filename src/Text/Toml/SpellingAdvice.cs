using System.Text.RegularExpressions;

namespace ChlEdge.Text.Toml;

/// <summary>Guesses what was meant.</summary>
internal static partial class SpellingAdvice
{
    /// <summary>How to mend a line that the parser refused.</summary>
    public static string ForSyntax(string line, string message)
    {
        if (IsRepeat(message))
        {
            return "this is given twice. Keep one of the two.";
        }

        if (line.Split('#')[0].Any(letter => letter > 127 && char.IsWhiteSpace(letter)))
        {
            return "it has a no-break or wide space, as text copied from a page may. Type its spaces again.";
        }

        if (line.Split('#')[0].AsSpan().ContainsAny("“”‘’"))
        {
            return "these are a word processor's quotes. Use plain ones: \"text\".";
        }

        return BareValue().Match(line) is { Success: true } bare
            ? ForBareValue(bare.Groups[1].Value, bare.Groups[2].Value.Trim())
            : $"this is not TOML, which has [tables] and lines of key = value. {message.Split('\n')[0]}";
    }

    /// <summary>The parser reads on past a quote or bracket that is left open, and stumbles on a sound line. This finds the one to blame.</summary>
    public static (int Index, string Advice)? ForUnclosed(string[] lines, int stumbled)
    {
        for (int index = 0; index <= stumbled; index++)
        {
            if (
                KeyOf(lines[index]) is null
                || lines[index].Contains("\"\"\"", StringComparison.Ordinal)
                || lines[index].Contains("'''", StringComparison.Ordinal)
            )
            {
                continue;
            }

            IEnumerable<string> continued = lines
                .Skip(index + 1)
                .TakeWhile(line => KeyOf(line) is null && !TableName().IsMatch(line));
            string bare = string.Concat(
                continued.Prepend(lines[index]).Select(line => TextOrComment().Replace(line, ""))
            );
            if (bare.AsSpan().ContainsAny("\"'") || bare.AsSpan().Count('[') > bare.AsSpan().Count(']'))
            {
                return (
                    index,
                    bare.AsSpan().ContainsAny("\"'")
                        ? "a quote is not closed. Put a plain \" at each end of the text."
                        : "this list is not closed. End it with ]."
                );
            }
        }

        return null;
    }

    /// <summary>Whether the parser's complaint is of a key or table that was given before.</summary>
    public static bool IsRepeat(string message) => message.Contains("already", StringComparison.OrdinalIgnoreCase);

    /// <summary>The key of a key = value line, whatever its value.</summary>
    public static string? KeyOf(string line) =>
        Key().Match(line) is { Success: true } match ? match.Groups[1].Value : null;

    /// <summary>The choice that a word is a slip for, if one is near enough.</summary>
    public static string? Nearest(string word, IEnumerable<string> choices) =>
        choices
            .Where(choice => choice != "")
            .Select(choice =>
                (
                    Choice: choice,
                    Edits: choice.StartsWith(word + "_", StringComparison.Ordinal)
                        ? 1
                        : Edits(word.ToLowerInvariant(), choice)
                )
            )
            .Where(candidate => candidate.Edits <= (word.Length > 3 ? 2 : 1))
            .OrderBy(candidate => candidate.Edits)
            .FirstOrDefault()
            .Choice;

    private static string ForBareValue(string key, string value) =>
        value.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => $"write {key} = true.",
            "false" or "no" or "off" => $"write {key} = false.",
            _ when Date().IsMatch(value) =>
                "write a date that exists, year first, such as 2027-03-01 or 2027-03-01T06:00:00Z.",
            _ when Quantity().IsMatch(value) && !TomlSection.NumberAndUnit().IsMatch(value) =>
                "write a number like 0.25 or 4000: with a decimal point, and no commas, spaces or unit. A list goes in brackets.",
            _ => $"text needs quotes. Write {key} = \"{value}\".",
        };

    private static int Edits(string from, string to)
    {
        int[] costs = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = costs[0]++;
            for (int i = 1; i <= to.Length; i++)
            {
                int above = costs[i];
                costs[i] = Math.Min(diagonal + (letter == to[i - 1] ? 0 : 1), 1 + Math.Min(costs[i], costs[i - 1]));
                diagonal = above;
            }
        }

        return costs[^1];
    }

    [GeneratedRegex(@"^\s*([A-Za-z0-9_]+)\s*=")]
    private static partial Regex Key();

    [GeneratedRegex(@"^\s*\[+\s*[A-Za-z]")]
    private static partial Regex TableName();

    [GeneratedRegex(@"""(\\.|[^""\\])*""|'[^']*'|#.*")]
    private static partial Regex TextOrComment();

    [GeneratedRegex(@"^\s*(\w+)\s*=\s*([\w/.-][^""'#=]*)(#|$)")]
    private static partial Regex BareValue();

    [GeneratedRegex(@"^\d{1,4}([-/.])\d\d?\1\d{1,4}([ T]|$)")]
    private static partial Regex Date();

    [GeneratedRegex(@"^-?\.?\d[-\d., ]*[A-Za-z/%]{0,5}$")]
    private static partial Regex Quantity();
}
