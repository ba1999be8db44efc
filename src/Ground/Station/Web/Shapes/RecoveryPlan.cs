using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Web.Shapes;

/// <summary>Where and when a vehicle is picked up.</summary>
/// <param name="Point">Where.</param>
/// <param name="Deadline">
/// When. An answer gives none as the last second of 9999, and a request may also give null.
/// </param>
/// <param name="ReserveHours">Sailing time to leave unused.</param>
internal sealed record RecoveryPlan(
    Place Point,
    DateTimeOffset? Deadline,
    double ReserveHours = Recovery.UsualReserveHours
)
{
    public static RecoveryPlan Of(Recovery recovery) =>
        new(Place.Of(recovery.Point), recovery.Deadline, recovery.Reserve.TotalHours);

    public Recovery ToRecovery()
    {
        DateTimeOffset? deadline = Deadline is { } given && !CommandRules.IsNoDeadline(given) ? given : null;

        // The wire has whole minutes, and hours that came from those must not lose one on the way back.
        double reserveMinutes = Math.Round(60 * CommandRules.ReserveHours.Check("reserve_hours", ReserveHours));
        return new(
            Point.ToPoint(),
            RequestBounds.Check("deadline", deadline) ?? DateTimeOffset.MaxValue,
            TimeSpan.FromMinutes(reserveMinutes)
        );
    }
}
