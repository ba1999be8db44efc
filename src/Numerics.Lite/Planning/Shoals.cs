using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>The water that is too shallow for a vehicle, or whose depth nobody knows.</summary>
internal sealed class Shoals
{
    private readonly Prior _prior;
    private readonly double _minDepthM;
    private readonly double _clearanceKm;
    private readonly Coast _edge;
    private (float DepthM, Coast Edge)? _shallower;

    public Shoals(Prior prior, double minDepthM, double clearanceKm)
    {
        _prior = prior;
        _minDepthM = minDepthM;
        _clearanceKm = clearanceKm;
        _edge = new(prior.Sea.Grid, pixel => !(DepthM(pixel) >= minDepthM));
    }

    public bool Clears(GridPoint from, GridPoint to) => _edge.Clears(from, to, _clearanceKm);

    /// <summary>Whether a leg that may start in the shoals crosses no water that is shallower than where it starts.</summary>
    public bool Leaves(GridPoint from, GridPoint to)
    {
        float start = DepthM(_prior.Sea.Grid.PixelAt(from));
        if (start >= _minDepthM)
        {
            return _edge.Leaves(from, to, _clearanceKm);
        }

        if (_shallower?.DepthM.Equals(start) != true)
        {
            // From unknown water more of it must be crossed, but none that is known to be too shallow.
            Func<int, bool> isWorse = float.IsNaN(start)
                ? pixel => DepthM(pixel) < _minDepthM
                : pixel => !(DepthM(pixel) >= start);
            _shallower = (start, new(_prior.Sea.Grid, isWorse));
        }

        return _shallower.Value.Edge.Leaves(from, to, _clearanceKm);
    }

    private float DepthM(int pixel) =>
        _prior.SeaFloor is { } floor && pixel >= 0 ? floor.DepthM.Span[pixel] : float.NaN;
}
