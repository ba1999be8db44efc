using ChlEdge.Device.Missions;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Tests.Platforms;

public sealed class BatteryBudgetTests
{
    private static readonly Prior Prior = Priors.Plain(Priors.Sea(16, 16));
    private static readonly GeoPoint Here = new(20.3, 60.3);

    [Theory]
    [InlineData(0.5, 100)]
    [InlineData(0.2, 40)]
    public void A_route_is_as_long_as_the_battery_allows(double battery, double rangeKm)
    {
        var mission = new Mission(
            Prior,
            new()
            {
                Vehicle = new()
                {
                    FullRangeKm = 200,
                    HorizonKm = 150,
                    Work = 100,
                },
            }
        );

        IReadOnlyList<GeoPoint> waypoints = mission
            .Decide(new(Priors.Start, Here, []) { Battery = battery })!
            .Plan!.Waypoints;

        Assert.InRange(
            waypoints.Prepend(Here).Zip(waypoints).Sum(leg => leg.First.DistanceKm(leg.Second)),
            0.7 * rangeKm,
            1.01 * rangeKm
        );
    }

    // The samples that are left divide ten days into one more wait than their number.
    [Theory]
    [InlineData(1, 240.0 / 101)]
    [InlineData(0.25, 240.0 / 26)]
    public void A_mooring_spreads_what_the_battery_allows_until_its_recovery(double battery, double hours)
    {
        var mission = new Mission(
            Prior,
            new() { Mooring = new(100, Priors.Start.AddDays(10)) { PassSolarHours = [] } }
        );

        Decision decision = mission.Decide(new(Priors.Start, Here, []) { Battery = battery })!;

        Assert.Equal(hours, (decision.Next.Time - Priors.Start).TotalHours, 0.01);
    }
}
