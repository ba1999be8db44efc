using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Files;

/// <summary>
/// The attributes of a file or a variable, each decoded when first asked for. Case, spaces and underscores in a name do
/// not count, since "Start Year" becomes start_year from one release of a product to the next.
/// </summary>
/// <param name="list">Gives each name, and its value as a string, a long[] or a double[].</param>
internal sealed class Metadata(Func<IEnumerable<(string Name, Lazy<object?> Value)>> list)
{
    private Dictionary<string, Lazy<object?>>? _values;

    public static Metadata Of(IEnumerable<(string Name, object Value)> values) =>
        new(() => values.Select(pair => (pair.Name, new Lazy<object?>(pair.Value))));

    /// <summary>The first of these that is text, or else nothing.</summary>
    public string Text(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (Find(name) is string { Length: > 0 } text)
            {
                return text.Trim('\0', ' ');
            }
        }

        return "";
    }

    /// <summary>The first of these that is a number, even one written as text.</summary>
    public double? Number(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (Numbers(name) is [double first, ..])
            {
                return first;
            }
        }

        return null;
    }

    public double[] Numbers(string name) =>
        Find(name) switch
        {
            double[] numbers => numbers,
            long[] whole => Array.ConvertAll(whole, value => (double)value),
            string text =>
            [
                .. text.Split([' ', ',', '\0'], StringSplitOptions.RemoveEmptyEntries)
                    .Select(CellText.Number)
                    .TakeWhile(double.IsFinite),
            ],
            _ => [],
        };

    public bool IsFloatingPoint(string name) => Find(name) is double[];

    private static string Key(string name) =>
        name.Replace("_", "", StringComparison.Ordinal).Replace(" ", "", StringComparison.Ordinal);

    private object? Find(string name)
    {
        if (_values is null)
        {
            _values = new(StringComparer.OrdinalIgnoreCase);
            foreach ((string key, Lazy<object?> value) in list())
            {
                _values.TryAdd(Key(key), value);
            }
        }

        return _values.GetValueOrDefault(Key(name))?.Value;
    }
}
