using ChlEdge.Text.Files;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace ChlEdge.Text.Toml;

/// <summary>A TOML file as keys with their lines, which collects every mistake instead of stopping at the first.</summary>
internal sealed class TomlFile
{
    private const int MostBytes = 1 << 16;
    private const int MostUnreadableLines = 20;

    private readonly Dictionary<string, (int Line, ValueSyntax Value)> _values = [];
    private readonly Dictionary<string, int> _tables = new() { [""] = 1 };
    private readonly HashSet<string> _asked = [];
    private readonly HashSet<string> _excused = [];
    private readonly List<(int Line, string Text)> _mistakes = [];
    private readonly List<(int Line, string Text)> _unreadable = [];
    private readonly string _path;
    private readonly string _text;

    public TomlFile(string path)
    {
        string text = InputFile.ReadText(_path = path);
        if (text.Length > MostBytes || text.Count(letter => letter is '[' or '{') > 200)
        {
            throw new InputException(
                $"{path} is longer than 64 kB or has more than 200 brackets. Is it the right file?"
            );
        }

        (DocumentSyntax document, _text) = ParseAroundMistakes(text.Split('\n'));
        Add("", document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = Name(table.Name!);
            _tables[name] = table.Span.Start.Line + 1;
            Add(name, table.Items);
            if (table is TableArraySyntax)
            {
                Mistake(_tables[name], $"there can be only one {name}. Write [{name}] with single brackets.");
            }
        }
    }

    /// <summary>The folder that relative paths start from.</summary>
    public string Folder => Path.GetDirectoryName(Path.GetFullPath(_path))!;

    /// <summary>The names of the tables, in the file's order.</summary>
    public IEnumerable<string> Tables => _tables.Keys;

    public TomlSection this[string table] => new(this, table);

    public int? LineOfTable(string table)
    {
        _asked.Add($"{table}.");
        return _tables.TryGetValue(table, out int line) ? line : null;
    }

    /// <summary>A key's value and line. Asking for it is what makes a key known.</summary>
    public (int Line, ValueSyntax Value)? Find(string table, string key)
    {
        _asked.Add($"{table}.{key}");
        return _values.TryGetValue($"{table}.{key}", out (int, ValueSyntax) found) ? found : null;
    }

    /// <summary>The start of a value, as it was typed.</summary>
    public string Source(ValueSyntax value) =>
        _text
            .Substring(
                value.Span.Offset,
                Math.Clamp(value.Span.Length, 0, Math.Min(60, _text.Length - value.Span.Offset))
            )
            .Split('\n')[0];

    public void Mistake(int line, string text) => _mistakes.Add((line, text));

    /// <summary>Which keys a table may have depends on its kind, so with a wrong kind none of them is called unknown.</summary>
    public void Excuse(string table) => _excused.Add(table);

    /// <summary>Every mistake in order of line, once all the known keys have been asked for.</summary>
    public List<string> Mistakes()
    {
        string[] tables = [.. _asked.Select(path => Split(path).Table).Distinct()];
        IEnumerable<(int Line, string Text)> unknownTables = _tables
            .Where(table => !tables.Contains(table.Key))
            .Select(table =>
                (
                    table.Value,
                    $"[{table.Key}] is not a table. "
                        + (
                            SpellingAdvice.Nearest(table.Key, tables) is { } near
                                ? $"Did you mean [{near}]?"
                                : $"The tables are {string.Join(", ", tables.Where(name => name != "").Order())}."
                        )
                )
            );
        IEnumerable<(int Line, string Text)> unknownKeys = _values
            .Where(value =>
                !_asked.Contains(value.Key)
                && tables.Contains(Split(value.Key).Table)
                && !_excused.Contains(Split(value.Key).Table)
            )
            .Select(value => (value.Value.Line, Unknown(Split(value.Key).Table, Split(value.Key).Key)));
        IEnumerable<(int Line, string Text)> others = unknownTables
            .Concat(unknownKeys)
            .Concat(_mistakes)
            .Where(mistake => !_unreadable.Exists(known => known.Line == mistake.Line));
        return [.. others.Concat(_unreadable).Distinct().OrderBy(mistake => mistake.Line).Select(Told)];
    }

    private static (string Table, string Key) Split(string path) =>
        (path[..path.LastIndexOf('.')], path[(path.LastIndexOf('.') + 1)..]);

    private static string Name(KeySyntax key) =>
        string.Join(
            '.',
            key.DotKeys.Select(item => item.Key)
                .Prepend(key.Key)
                .Select(part => part is StringValueSyntax quoted ? quoted.Value : (part as BareKeySyntax)?.Key?.Text)
        );

    private string Told((int Line, string Text) mistake) => $"{_path} line {mistake.Line}: {mistake.Text}";

    /// <summary>
    /// A key = value line that is not TOML is noted, and given a value that suits no key, so that it hides nothing below it.
    /// After any other slip, such as a broken [table] line, the lines below have no certain meaning.
    /// </summary>
    private (DocumentSyntax Document, string Text) ParseAroundMistakes(string[] lines)
    {
        while (true)
        {
            string text = string.Join('\n', lines);
            DocumentSyntax document = Parse(text);
            if (
                document
                    .Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error)
                    .MinBy(message => message.Span.Start.Line)
                is not { } error
            )
            {
                return (document, text);
            }

            int stumbled = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            (int index, string advice) = SpellingAdvice.ForUnclosed(lines, stumbled)
                ?? (stumbled, SpellingAdvice.ForSyntax(lines[stumbled], error.Message));
            bool again = _unreadable.Exists(known => known.Line == index + 1);
            _unreadable.Add((index + 1, advice));
            if (again || _unreadable.Count > MostUnreadableLines || SpellingAdvice.KeyOf(lines[index]) is not { } key)
            {
                throw new InputException(Told(_unreadable[0]));
            }

            lines[index] = SpellingAdvice.IsRepeat(error.Message) ? "" : $"{key} = \"\"";
        }
    }

    private DocumentSyntax Parse(string text)
    {
        try
        {
            return SyntaxParser.Parse(text, _path, validate: true);
        }
        catch (Exception error)
            when (error is TomlException or ArgumentException or InvalidOperationException or OverflowException)
        {
            throw new InputException($"{_path} is not TOML: {error.Message.Split('\n')[0]}", error);
        }
    }

    private string Unknown(string table, string key)
    {
        string[] keys =
        [
            .. _asked
                .Select(Split)
                .Where(path => path.Table == table && path.Key != "")
                .Select(path => path.Key)
                .Order(),
        ];
        string? home = _asked.Select(Split).Where(path => path.Key == key).Select(path => path.Table).FirstOrDefault();
        return $"{key} is not a key {(table == "" ? "at the top of the file" : $"of this [{table}]")}. "
            + (SpellingAdvice.Nearest(key, keys), home) switch
            {
                ({ } near, _) => $"Did you mean {near}?",
                (_, "") => "It belongs at the top of the file, above every table.",
                (_, not null) => $"It belongs under [{home}].",
                _ => $"The keys are {string.Join(", ", keys)}.",
            };
    }

    private void Add(string table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string path = table == "" ? Name(pair.Key!) : $"{table}.{Name(pair.Key!)}";
            int line = pair.Key!.Span.Start.Line + 1;
            if (pair.Value is InlineTableSyntax inline)
            {
                _tables.TryAdd(path, line);
                Add(path, inline.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>());
            }
            else
            {
                path = path.Contains('.', StringComparison.Ordinal) ? path : "." + path;
                _tables.TryAdd(Split(path).Table, line);
                _values[path] = (line, pair.Value!);
            }
        }
    }
}
