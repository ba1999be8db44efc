using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>Chooses routes that keep every limit. When there is none, the plan says why, and holds or goes home.</summary>
public static class Planner
{
    /// <summary>The whole route that leaves the least variance.</summary>
    public static Plan Plan(Belief belief, PlanRequest request) =>
        FromSafeWater(belief.Prior, request, passage =>
            (passage.HasTimeToSpare ? SurveyPlanner.Plan(belief, passage) : null)
            ?? passage.GoHome()
            ?? Planning.Plan.Hold(request.RangeKm == 0 ? PlanReason.RangeSpent : PlanReason.NoSafeLeg)
        );

    /// <summary>The quickest way to a point, or a hold where the vehicle is if none is given. Recovery comes first when it is due.</summary>
    public static Plan Obey(Prior prior, PlanRequest request, GeoPoint? destination) =>
        FromSafeWater(prior, request, passage => Obey(passage, destination));

    private static Plan Obey(TransitPlanner passage, GeoPoint? destination)
    {
        if (!passage.HasTimeToSpare && passage.GoHome() is { Waypoints.Count: > 0 } home)
        {
            return home;
        }

        return destination is { } point ? passage.GoTo(point) : Planning.Plan.Hold(PlanReason.OrderedToHold);
    }

    /// <summary>A vehicle that is past a limit first returns to safe water, and its plan goes on from there.</summary>
    private static Plan FromSafeWater(Prior prior, PlanRequest request, Func<TransitPlanner, Plan> plan)
    {
        request.Validate();
        if (!request.From.IsValid || prior.Sea.CellAt(request.From) < 0)
        {
            return Planning.Plan.Hold(PlanReason.OffChart);
        }

        var waters = new Waters(prior, request);
        var passage = new TransitPlanner(waters, request, prior.Sea.Grid.ToGrid(request.From));
        if (waters.IsSafe(passage.Start))
        {
            return plan(passage);
        }

        (Plan escape, TransitPlanner? onward) = passage.Escape();
        return onward is not null && plan(onward) is var rest
            ? new(
                escape.Reason,
                [.. escape.Waypoints, .. rest.Waypoints],
                escape.Duration + rest.Duration,
                rest.ExpectedGain
            )
            : escape;
    }
}
