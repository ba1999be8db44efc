using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>What is wanted of one file, and what its reader has to say about it.</summary>
internal sealed class GridRequest(string path, ArchiveSource source, CancellationToken cancel)
{
    private static readonly string[] OtherProducts =
    [
        "sst",
        "sst4",
        "nsst",
        "temp",
        "temperature",
        "rrs",
        "lwn",
        "nlw",
        "kd",
        "kd490",
        "par",
        "poc",
        "pic",
        "nflh",
        "bathymetry",
        "depth",
    ];

    public string Path => path;

    public ArchiveSource Source => source;

    public CancellationToken Cancel => cancel;

    /// <summary>What values without a name are, where the job knows.</summary>
    public Quantity? Assumed { get; init; }

    /// <summary>Choices and conversions, each worded to hold for every file of a product.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Splits Rrs[443] into a name and a place on a further axis.</summary>
    public static (string? Name, double? Level) Split(string? variable) =>
        variable?.Split('[') is [string name, [.. string level, ']']]
        && CellText.Number(level.Replace("nm", "", StringComparison.Ordinal)) is var number
        && !double.IsNaN(number)
            ? (name, number)
            : (variable, null);

    /// <summary>What a format holds that names no variable: what the user or the file's name says, and else chlorophyll.</summary>
    public Quantity Unnamed()
    {
        if (Assumed is not null)
        {
            return Assumed;
        }

        var fileName = new TableColumn(0, System.IO.Path.GetFileNameWithoutExtension(path));
        string? name = source.Variable
            ?? (fileName.ChlorophyllRank > 0 ? "chl" : OtherProducts.FirstOrDefault(product => fileName.Has(product)));
        if (name is null)
        {
            Notes.Add("the values have no name, and are taken as chlorophyll in mg/m3. Name anything else with --var.");
        }

        return name is null || new TableColumn(0, name).ChlorophyllRank > 1
            ? Quantity.Chlorophyll
            : new(name, "", IsChlorophyll: false);
    }

    public InputException Refusal(string cause) => new($"{path} {cause}");
}
