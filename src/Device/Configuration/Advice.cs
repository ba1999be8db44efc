using System.Text.RegularExpressions;

namespace ChlEdge.Device.Configuration;

/// <summary>Guesses what was meant.</summary>
internal static partial class Advice
{
    /// <summary>How to mend a line that the parser refused.</summary>
    public static string ForSyntax(string line, string message) =>
        message.Contains("already", StringComparison.OrdinalIgnoreCase) ? "this is given twice. Keep one of the two."
        : line.AsSpan().ContainsAny("“”‘’") ? "these are a word processor's quotes. Use plain ones: \"text\"."
        : DecimalComma().IsMatch(line) ? "write numbers with a decimal point and no commas, and a list in brackets."
        : BareText().Match(line) is { Success: true } bare ? $"text needs quotes. Write {bare.Groups[1]} = \"{bare.Groups[2].Value.Trim()}\"."
        : $"this is not TOML, which has [tables] and lines of key = value. {message.Split('\n')[0]}";

    /// <summary>The choice that a word is a slip for, if one is near enough.</summary>
    public static string? Nearest(string word, IEnumerable<string> choices) => choices
        .Where(choice => choice != "")
        .Select(choice => (Choice: choice, Edits: choice.StartsWith(word + "_", StringComparison.Ordinal) ? 1 : Edits(word.ToLowerInvariant(), choice)))
        .Where(candidate => candidate.Edits <= (word.Length > 3 ? 2 : 1))
        .OrderBy(candidate => candidate.Edits)
        .FirstOrDefault().Choice;

    private static int Edits(string from, string to)
    {
        int[] costs = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = costs[0]++;
            for (int i = 1; i <= to.Length; i++)
            {
                (diagonal, costs[i]) = (costs[i], Math.Min(diagonal + (letter == to[i - 1] ? 0 : 1), 1 + Math.Min(costs[i], costs[i - 1])));
            }
        }

        return costs[^1];
    }

    [GeneratedRegex(@"^\s*\w+\s*=\s*-?[\d.]+,\s*-?\d")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^\s*(\w+)\s*=\s*([\w/][^""'#=]*)(#|$)")]
    private static partial Regex BareText();
}
