using System.Runtime.CompilerServices;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>
/// Covers the sea with patches that overlap by half. Each cell lies in up to four, whose weights fall linearly to their
/// edges and add up to 1, so the fill has no seams. One instance serves one thread.
/// </summary>
internal sealed class PatchLayout(Sea sea)
{
    public const int MostTargets = ((2 * Spacing) - 1) * ((2 * Spacing) - 1);

    private const int Spacing = 6;

    // A speck of cloud is told well enough by the pixels around it.
    private const int FewestSupports = 24;

    private readonly SupportPyramid _pyramid = new(sea);
    private readonly int[] _cells = new int[KrigingPatch.MostSupports + MostTargets];
    private readonly int _across = ((sea.Grid.Columns + Spacing - 2) / Spacing) + 1;

    public int Count => _across * (((sea.Grid.Rows + Spacing - 2) / Spacing) + 1);

    /// <summary>Takes up an image.</summary>
    public void Load(ReadOnlySpan<float> image) => _pyramid.Load(image);

    /// <summary>A patch whose middle is nearest a cell.</summary>
    public int Nearest(int cell) =>
        ((int)Math.Round(sea.PointOf(cell).Y / Spacing) * _across) + (int)Math.Round(sea.PointOf(cell).X / Spacing);

    /// <summary>A patch's supports and then its targets, which are the image's gaps in it. It is empty if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Cells(int patch, ReadOnlySpan<float> image, out int supports)
    {
        int x = patch % _across * Spacing,
            y = patch / _across * Spacing,
            columns = sea.Grid.Columns;
        int right = Math.Min(columns, x + Spacing),
            top = Math.Min(sea.Grid.Rows, y + Spacing),
            count = 0,
            east = 0,
            north = 0;
        for (int row = Math.Max(0, y - Spacing + 1); row < top; row++)
        {
            for (int column = Math.Max(0, x - Spacing + 1); column < right; column++)
            {
                if (sea.CellOf((row * columns) + column) is >= 0 and int cell && float.IsNaN(image[cell]))
                {
                    _cells[KrigingPatch.MostSupports + count++] = cell;
                    east = east + column;
                    north = north + row;
                }
            }
        }

        int wanted = Math.Min(KrigingPatch.MostSupports, FewestSupports + (2 * count));
        supports =
            count == 0
                ? 0
                : _pyramid.Choose(
                    (east + (count / 2)) / count,
                    (north + (count / 2)) / count,
                    _cells.AsSpan(0, wanted)
                );
        _cells.AsSpan(KrigingPatch.MostSupports, count).CopyTo(_cells.AsSpan(supports));
        return _cells.AsSpan(0, supports + count);
    }

    /// <summary>How much a patch counts in one of its cells.</summary>
    public float Weight(int patch, int cell)
    {
        (int row, int column) = Math.DivRem(sea.PixelOf(cell), sea.Grid.Columns);
        return (Spacing - Math.Abs(column - (patch % _across * Spacing)))
            * (Spacing - Math.Abs(row - (patch / _across * Spacing)))
            / (float)(Spacing * Spacing);
    }
}
