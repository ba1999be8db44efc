namespace ChlEdge.Numerics.Geography;

/// <summary>Groups cells into square blocks of pixels.</summary>
internal static class CellGroups
{
    /// <summary>The number of the block that holds a pixel, counting row by row.</summary>
    public static int BlockOf(GeoGrid grid, int pixel, int stride)
    {
        (int row, int column) = Math.DivRem(pixel, grid.Columns);
        return (row / stride * ((grid.Columns + stride - 1) / stride)) + (column / stride);
    }

    /// <summary>The cells in each block that has any, in the order of their first cells.</summary>
    public static List<List<int>> InBlocks(Sea sea, IReadOnlyList<int> cells, int stride)
    {
        List<List<int>> blocks = [];
        var found = new List<int>?[BlockOf(sea.Grid, sea.Grid.Pixels - 1, stride) + 1];
        foreach (int cell in cells)
        {
            ref List<int>? block = ref found[BlockOf(sea.Grid, sea.PixelOf(cell), stride)];
            if (block is null)
            {
                block = [];
                blocks.Add(block);
            }

            block.Add(cell);
        }

        return blocks;
    }

    /// <summary>The side in pixels of the smallest blocks of which so many are enough.</summary>
    public static int StrideFor(Sea sea, IReadOnlyList<int> cells, int mostBlocks)
    {
        int stride = Math.Max(1, (int)Math.Ceiling(Math.Sqrt((double)cells.Count / mostBlocks)));
        while (InBlocks(sea, cells, stride).Count > mostBlocks)
        {
            stride++;
        }

        return stride;
    }

    /// <summary>The cells in the smallest blocks of which so many are enough.</summary>
    public static List<List<int>> AtMost(Sea sea, IReadOnlyList<int> cells, int mostBlocks) =>
        InBlocks(sea, cells, StrideFor(sea, cells, mostBlocks));

    /// <summary>The cell nearest to the centre of a group.</summary>
    public static int Middle(Sea sea, List<int> cells)
    {
        double east = cells.Average(cell => sea.EastKm[cell]);
        double north = cells.Average(cell => sea.NorthKm[cell]);
        return cells.MinBy(cell => Math.Pow(sea.EastKm[cell] - east, 2) + Math.Pow(sea.NorthKm[cell] - north, 2));
    }
}
