using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Model;

/// <summary>The blocks of a sea for which a pack says whether an image saw them. They are part of its format.</summary>
internal static class ViewBlocks
{
    private const int Most = 64;

    /// <summary>The cells of each block.</summary>
    public static List<List<int>> Of(Sea sea) => CellGroups.AtMost(sea, [.. Enumerable.Range(0, sea.Cells)], Most);
}
