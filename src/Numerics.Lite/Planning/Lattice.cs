using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// A bounded number of nodes that stand for the water within reach: one safe cell in each square block of pixels.
/// The search works on nodes, so neither its time nor its memory grows with the size of the sea.
/// </summary>
internal sealed class Lattice
{
    private const int MostNodes = 400;
    private const int FewestNodes = 40;
    private const int MostFarPatches = 200;

    private readonly Sea _sea;
    private readonly int[] _nodeOfBlock;

    public Lattice(Waters waters, GridPoint start, double reachKm, double routeKm)
    {
        _sea = waters.Sea;
        List<int> open = [];
        for (int cell = 0; cell < _sea.Cells; cell++)
        {
            GridPoint point = _sea.PointOf(cell);
            if (waters.Km(start, point) <= reachKm + (2 * _sea.Grid.PixelKm) && waters.IsSafe(point))
            {
                open.Add(cell);
            }
        }

        // A long route needs large blocks too, since it is scored at one stop in each block that it passes.
        Stride = StrideFor(open, MostNodes);
        while (routeKm / SpacingKm > 0.75 * SnapshotScore.MostStops && Blocks(open, Stride + 1).Count >= FewestNodes)
        {
            Stride++;
        }

        List<List<int>> blocks = Blocks(open, Stride);
        Cells = [.. blocks.Select(Middle)];
        _nodeOfBlock = new int[BlockOf(_sea.Grid.Pixels - 1, Stride) + 1];
        Array.Fill(_nodeOfBlock, -1);
        for (int node = 0; node < Cells.Length; node++)
        {
            _nodeOfBlock[BlockOf(_sea.PixelOf(Cells[node]), Stride)] = node;
        }

        List<int> near = [],
            far = [];
        for (int cell = 0; cell < _sea.Cells; cell++)
        {
            (_nodeOfBlock[BlockOf(_sea.PixelOf(cell), Stride)] >= 0 ? near : far).Add(cell);
        }

        Patches = [.. Blocks(near, Stride), .. Blocks(far, StrideFor(far, MostFarPatches))];
    }

    /// <summary>The side of a block in pixels.</summary>
    public int Stride { get; }

    public double SpacingKm => Stride * _sea.Grid.PixelKm;

    /// <summary>Each node's cell.</summary>
    public int[] Cells { get; }

    /// <summary>The whole sea in groups of cells: the nodes' blocks, then larger ones out of reach.</summary>
    public List<List<int>> Patches { get; }

    /// <summary>The node whose block holds a place, or -1.</summary>
    public int NodeAt(GridPoint point) =>
        _sea.Grid.PixelAt(point) is >= 0 and int pixel ? _nodeOfBlock[BlockOf(pixel, Stride)] : -1;

    private int BlockOf(int pixel, int stride)
    {
        (int row, int column) = Math.DivRem(pixel, _sea.Grid.Columns);
        return (row / stride * ((_sea.Grid.Columns + stride - 1) / stride)) + (column / stride);
    }

    private int StrideFor(List<int> cells, int mostBlocks)
    {
        int stride = Math.Max(1, (int)Math.Ceiling(Math.Sqrt((double)cells.Count / mostBlocks)));
        while (Blocks(cells, stride).Count > mostBlocks)
        {
            stride++;
        }

        return stride;
    }

    private List<List<int>> Blocks(List<int> cells, int stride)
    {
        List<List<int>> blocks = [];
        var found = new List<int>?[BlockOf(_sea.Grid.Pixels - 1, stride) + 1];
        foreach (int cell in cells)
        {
            ref List<int>? block = ref found[BlockOf(_sea.PixelOf(cell), stride)];
            if (block is null)
            {
                blocks.Add(block = []);
            }

            block.Add(cell);
        }

        return blocks;
    }

    private int Middle(List<int> cells)
    {
        double east = cells.Average(cell => _sea.EastKm[cell]),
            north = cells.Average(cell => _sea.NorthKm[cell]);
        return cells.MinBy(cell => Math.Pow(_sea.EastKm[cell] - east, 2) + Math.Pow(_sea.NorthKm[cell] - north, 2));
    }
}
