using System.Globalization;
using System.Text.RegularExpressions;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using Tomlyn;
using Tomlyn.Syntax;

namespace ChlEdge.Text.Toml;

/// <summary>One table's values by type. A value that is absent is null. So is one that is wrong, and the file is told of the mistake.</summary>
internal sealed partial class TomlSection(TomlFile file, string table)
{
    public bool Exists => file.LineOfTable(table) is not null;

    public bool Has(string key) => file.Find(table, key) is not null;

    public bool Is(string key, string text) =>
        file.Find(table, key)?.Value is StringValueSyntax value && value.Value == text;

    /// <summary>Notes a mistake on a key's line, or on the table's if the key is absent.</summary>
    public void Mistake(string key, string text) =>
        file.Mistake(file.Find(table, key)?.Line ?? file.LineOfTable(table) ?? 1, text);

    /// <summary>Notes a mistake unless the key is there. The example is the whole of a right value.</summary>
    public TomlSection Needs(string key, string example)
    {
        if (!Has(key))
        {
            Mistake(
                key,
                table == ""
                    ? $"{key} is missing. Add at the top: {key} = {example}"
                    : $"[{table}] needs {key}. Add: {key} = {example}"
            );
        }

        return this;
    }

    public string? Text(string key) =>
        Read(key, "text in quotes", value => value is StringValueSyntax { Value.Length: > 0 } text ? text.Value : null);

    public bool? Flag(string key) =>
        Read(key, "true or false, without quotes", value => (value as BooleanValueSyntax)?.Value);

    public double? Number(string key, double least, double most) =>
        Read(key, $"a number from {least} to {most}, without quotes or unit", value =>
            AsNumber(value) is { } number && number >= least && number <= most ? number : (double?)null
        );

    public int? Whole(string key, int least, int most) =>
        Read(key, $"a whole number from {least} to {most}, without quotes", value =>
            value is IntegerValueSyntax whole && whole.Value >= least && whole.Value <= most ? (int?)whole.Value : null
        );

    public double[]? Numbers(string key, string wanted, Func<double[], bool> isRight) =>
        Read(key, wanted, value =>
            (value as ArraySyntax)?.Items.Select(item => AsNumber(item.Value) ?? double.NaN).ToArray() is { } numbers
            && numbers.All(double.IsFinite)
            && isRight(numbers)
                ? numbers
                : null
        );

    public GeoPoint? Point(string key) =>
        Numbers(key, "[latitude, longitude] in decimal degrees, such as [36.8, -121.9]", numbers =>
            numbers is [double lat, double lon] && new GeoPoint(lat, lon).IsValid
        )
            is [double north, double east]
            ? new(north, GeoPoint.Wrap(east))
            : null;

    /// <summary>A number and a unit, such as "90s", "10min", "4h" or "2d".</summary>
    public TimeSpan? Duration(string key, double leastSeconds = 1) =>
        Read(key, $"a time such as \"30s\", \"10min\", \"4h\" or \"2d\", from {leastSeconds}s to 366d", value =>
        {
            Match match = NumberAndUnit().Match((value as StringValueSyntax)?.Value ?? "");
            double number = double.TryParse(match.Groups[1].Value, CultureInfo.InvariantCulture, out double typed)
                ? typed
                : double.NaN;
            double seconds =
                number
                * match.Groups[2].Value switch
                {
                    "s" => 1,
                    "m" or "min" => 60,
                    "h" => 3600,
                    _ => 86_400,
                };
            return seconds >= leastSeconds && seconds <= 366 * 86_400 ? TimeSpan.FromSeconds(seconds) : (TimeSpan?)null;
        });

    /// <summary>UTC, unless it has an offset.</summary>
    public DateTimeOffset? Time(string key) =>
        Read(key, "a date from 2019 to 2078, such as 2027-03-01 or 2027-03-01T06:00:00Z, without quotes", value =>
            (value as DateTimeValueSyntax)?.Value switch
            {
                null or { Kind: TomlDateTimeKind.LocalTime } or { DateTime.Year: < 2019 or >= 2079 } =>
                    (DateTimeOffset?)null,
                { Kind: TomlDateTimeKind.LocalDate or TomlDateTimeKind.LocalDateTime } local => new(
                    local.DateTime.DateTime,
                    TimeSpan.Zero
                ),
                { } zoned => zoned.DateTime.ToUniversalTime(),
            }
        );

    public string? Choice(string key, params string[] choices)
    {
        string wanted = string.Join(", ", choices[..^1].Select(choice => $"\"{choice}\"")) + $" or \"{choices[^1]}\"";
        return Read(key, wanted, value =>
            value is StringValueSyntax text && choices.Contains(text.Value) ? text.Value : null
        );
    }

    /// <summary>The kind of a table that is there. If it is missing or wrong, the table's other keys are let be.</summary>
    public string? Kind(params string[] kinds)
    {
        string? kind = Exists
            ? Needs("kind", string.Join(" or ", kinds.Select(choice => $"\"{choice}\""))).Choice("kind", kinds)
            : null;
        if (kind is null)
        {
            file.Excuse(table);
        }

        return kind;
    }

    /// <summary>A path, from the configuration's own folder unless it is absolute.</summary>
    public string? Path(string key) => Parsed(key, Locate);

    /// <summary>Text that another reader makes sense of. What that one refuses is a mistake on this line.</summary>
    public T? Parsed<T>(string key, Func<string, T> parse)
        where T : class => Text(key) is { } text ? Checked(key, () => parse(text)) : null;

    public T? File<T>(string key, Func<string, T> load)
        where T : class => Parsed(key, text => load(Locate(text)));

    /// <summary>One file, or a list of them.</summary>
    public T[] Files<T>(string key, Func<string, T> load)
        where T : class
    {
        string[] paths = Read<string[]>(key, "a file's name in quotes, or a list of them", value => value switch
            {
                StringValueSyntax one => [one.Value!],
                ArraySyntax many when many.Items.All(item => item.Value is StringValueSyntax) =>
                [
                    .. many.Items.Select(item => ((StringValueSyntax)item.Value!).Value!),
                ],
                _ => null,
            }) ?? [];
        return [.. paths.Select(path => Checked(key, () => load(Locate(path)))).OfType<T>()];
    }

    public T? Checked<T>(string key, Func<T> make)
        where T : class
    {
        try
        {
            return make();
        }
        catch (InputException error)
        {
            Mistake(key, error.Message);
            return null;
        }
    }

    [GeneratedRegex(@"^\s*([0-9.]+)\s*(s|min|m|h|d)\s*$")]
    internal static partial Regex NumberAndUnit();

    private static double? AsNumber(ValueSyntax? value) =>
        value switch
        {
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax real => real.Value,
            _ => null,
        };

    private string Locate(string path) =>
        path.Any(char.IsControl)
            ? throw new InputException("a path cannot hold control characters. Is there a \\ in it?")
            : System.IO.Path.GetFullPath(path, file.Folder);

    private T? Read<T>(string key, string wanted, Func<ValueSyntax, T?> convert)
    {
        if (file.Find(table, key) is not var (line, value))
        {
            return default;
        }

        T? converted = convert(value);
        if (converted is null)
        {
            file.Mistake(line, $"{key} must be {wanted}, not {file.Source(value)}.");
        }

        return converted;
    }
}
