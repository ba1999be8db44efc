using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Web.Shapes;

/// <summary>Where and when a vehicle is picked up.</summary>
internal sealed record RecoveryPlan(
    Place Point,
    DateTimeOffset Deadline,
    double ReserveHours = Recovery.UsualReserveHours
)
{
    public Recovery ToRecovery() =>
        new(
            Point.ToPoint(),
            RequestBounds.Check("deadline", Deadline)!.Value,
            TimeSpan.FromHours(CommandRules.ReserveHours.Check("reserve_hours", ReserveHours))
        );
}
