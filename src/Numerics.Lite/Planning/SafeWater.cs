using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// Whether a place or a straight leg is safe water: clear of the ground, and within the bounds that fences and
/// keep-outs set, each by a margin. The planner and the drift forecast both ask here.
/// </summary>
internal sealed class SafeWater
{
    // Even with no stand-off, a leg must not graze a corner that rounding could move it across.
    private const double LeastStandOffKm = 0.05;

    // Room for rounding a waypoint, and for the bow of a real track between two of them.
    private const double ClearanceKm = 0.1;

    private readonly Coast _coast;
    private readonly Shoals? _shoals;
    private readonly Boundary[] _boundaries;
    private readonly double _standOffKm;

    /// <param name="prior">The chart.</param>
    /// <param name="limits">The limits.</param>
    /// <param name="trackErrorKm">How far a vehicle may be from its leg. It widens every margin.</param>
    /// <param name="marginShare">
    /// The share of every margin to keep: 1 for a route, and near 0 for the hazard itself.
    /// </param>
    public SafeWater(Prior prior, Limits limits, double trackErrorKm, double marginShare = 1)
    {
        Sea = prior.Sea;
        _coast = new(Sea);
        _standOffKm = marginShare * (Math.Max(limits.StandOffKm, LeastStandOffKm) + trackErrorKm);
        double clearanceKm = marginShare * (ClearanceKm + trackErrorKm);
        _shoals = limits.MinDepthM is { } minDepthM ? new(prior, minDepthM, clearanceKm) : null;
        IEnumerable<Boundary> fence = limits.Fence is null
            ? []
            : [new(Sea.Grid, limits.Fence, stayInside: true, clearanceKm)];
        _boundaries =
        [
            .. fence,
            .. limits.KeepOuts.Select(region => new Boundary(Sea.Grid, region, stayInside: false, clearanceKm)),
        ];
    }

    public Sea Sea { get; }

    public bool IsSafe(GridPoint point) => IsInBounds(point) && ClearsGround(point, point);

    /// <summary>Whether a leg with one end in safe water stays in it.</summary>
    public bool Clears(GridPoint from, GridPoint to) => ClearsGround(from, to) && ClearsBounds(from, to);

    /// <summary>
    /// Whether a leg keeps off all that a vehicle could run aground on. All that is off the chart counts.
    /// </summary>
    public bool ClearsGround(GridPoint from, GridPoint to) =>
        _coast.Clears(from, to, _standOffKm) && _shoals?.Clears(from, to) != false;

    /// <summary>Whether a leg keeps off every fence and keep-out, and so on the side where it starts.</summary>
    public bool ClearsBounds(GridPoint from, GridPoint to)
    {
        foreach (Boundary boundary in _boundaries)
        {
            if (!boundary.Clears(from, to))
            {
                return false;
            }
        }

        return true;
    }

    public bool IsInBounds(GridPoint point)
    {
        foreach (Boundary boundary in _boundaries)
        {
            if (!boundary.Allows(point))
            {
                return false;
            }
        }

        return ClearsBounds(point, point);
    }

    /// <summary>
    /// Whether a leg may be taken from a place that is already past a limit to a safe one. It comes no nearer to land
    /// or a boundary than it starts, enters no shallower water, and crosses only the boundaries that it is on the wrong
    /// side of, once each.
    /// </summary>
    public bool AllowsEscape(GridPoint from, GridPoint to) =>
        _coast.Leaves(from, to, _standOffKm)
        && _shoals?.Leaves(from, to) != false
        && _boundaries.All(boundary => boundary.Leaves(from, to));
}
