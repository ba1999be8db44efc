using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>What a user can say about an in situ file that the file does not.</summary>
internal sealed record InSituSettings
{
    /// <summary>The column or variable to read. By default, chlorophyll.</summary>
    public string? Column { get; init; }

    /// <summary>The position of a table that has none.</summary>
    public GeoPoint? Position { get; init; }

    /// <summary>What settles ambiguous dates and numbers.</summary>
    public TableStyle Style { get; init; } = new();

    /// <summary>The sheet of a workbook. By default, the first that has the column.</summary>
    public string? Sheet { get; init; }

    /// <summary>Further numbers to read, each by a word that its column's name holds, such as "wind".</summary>
    public IReadOnlyList<string> Extras { get; init; } = [];

    /// <summary>For values that are to be matched with images: the wind as well, and by default the column named like the images' variable.</summary>
    public InSituSettings ToMatch(Quantity images) =>
        this with
        {
            Extras = ["wind"],
            Column = Column ?? (images.IsChlorophyll ? null : images.Name),
        };
}
