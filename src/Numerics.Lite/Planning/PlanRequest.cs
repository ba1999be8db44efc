using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// A vehicle's situation at a moment of decision. The same request and belief always give the same plan.
/// </summary>
/// <param name="From">Where the vehicle is.</param>
/// <param name="Time">The time now.</param>
/// <param name="RangeKm">How far it can still go through the water.</param>
public sealed record PlanRequest(GeoPoint From, DateTimeOffset Time, double RangeKm)
{
    internal const int DefaultWork = 8000;

    /// <summary>Its speed through the water.</summary>
    public double SpeedMps { get; init; } = 0.25;

    /// <summary>How far ahead to survey, when that is less than the range.</summary>
    public double HorizonKm { get; init; } = 5000;

    /// <summary>The distance between its readings.</summary>
    public double ReadingSpacingKm { get; init; } = 4;

    /// <summary>The current that it has measured where it is.</summary>
    public Current? MeasuredCurrent { get; init; }

    /// <summary>What the plan may not break.</summary>
    public Limits Limits { get; init; } = new();

    /// <summary>What the survey is for.</summary>
    public Goal Goal { get; init; } = Goal.WholeMap;

    /// <summary>The time whose map matters. Without one, all times matter alike.</summary>
    public DateTimeOffset? MapTime { get; init; }

    /// <summary>
    /// The waypoints of the last plan that are still ahead. They stand unless another route is clearly better.
    /// </summary>
    public IReadOnlyList<GeoPoint> Previous { get; init; } = [];

    /// <summary>The share by which another route's gain must exceed theirs.</summary>
    public double SwitchMargin { get; init; } = 0.02;

    /// <summary>The routes that other vehicles intend, each from its present position.</summary>
    public IReadOnlyList<IReadOnlyList<GeoPoint>> PeerRoutes { get; init; } = [];

    /// <summary>
    /// How many changes to the route to try. Time is proportional to it, and zero still gives a safe route.
    /// </summary>
    public int Work { get; init; } = DefaultWork;

    /// <summary>The seed of the search.</summary>
    public ulong Seed { get; init; }

    /// <summary>
    /// How far it may be from its leg, by turning early or by dead reckoning. It widens every margin.
    /// </summary>
    internal double TrackErrorKm { get; init; }

    internal double SpeedKmh => SpeedMps * 3.6;

    internal void Validate()
    {
        if (
            this
            is not {
                RangeKm: >= 0,
                HorizonKm: > 0 and <= 20_000,
                SpeedMps: > 0 and <= 50,
                ReadingSpacingKm: > 0,
                Work: >= 0,
                SwitchMargin: >= 0,
                Limits.StandOffKm: >= 0,
                Limits.MinDepthM: null or >= 0
            }
        )
        {
            throw new ArgumentException(
                "A plan needs a speed up to 50 m/s, a horizon up to 20,000 km, and no negative distance, "
                    + "work or margin."
            );
        }
    }
}
