using ChlEdge.Ground.Science.Regions;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

public sealed class RegionOutlinesTests
{
    [Theory]
    [InlineData(58, 0.25)]
    [InlineData(178.125, 0.25)]
    [InlineData(-172.5, 15)]
    public void An_outline_holds_its_own_cells_and_no_others_with_rings_that_never_touch_themselves(
        double west,
        double step
    ) => Seeded.Check(10, random =>
        {
            var grid = new GeoGrid(new(-20, west), 0.5, step, 14, 24);
            RegionMap map = Speckled(grid, random, land: 0.1);

            var outlines = RegionOutlines.Of(map);

            Assert.Equal(1, outlines.BlockPixels);
            foreach ((int region, IReadOnlyList<List<GeoPoint[]>> polygons) in outlines.Regions.Index())
            {
                var fence = new Region(polygons);
                GeoPoint[][] rings = [.. polygons.SelectMany(polygon => polygon)];
                Assert.Equal(
                    map.CellsOf(region).Select(map.Sea.PixelOf),
                    Enumerable.Range(0, grid.Pixels).Where(pixel => fence.Contains(grid.Centre(pixel)))
                );
                Assert.All(rings, ring => Assert.Equal(ring.Length - 1, ring.Distinct().Count()));
                Assert.All(rings.SelectMany(ring => ring), point => Assert.InRange(point.Lon, -180, 180));

                // By the shoelace formula, holes subtract only if they wind the other way.
                Assert.Equal(
                    map.Sizes[region] * 0.5 * step,
                    rings.Sum(ring => ring.Zip(ring.Skip(1), (a, b) => (a.Lon * b.Lat) - (b.Lon * a.Lat)).Sum()) / 2,
                    1e-6
                );
            }
        });

    [Fact]
    public void A_ragged_map_is_coarsened_to_fit_a_fence_and_still_holds_no_land()
    {
        var grid = new GeoGrid(new(10, 50), 0.04, 0.04, 110, 110);
        RegionMap map = Speckled(grid, new(1), land: 0.01);

        var outlines = RegionOutlines.Of(map);

        var all = new Region(outlines.Regions.SelectMany(polygons => polygons));
        Assert.Equal(2, outlines.BlockPixels);
        Assert.DoesNotContain(Enumerable.Range(0, grid.Pixels), pixel =>
            map.Sea.CellOf(pixel) < 0 && all.Contains(grid.Centre(pixel))
        );
    }

    private static RegionMap Speckled(GeoGrid grid, Random random, double land)
    {
        var sea = new Sea(grid, [.. Enumerable.Range(0, grid.Pixels).Select(_ => random.NextDouble() > land)]);
        return new(sea, [.. Enumerable.Range(0, sea.Cells).Select(_ => Math.Max(0, random.Next(-4, 3)))]);
    }
}
