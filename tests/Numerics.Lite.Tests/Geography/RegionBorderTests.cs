using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Numerics.Lite.Tests.Geography;

public class RegionBorderTests
{
    [Theory]
    [InlineData(1, 0, 2, 1, 6)] // Side by side.
    [InlineData(1.0001, 0, 2, 1, 6)] // With a crack of one step of rounding.
    [InlineData(0.5, 0, 2, 1, 6)] // Overlapping along two sides.
    [InlineData(0.5, 0.5, 1.5, 1.5, 6)] // Overlapping at a corner.
    [InlineData(1, 0.25, 2, 0.75, 6)] // Ending on the middle of a side.
    [InlineData(0.2, 0.2, 0.8, 0.8, 4)] // Within.
    [InlineData(0, 0, 1, 1, 4)] // The same twice.
    [InlineData(2, 0, 3, 1, 8)] // Apart.
    public void The_border_of_two_boxes_is_the_perimeter_of_their_union(
        double west,
        double south,
        double east,
        double north,
        double perimeter
    )
    {
        foreach (double shift in (double[])[0, 179])
        {
            var region = new Region([
                [Box(shift, 0, shift + 1, 1)],
                [Box(shift + west, south, shift + east, north)],
            ]);
            Assert.Equal(perimeter, region.Border.Sum(edge => edge.Degrees), 1e-3);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void A_route_passes_from_one_polygon_of_a_fence_into_another(double overlap)
    {
        Sea sea = Priors.Sea(20, 20);
        GeoPoint from = sea.Centre((10 * 20) + 4);
        GeoPoint to = sea.Centre((10 * 20) + 16);
        double middle = (from.Lon + to.Lon) / 2;
        var fence = new Region([
            [Box(from.Lon - 1, from.Lat - 1, middle + overlap, from.Lat + 1)],
            [Box(middle, from.Lat - 1, to.Lon + 1, from.Lat + 1)],
        ]);

        Plan plan = Planner.Obey(
            Priors.Random(sea, new(1)),
            new(from, Priors.Start, 500) { Limits = new() { Fence = fence } },
            to
        );

        Assert.Equal(PlanReason.OrderedToPoint, plan.Reason);
        Assert.Equal(from.DistanceKm(to) / 0.9, plan.Duration.TotalHours, 0.5);
    }

    [Fact]
    public void Longitudes_may_run_on_west_of_minus_180()
    {
        var region = Region.Outline(new(-17.4, -180.4), new(-17.4, -179.6), new(-16.6, -179.6), new(-16.6, -180.4));
        Assert.True(region.Contains(new(-17, 179.7)));
        Assert.False(region.Contains(new(-17, 179.5)));
    }

    private static GeoPoint[] Box(double west, double south, double east, double north) =>
        [
            new(south, GeoPoint.Wrap(west)),
            new(south, GeoPoint.Wrap(east)),
            new(north, GeoPoint.Wrap(east)),
            new(north, GeoPoint.Wrap(west)),
        ];
}
