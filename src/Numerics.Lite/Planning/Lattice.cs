using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// A bounded number of nodes that stand for the water within reach: one safe cell in each square block of pixels.
/// The search works on nodes, so neither its time nor its memory grows with the size of the sea.
/// </summary>
internal sealed class Lattice
{
    public const int MostNodes = 400;

    private const int FewestNodes = 40;
    private const int MostFarTargets = 200;

    private readonly Sea _sea;
    private readonly int[] _nodeOfBlock;

    // The cells in the nodes' blocks, and all others.
    private readonly List<int> _near = [];
    private readonly List<int> _far = [];

    public Lattice(Waters waters, GridPoint start, double reachKm, double routeKm, int mostNodes = MostNodes)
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
        Stride = CellGroups.StrideFor(_sea, open, mostNodes);
        while (
            routeKm / SpacingKm > 0.75 * IRouteScore.MostStops
            && CellGroups.InBlocks(_sea, open, Stride + 1).Count >= FewestNodes
        )
        {
            Stride++;
        }

        Cells = [.. CellGroups.InBlocks(_sea, open, Stride).Select(block => CellGroups.Middle(_sea, block))];
        _nodeOfBlock = new int[BlockOf(_sea.Grid.Pixels - 1) + 1];
        Array.Fill(_nodeOfBlock, -1);
        for (int node = 0; node < Cells.Length; node++)
        {
            _nodeOfBlock[BlockOf(_sea.PixelOf(Cells[node]))] = node;
        }

        for (int cell = 0; cell < _sea.Cells; cell++)
        {
            (_nodeOfBlock[BlockOf(_sea.PixelOf(cell))] >= 0 ? _near : _far).Add(cell);
        }
    }

    /// <summary>The side of a block in pixels.</summary>
    public int Stride { get; }

    public double SpacingKm => Stride * _sea.Grid.PixelKm;

    /// <summary>Each node's cell.</summary>
    public int[] Cells { get; }

    /// <summary>The whole sea in groups of cells: the nodes' blocks, then larger ones out of reach.</summary>
    public List<List<int>> Targets() =>
        [.. CellGroups.InBlocks(_sea, _near, Stride), .. CellGroups.AtMost(_sea, _far, MostFarTargets)];

    /// <summary>The same in fewer groups.</summary>
    public List<List<int>> Targets(int mostNear, int mostFar) =>
        [.. CellGroups.AtMost(_sea, _near, mostNear), .. CellGroups.AtMost(_sea, _far, mostFar)];

    /// <summary>The node whose block holds a place, or -1.</summary>
    public int NodeAt(GridPoint point) =>
        _sea.Grid.PixelAt(point) is >= 0 and int pixel ? _nodeOfBlock[BlockOf(pixel)] : -1;

    /// <summary>The noise variance of the mean of the readings taken while crossing one block.</summary>
    public float NoiseVariance(EstimatorSettings settings, PlanRequest request)
    {
        double sensorSd = Math.Max(settings.SensorSdLog10, 0.01);
        return (float)(sensorSd * sensorSd * Math.Clamp(request.ReadingSpacingKm / SpacingKm, 0.2, 1));
    }

    private int BlockOf(int pixel) => CellGroups.BlockOf(_sea.Grid, pixel, Stride);
}
