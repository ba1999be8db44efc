using System.Runtime.CompilerServices;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>
/// Picks the few seen cells from which to fill a patch: all those along the edge of its gap, and ever fewer further away.
/// Each block of a quadtree is stood for by its seen cell nearest a gap, and a cell counts for as much as the largest
/// block that it stands for. One instance serves one thread.
/// </summary>
internal sealed class SupportPyramid
{
    private const int Far = 250;

    // How much a cell's distance from the patch counts, beside its distance from any gap.
    private const float DistanceWeight = 0.4f;

    private readonly Sea _sea;
    private readonly byte[] _toGap;
    private readonly byte[] _rank;
    private readonly List<(int Columns, int Rows, int[] Pixels)> _levels = [];
    private readonly long[] _candidates;

    public SupportPyramid(Sea sea)
    {
        _sea = sea;
        _toGap = new byte[sea.Grid.Pixels];
        _rank = new byte[sea.Grid.Pixels];
        for (
            int columns = sea.Grid.Columns, rows = sea.Grid.Rows;
            _levels.Count == 0 || _levels[^1].Pixels.Length > 1;
            columns = (columns + 1) / 2, rows = (rows + 1) / 2
        )
        {
            _levels.Add((columns, rows, new int[columns * rows]));
        }

        _candidates = new long[_levels.Select((_, level) => (2 * Reach(level)) + 1).Sum(side => side * side)];
    }

    /// <summary>Takes up an image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<float> field)
    {
        int[] finest = _levels[0].Pixels;
        Array.Fill(finest, -1);
        Array.Fill(_toGap, (byte)Far);
        Array.Clear(_rank);
        for (int cell = 0; cell < field.Length; cell++)
        {
            int pixel = _sea.PixelOf(cell);
            (finest[pixel], _toGap[pixel]) = float.IsNaN(field[cell]) ? (-1, (byte)0) : (pixel, (byte)Far);
        }

        SpreadDistances(+1);
        SpreadDistances(-1);
        for (int level = 1; level < _levels.Count; level++)
        {
            Promote(level);
        }
    }

    /// <summary>Fills a list with the cells that matter most around a pixel, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Choose(int x, int y, Span<int> cells)
    {
        int count = 0,
            width = _sea.Grid.Columns;
        for (int level = 0; level < _levels.Count; level++)
        {
            (int columns, int rows, int[] pixels) = _levels[level];
            int reach = Reach(level),
                right = Math.Min(columns - 1, (x >> level) + reach),
                top = Math.Min(rows - 1, (y >> level) + reach);
            for (int row = Math.Max(0, (y >> level) - reach); row <= top; row++)
            {
                for (int column = Math.Max(0, (x >> level) - reach); column <= right; column++)
                {
                    int pixel = pixels[(row * columns) + column];
                    if (pixel >= 0 && _rank[pixel] == level)
                    {
                        (int north, int east) = Math.DivRem(pixel, width);
                        float dx = east - x,
                            dy = north - y,
                            distance = _toGap[pixel] + (DistanceWeight * MathF.Sqrt((dx * dx) + (dy * dy)));
                        float remoteness = distance * distance / ((1 << level) * Math.Min(1 << level, 4));

                        // Positive floats sort as their bits do.
                        _candidates[count++] = ((long)BitConverter.SingleToInt32Bits(remoteness) << 32) | (uint)pixel;
                    }
                }
            }
        }

        _candidates.AsSpan(0, count).Sort();
        count = Math.Min(count, cells.Length);
        for (int i = 0; i < count; i++)
        {
            cells[i] = _sea.CellOf((int)_candidates[i]);
        }

        return count;
    }

    /// <summary>How many blocks to each side are looked at.</summary>
    private static int Reach(int level) => level == 0 ? 6 : 5;

    /// <summary>One of the two sweeps that give each pixel's city-block distance to a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadDistances(int direction)
    {
        int columns = _sea.Grid.Columns,
            rows = _sea.Grid.Rows,
            pixel = direction > 0 ? 0 : _toGap.Length - 1;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0, beside = Far; column < columns; column++, pixel += direction)
            {
                int behind = row == 0 ? Far : _toGap[pixel - (direction * columns)];
                beside = Math.Min(_toGap[pixel], 1 + Math.Min(beside, behind));
                _toGap[pixel] = (byte)beside;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Promote(int level)
    {
        (int columns, int rows, int[] children) = _levels[level - 1];
        (int parentColumns, _, int[] parents) = _levels[level];
        Array.Fill(parents, -1);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                int child = children[(row * columns) + column];
                ref int parent = ref parents[(row / 2 * parentColumns) + (column / 2)];
                parent = child >= 0 && (parent < 0 || _toGap[child] < _toGap[parent]) ? child : parent;
            }
        }

        foreach (int pixel in parents)
        {
            if (pixel >= 0)
            {
                _rank[pixel] = (byte)level;
            }
        }
    }
}
