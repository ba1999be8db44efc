using System.Text.Json;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.DailyChain;

/// <summary>What a site's archive was cut from, and which files it has taken.</summary>
/// <param name="Version">The format's.</param>
/// <param name="Source">The box and the variable that were asked for.</param>
/// <param name="Variable">The name under which a quantity other than chlorophyll is archived.</param>
/// <param name="Taken">The size and time of each file when it was read.</param>
internal sealed record TakenFiles(int Version, string Source, string? Variable, SortedDictionary<string, string> Taken)
{
    private const int Current = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Changes whenever the file does.</summary>
    public static string Stamp(string? path) =>
        path is not null && new FileInfo(path) is { Exists: true } file
            ? $"{file.Length} {file.LastWriteTimeUtc:O}"
            : "";

    /// <summary>A ledger that is lost or damaged costs only a second reading of the files.</summary>
    public static TakenFiles Load(string path, string source)
    {
        TakenFiles? stored = null;
        try
        {
            stored = File.Exists(path) ? JsonSerializer.Deserialize<TakenFiles>(File.ReadAllBytes(path), Json) : null;
        }
        catch (JsonException)
        {
            // It is made again.
        }

        return stored switch
        {
            null => new(Current, source, null, []),
            { Version: > Current } => throw new InputException($"{path} is from a later ChlEdge. Upgrade this one."),
            _ when stored.Source != source => throw new InputException(
                $"the archive in {Path.GetDirectoryName(path)} holds {stored.Source}, and the site now asks for {source}. Rename the site, or move that folder away."
            ),
            _ => stored,
        };
    }

    /// <summary>Leaves the file alone if it already says the same.</summary>
    public void Save(string path)
    {
        byte[] bytes = JsonSerializer.SerializeToUtf8Bytes(this, Json);
        if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes))
        {
            OutputFile.WriteBytes(path, bytes);
        }
    }
}
