using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Lite.Tests.Geography;

public class RegionTests
{
    [Theory]
    [InlineData(1, 179, true)]
    [InlineData(1, -179, true)]
    [InlineData(1, 181, true)]
    [InlineData(5, 180, false)]
    [InlineData(5, -179.5, false)]
    [InlineData(5, 0, false)]
    [InlineData(11, 179, false)]
    public void A_polygon_with_a_hole_may_cross_180_degrees(double lat, double lon, bool inside)
    {
        var region = new Region([
            [
                [new(0, 175), new(0, -175), new(10, -175), new(10, 175)],
                [new(4, -179), new(6, -179), new(6, 179), new(4, 179)],
            ],
        ]);
        Assert.Equal(inside, region.Contains(new(lat, lon)));
    }

    [Fact]
    public void Swapped_coordinates_are_named() =>
        Assert.Contains(
            "swapped",
            Assert.Throws<ArgumentException>(() => Region.Outline(new(150, -30), new(151, -30), new(151, -31))).Message,
            StringComparison.Ordinal
        );
}
