using System.Globalization;

namespace ChlEdge.Text.Tables;

/// <summary>A date as it was written, before the order of its numbers is known.</summary>
/// <param name="First">Its first number.</param>
/// <param name="Second">Its second.</param>
/// <param name="Third">Its third.</param>
/// <param name="Order">Their order, where the spelling alone shows it.</param>
/// <param name="Mark">What parts them.</param>
/// <param name="Clock">The text that follows: a time of day and a zone, or nothing.</param>
internal readonly record struct DateText(int First, int Second, int Third, DateOrder? Order, char Mark, string Clock)
{
    /// <summary>How the months start in English, German, French, Spanish, Portuguese, Italian and Dutch.</summary>
    private static readonly string[][] Months =
    [
        ["jan", "ene", "gen", "jän"],
        ["feb", "fév", "fev"],
        ["mar", "mär", "mrz", "mrt", "maa"],
        ["apr", "avr", "abr"],
        ["may", "mai", "mag", "mei"],
        ["jun", "juin", "giu"],
        ["jul", "juil", "lug"],
        ["aug", "aoû", "aou", "ago"],
        ["sep", "set"],
        ["oct", "okt", "out", "ott"],
        ["nov"],
        ["dec", "déc", "dez", "dic"],
    ];

    private static readonly string[] Fillers =
    [
        "mon",
        "tue",
        "wed",
        "thu",
        "fri",
        "sat",
        "sun",
        "st",
        "nd",
        "rd",
        "th",
        "of",
        "de",
        "年",
        "月",
        "년",
        "월",
    ];

    public static DateText? Parse(string cell)
    {
        string text = CellText.Plain(cell);
        Span<int> numbers = stackalloc int[3];
        int count = 0;
        int monthAt = -1;
        int at = 0;
        char mark = ' ';
        while (count < 3 && NextToken(text, ref at) is { IsEmpty: false } token)
        {
            if (!char.IsAsciiDigit(token[0]))
            {
                string word = token.ToString().ToLowerInvariant();
                int month = MonthOf(word);
                if (month > 0 && monthAt < 0)
                {
                    monthAt = count;
                    numbers[count++] = month;
                }
                else if (!Fillers.Any(filler => word.StartsWith(filler, StringComparison.Ordinal)))
                {
                    return null;
                }
            }
            else if (count == 0 && token.Length is 8 or 12 or 14)
            {
                return new(
                    Whole(token[..4]),
                    Whole(token[4..6]),
                    Whole(token[6..8]),
                    DateOrder.Ymd,
                    mark,
                    text[(at - token.Length + 8)..]
                );
            }
            else if (token.Length is 3 or > 4)
            {
                return null;
            }
            else if (
                count == 2
                && monthAt == 0
                && text.AsSpan(at) is [':', .., ' ', _, _, _, _]
                && !text.AsSpan()[^4..].ContainsAnyExceptInRange('0', '9')
            )
            {
                // As C's ctime prints it: Sat Sep 10 09:24:06 2016.
                return new(
                    numbers[0],
                    numbers[1],
                    Whole(text.AsSpan()[^4..]),
                    DateOrder.Mdy,
                    mark,
                    text[(at - token.Length)..^5]
                );
            }
            else
            {
                mark = count == 0 && at < text.Length ? text[at] : mark;
                numbers[count++] = Whole(token);
            }
        }

        return FromNumbers(numbers, count, monthAt, mark, text[at..]);
    }

    /// <summary>The day that it names when read in an order, unless its spelling overrules that. Null if there is no such day.</summary>
    public DateTime? In(DateOrder order)
    {
        (int year, int month, int day) = (Order ?? order) switch
        {
            DateOrder.Dmy => (Third, Second, First),
            DateOrder.Mdy => (Third, First, Second),
            _ => (First, Second, Third),
        };
        year += year switch
        {
            < 70 => 2000,
            < 100 => 1900,
            _ => 0,
        };
        return
            year is >= 1800 and < 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new(year, month, day)
            : null;
    }

    /// <summary>A date of three numbers, or the middle of a month of two.</summary>
    private static DateText? FromNumbers(ReadOnlySpan<int> numbers, int count, int monthAt, char mark, string clock)
    {
        DateOrder? order = monthAt switch
        {
            _ when numbers[0] > 31 => DateOrder.Ymd,
            0 => DateOrder.Mdy,
            1 => DateOrder.Dmy,
            _ => null,
        };
        return count switch
        {
            // Colons part a date only where the year is in full, as in AERONET's 01:02:2016. Otherwise it is a time of day.
            3 when mark != ':' || Math.Max(numbers[0], numbers[2]) > 999 => new(
                numbers[0],
                numbers[1],
                numbers[2],
                order,
                mark,
                clock
            ),
            2 when numbers[0] > 999 && (mark != '.' || monthAt == 1) => new(
                numbers[0],
                numbers[1],
                15,
                DateOrder.Ymd,
                mark,
                ""
            ),
            2 when numbers[1] > 999 && (mark != '.' || monthAt == 0) => new(
                numbers[1],
                numbers[0],
                15,
                DateOrder.Ymd,
                mark,
                ""
            ),
            _ => null,
        };
    }

    /// <summary>From 1, or 0 for a word that is no month.</summary>
    private static int MonthOf(string word) =>
        1 + Array.FindIndex(Months, starts => starts.Any(start => word.StartsWith(start, StringComparison.Ordinal)));

    private static int Whole(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>The next run of digits or of letters.</summary>
    private static ReadOnlySpan<char> NextToken(string text, scoped ref int at)
    {
        while (at < text.Length && !char.IsAsciiDigit(text[at]) && !char.IsLetter(text[at]))
        {
            at++;
        }

        int start = at;
        while (
            at < text.Length && (char.IsAsciiDigit(text[start]) ? char.IsAsciiDigit(text[at]) : char.IsLetter(text[at]))
        )
        {
            at++;
        }

        return text.AsSpan(start, at - start);
    }
}
