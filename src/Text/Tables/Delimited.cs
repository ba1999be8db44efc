namespace ChlEdge.Text.Tables;

/// <summary>Splits text into rows and cells as RFC 4180 does, but so that a stray quote spoils no other row.</summary>
internal static class Delimited
{
    /// <summary>As a separator, any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    private const int MostCells = 20_000;
    private const int LongestQuote = 4000;

    /// <summary>The rows that hold anything, from a place in the text and its line number. Empty cells at the end of a row are left off.</summary>
    public static IEnumerable<Row> Rows(string text, char separator, int at = 0, int line = 1)
    {
        List<string> cells = [];
        while (at < text.Length)
        {
            int start = at;
            cells.Clear();
            do
            {
                string cell = NextCell(text, separator, ref at);
                if (cells.Count < MostCells)
                {
                    cells.Add(cell);
                }
            } while (at < text.Length && text[at++] != '\n');

            int filled = cells.FindLastIndex(cell => cell.Length > 0) + 1;
            cells.RemoveRange(filled, cells.Count - filled);
            if (cells.Count > 0)
            {
                yield return new(line, [.. cells]);
            }

            line += text.AsSpan(start, at - start).Count('\n');
        }
    }

    /// <summary>Reads a cell, and stops on the separator or line end that follows it.</summary>
    private static string NextCell(string text, char separator, ref int at)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && separator != '\t')))
        {
            at++;
        }

        if (at < text.Length && text[at] == '"' && ClosingQuote(text, separator, at) is > 0 and int close)
        {
            string quoted = text[(at + 1)..close].Replace("\"\"", "\"", StringComparison.Ordinal).Trim();
            at = EndOfCell(text, separator, close + 1);
            return quoted;
        }

        int start = at;
        at = EndOfCell(text, separator, at);
        return text.AsSpan(start, at - start).Trim().ToString();
    }

    private static int EndOfCell(string text, char separator, int from)
    {
        if (text.AsSpan(from).IndexOfAny(separator, '\n', separator == Spaces ? '\t' : '\n') is >= 0 and int length)
        {
            return from + length;
        }

        return text.Length;
    }

    /// <summary>The quote that ends a cell, or -1 if the one that opened it was a stray.</summary>
    private static int ClosingQuote(string text, char separator, int open)
    {
        for (int at = open + 1; at < Math.Min(text.Length, open + LongestQuote); at++)
        {
            if (text[at] != '"')
            {
                continue;
            }

            if (at + 1 < text.Length && text[at + 1] == '"')
            {
                at++;
                continue;
            }

            return text.AsSpan()[(at + 1)..EndOfCell(text, separator, at + 1)].IsWhiteSpace() ? at : -1;
        }

        return -1;
    }
}
