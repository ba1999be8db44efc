using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.Contents;

/// <summary>One measurement in the water.</summary>
/// <param name="Line">Its line in a table, or its place in a NetCDF variable, from 1.</param>
/// <param name="Time">When, if the file says.</param>
/// <param name="Position">Where, with the longitude between -180 and 180.</param>
/// <param name="DepthM">How deep, if the file says.</param>
/// <param name="Value">In mg/m3 for chlorophyll, and else in the file's units. Zero and negative values are kept.</param>
internal sealed record InSituRecord(int Line, DateTimeOffset? Time, GeoPoint Position, double? DepthM, double Value)
{
    /// <summary>A number for each of <see cref="InSituSettings.Extras"/>. NaN where the file has none.</summary>
    public IReadOnlyList<double> Extras { get; init; } = [];
}

/// <summary>Rows that were not used, for one reason.</summary>
/// <param name="Reason">Why, in words that follow "12 rows".</param>
/// <param name="Count">How many.</param>
/// <param name="FirstLine">The first of them.</param>
/// <param name="Detail">What was wrong with that one, if there is more to say.</param>
internal sealed record UnusedRows(string Reason, int Count, int FirstLine, string? Detail)
{
    internal string Counted { get; init; } = "line";

    public override string ToString() =>
        $"{Count} {(Count == 1 ? "row" : "rows")} {Reason} ({(Count == 1 ? "" : "first at ")}{Counted} {FirstLine}{(Detail is null ? "" : ": " + Detail)})";
}

/// <summary>What an in situ file holds.</summary>
/// <param name="Format">The kind of file.</param>
/// <param name="Quantity">What was measured.</param>
/// <param name="Records">The usable measurements, in the file's order. Either all have a time or none has.</param>
/// <param name="Unused">Every other row.</param>
/// <param name="Notes">Conversions and choices that were made, for the user to check.</param>
internal sealed record InSituData(
    string Format,
    Quantity Quantity,
    IReadOnlyList<InSituRecord> Records,
    IReadOnlyList<UnusedRows> Unused,
    IReadOnlyList<string> Notes
)
{
    /// <summary>Every value that is not fill, whether or not its row could be used.</summary>
    public IReadOnlyList<double> Values { get; init; } = [];

    /// <summary>False for a file that says nowhere where it was measured, whose records then have NaN for a position.</summary>
    public bool HasPositions { get; init; } = true;

    /// <summary>Tells the user what was converted and what was left out.</summary>
    public void Report(string path, ILogger log)
    {
        log.Notes(path, Notes);
        foreach (UnusedRows rows in Unused)
        {
            log.Warn($"{path}: not used: {rows}.");
        }
    }
}
