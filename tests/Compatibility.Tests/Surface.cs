using System.Text.Json;

namespace ChlEdge.Compatibility.Tests;

/// <summary>Facts that a user may rely on, a line each, to be compared with the lists of the releases.</summary>
internal sealed class Surface
{
    // A key that a release was only seen to leave null is held to no kind of value.
    private const string AnyKind = ": any";

    private readonly SortedSet<string> _lines = new(StringComparer.Ordinal);
    private readonly HashSet<string> _implied = [];

    /// <summary>The keys whose values are held too, because they are names from a fixed set.</summary>
    public IReadOnlyList<string> HeldValues { get; init; } = [];

    public bool HoldsEveryValue { get; init; }

    public static string Folder => Repository.At("tests/Compatibility.Tests/Released");

    public void Add(string line) => _lines.Add(line);

    /// <summary>Forgets the lines that have some text, because they depend on the data or on timing.</summary>
    public void Omit(string text) => _lines.RemoveWhere(line => line.Contains(text, StringComparison.Ordinal));

    /// <summary>Adds the path of every key, with the kind of its value.</summary>
    public void AddJson(string source, JsonElement json) => AddJson($"{source} $", "", json);

    /// <summary>Adds a JSON file's keys, or a table's whole header, since scripts count columns.</summary>
    public void AddFile(string source, string path)
    {
        switch (Path.GetExtension(path))
        {
            case ".csv":
                Add($"{source} header: {File.ReadLines(path).First()}");
                break;
            case ".json" or ".geojson":
                AddJson(source, JsonElement.Parse(File.ReadAllText(path)));
                break;
            case ".jsonl":
                AddJson(source, JsonElement.Parse(File.ReadLines(path).First()));
                break;
        }
    }

    public void AddFiles(string source, string folder)
    {
        foreach (string path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
        {
            AddFile($"{source} > {Path.GetRelativePath(folder, path)}", path);
        }
    }

    /// <summary>Fails with each line that a release's list of this name has, and that is no longer true.</summary>
    public void AssertKeeps(string list)
    {
        if (Environment.GetEnvironmentVariable("CHLEDGE_RECORD_RELEASE") is { Length: > 0 } release)
        {
            Record(Path.Combine(Folder, release, list));
        }

        string[] files = Directory.GetFiles(Folder, list, SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        string[] missing = [.. files.SelectMany(File.ReadLines).Except(_lines)];
        Assert.True(missing.Length == 0, $"{list} was released with these, now gone:\n{string.Join('\n', missing)}");
    }

    private static string KindOf(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.True or JsonValueKind.False => "boolean",
            var kind => kind.ToString().ToLowerInvariant(),
        };

    /// <summary>A list that exists is never written over.</summary>
    private void Record(string path)
    {
        if (!File.Exists(path))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllLines(path, _lines.Except(_implied));
        }
    }

    private void AddJson(string path, string key, JsonElement json)
    {
        Add(path + AnyKind);
        if (json.ValueKind == JsonValueKind.Null)
        {
            return;
        }

        _implied.Add(path + AnyKind);
        Add($"{path}: {KindOf(json)}");
        if (json.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty property in json.EnumerateObject())
            {
                AddJson($"{path}.{property.Name}", property.Name, property.Value);
            }
        }
        else if (json.ValueKind == JsonValueKind.Array)
        {
            foreach (JsonElement item in json.EnumerateArray())
            {
                AddJson($"{path}[]", key, item);
            }
        }
        else if (HoldsEveryValue || HeldValues.Contains(key))
        {
            Add($"{path} = {json}");
        }
    }
}
