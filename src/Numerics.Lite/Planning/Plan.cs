using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>Why a plan is what it is. The numbers are stored and transmitted, and stay as they are.</summary>
public enum PlanReason
{
    /// <summary>The best survey found.</summary>
    BestRoute = 0,

    /// <summary>The previous survey stands, since no other was clearly better.</summary>
    KeptRoute = 1,

    /// <summary>Going home: there is time or range for nothing else.</summary>
    TimeToReturn = 2,

    /// <summary>Going home, but too late to keep the reserve.</summary>
    ReserveSpent = 3,

    /// <summary>The vehicle is already past a limit, and takes the shortest way back that nears no land.</summary>
    ReturningToSafeWater = 4,

    /// <summary>Holding: the position is on land or off the grid.</summary>
    OffChart = 5,

    /// <summary>Holding: land, fences or the current leave no leg that can be sailed.</summary>
    NoSafeLeg = 6,

    /// <summary>Holding: no safe route reaches the recovery point.</summary>
    RecoveryCutOff = 7,

    /// <summary>Holding: the recovery point is beyond the range left.</summary>
    RecoveryOutOfRange = 8,

    /// <summary>Holding: the range is used up.</summary>
    RangeSpent = 9,

    /// <summary>Holding: the vehicle is at the recovery point.</summary>
    Arrived = 10,

    /// <summary>Going to a point that the operator named.</summary>
    OrderedToPoint = 11,

    /// <summary>Holding: the operator said so, or the vehicle has reached the point that they named.</summary>
    OrderedToHold = 12,

    /// <summary>Holding: the point that the operator named cannot be reached within the limits.</summary>
    DestinationRefused = 13,

    /// <summary>The orders are set aside: following them, the current would carry the vehicle past a limit.</summary>
    FightingCurrent = 14,

    /// <summary>Holding: planning failed, or there is no pack to plan on.</summary>
    NoPlan = 15,
}

/// <summary>A decision.</summary>
/// <param name="Reason">Why it was taken.</param>
/// <param name="Waypoints">Where to go, in order, after the present position. None means hold.</param>
/// <param name="Duration">The time over ground to the last waypoint.</param>
/// <param name="ExpectedGain">The share of the goal's variance that the route's readings should remove.</param>
public sealed record Plan(PlanReason Reason, IReadOnlyList<GeoPoint> Waypoints, TimeSpan Duration, double ExpectedGain)
{
    /// <summary>The reason in words.</summary>
    public string Explanation => Explain(Reason);

    internal static Plan Hold(PlanReason reason) => new(reason, [], TimeSpan.Zero, 0);

    internal static string Explain(PlanReason reason) =>
        reason switch
        {
            PlanReason.BestRoute => "surveying the best route found",
            PlanReason.KeptRoute => "keeping the route, since no other is clearly better",
            PlanReason.TimeToReturn => "going home, since there is time or range for nothing else",
            PlanReason.ReserveSpent => "going home, too late to keep the reserve",
            PlanReason.ReturningToSafeWater => "returning to safe water from inside the stand-off or past a fence",
            PlanReason.OffChart => "holding, since the position is on land or outside the pack's area",
            PlanReason.NoSafeLeg => "holding, since land, fences or the current leave no safe leg",
            PlanReason.RecoveryCutOff => "holding, since no safe route reaches the recovery point",
            PlanReason.RecoveryOutOfRange => "holding, since the recovery point is beyond the range left",
            PlanReason.RangeSpent => "holding, since the range is used up",
            PlanReason.Arrived => "holding at the recovery point",
            PlanReason.OrderedToPoint => "going to the ordered point",
            PlanReason.OrderedToHold => "holding as ordered",
            PlanReason.DestinationRefused =>
                "holding, since the ordered point cannot be reached within the limits, or leaves no way home",
            PlanReason.FightingCurrent => "fighting a current that would carry it aground or out of bounds",
            PlanReason.NoPlan => "holding, since no route could be planned",
            _ => $"reason {(int)reason}, which is newer than this program",
        };
}
