using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>What a correction does where the sea runs off the grid.</summary>
internal enum OpenEdge
{
    /// <summary>It falls to zero one pixel outside, as in Onabid and Wood.</summary>
    Zero,

    /// <summary>It levels off, as at a coast.</summary>
    Free,
}

/// <summary>
/// The finite-volume Laplacian of a sea, with a layer of nodes for each image. Only water is linked to water, so no flux
/// crosses a coast. Lengths are in pixels of the middle of the grid.
/// </summary>
internal sealed class BlendMesh
{
    public const int MostLinks = 6;

    private readonly Sea _sea;
    private readonly double _height;
    private readonly double[] _widths;
    private readonly double[] _thicknesses;
    private readonly double[] _timeConductances;

    /// <param name="sea">The cells of each layer.</param>
    /// <param name="days">Each layer's time, in rising order.</param>
    /// <param name="kmPerDay">The distance that counts the same as a day. Without it the layers are not linked.</param>
    public BlendMesh(Sea sea, IReadOnlyList<double> days, double? kmPerDay = null)
    {
        GeoGrid grid = sea.Grid;
        LinksLayers = kmPerDay is not null;
        _sea = sea;
        _height = grid.PixelHeightKm / grid.PixelKm;
        _widths =
        [
            .. Enumerable.Range(0, grid.Rows).Select(row => Math.Max(1e-3, grid.PixelWidthKm(row) / grid.PixelKm)),
        ];

        double[] gaps =
        [
            .. days.Skip(1)
                .Zip(days, (later, earlier) => Math.Max(1e-3, (later - earlier) * kmPerDay / grid.PixelKm ?? 1)),
        ];
        double usual = gaps.DefaultIfEmpty(1).Average();
        _timeConductances = [.. gaps.Select(gap => 1 / (gap * usual))];
        _thicknesses =
            gaps.Length == 0
                ? [1]
                :
                [
                    .. gaps.Prepend(gaps[0])
                        .Zip(gaps.Append(gaps[^1]), (before, after) => (before + after) / (2 * usual)),
                ];
    }

    public bool LinksLayers { get; }

    public int Layers => _thicknesses.Length;

    /// <summary>Nodes are numbered cell by cell, one layer after another.</summary>
    public int Nodes => Layers * _sea.Cells;

    public (int Column, int Row, int Layer) Place(int node)
    {
        (int layer, int cell) = Math.DivRem(node, _sea.Cells);
        (int row, int column) = Math.DivRem(_sea.PixelOf(cell), _sea.Grid.Columns);
        return (column, row, layer);
    }

    public double Volume(int node)
    {
        (_, int row, int layer) = Place(node);
        return _widths[row] * _height * _thicknesses[layer];
    }

    /// <summary>Lists a node's neighbours and the conductance to each. A neighbour of -1 lies beyond the open edge.</summary>
    public Span<(int Node, double Conductance)> Links(int node, Span<(int Node, double Conductance)> room)
    {
        (int column, int row, int layer) = Place(node);
        int rows = _sea.Grid.Rows;
        int columns = _sea.Grid.Columns;
        int count = 0;
        foreach ((int east, int north) in (ReadOnlySpan<(int, int)>)[(-1, 0), (1, 0), (0, -1), (0, 1)])
        {
            bool isOutside = (uint)(column + east) >= columns || (uint)(row + north) >= rows;
            int cell = isOutside ? -1 : _sea.CellOf(((row + north) * columns) + column + east);
            if (isOutside || cell >= 0)
            {
                int nextRow = isOutside ? row : row + north;
                double shape = north == 0 ? _height / _widths[row] : (_widths[row] + _widths[nextRow]) / (2 * _height);
                room[count++] = (isOutside ? -1 : (layer * _sea.Cells) + cell, shape * _thicknesses[layer]);
            }
        }

        if (LinksLayers && layer > 0)
        {
            room[count++] = (node - _sea.Cells, _widths[row] * _height * _timeConductances[layer - 1]);
        }

        if (LinksLayers && layer < Layers - 1)
        {
            room[count++] = (node + _sea.Cells, _widths[row] * _height * _timeConductances[layer]);
        }

        return room[..count];
    }

    /// <summary>The nodes that water joins to any of some nodes, those themselves first.</summary>
    public int[] Reach(int[] from)
    {
        List<int> found = [.. from];
        bool[] isFound = new bool[Nodes];
        Array.ForEach(from, node => isFound[node] = true);
        Span<(int Node, double)> room = stackalloc (int, double)[MostLinks];
        for (int next = 0; next < found.Count; next++)
        {
            foreach ((int node, _) in Links(found[next], room))
            {
                if (node >= 0 && !isFound[node])
                {
                    isFound[node] = true;
                    found.Add(node);
                }
            }
        }

        return [.. found];
    }
}
