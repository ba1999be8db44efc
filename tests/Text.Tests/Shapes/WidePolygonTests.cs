using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Text.Tests.Shapes;

public class WidePolygonTests
{
    [Theory]
    [InlineData("[-180,10],[180,10],[180,20],[-180,20],[-180,10]")]
    [InlineData("[-180,10],[-180,20],[180,20],[180,10]")]
    [InlineData("[0,10],[360,10],[360,20],[0,20]")]
    [InlineData("[-180,10],[0,10],[180,10],[180,20],[-180,20]")]
    public void A_band_round_the_world_holds_every_longitude(string ring)
    {
        Region band = Parse(ring);
        for (double lon = -180; lon <= 180; lon += 7.5)
        {
            Assert.Equal([false, true, false], ((double[])[9, 15, 21]).Select(lat => band.Contains(new(lat, lon))));
        }

        // The cuts between its strips are no walls.
        Assert.Equal(2 * 360, band.Border.Sum(edge => edge.Degrees), 1e-6);
    }

    [Fact]
    public void A_wide_polygon_with_short_edges_is_read_as_it_is_written()
    {
        Region wide = Parse("[-100,0],[0,0],[100,0],[0,50]");
        Assert.Equal(
            [true, true, false, false],
            ((GeoPoint[])[new(24, 50), new(24, -50), new(26, 50), new(10, 179)]).Select(wide.Contains)
        );
    }

    [Theory]
    [InlineData("[-100,0],[100,0],[100,20],[-100,20]")]
    [InlineData("[-100,0],[-100,20],[100,20],[100,0]")]
    [InlineData("[-170,0],[170,0],[170,20],[-170,20]")]
    public void An_edge_that_could_go_either_way_round_is_refused(string ring) =>
        Assert.Contains(
            "either way round",
            Assert.Throws<InputException>(() => Parse(ring)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("[170,0],[-170,0],[-170,20],[170,20]")]
    [InlineData("[178,0],[178,20],[-178,20],[-178,0]")]
    [InlineData("[179,0],[180,0],[-180,0],[-179,0],[-179,20],[-180,20],[180,20],[179,20]")]
    public void A_polygon_across_180_degrees_goes_the_short_way(string ring)
    {
        Region across = Parse(ring);
        Assert.True(across.Contains(new(10, 179.5)) && across.Contains(new(10, -179.5)));
        Assert.False(across.Contains(new(10, 0)));
    }

    private static Region Parse(string ring) =>
        GeoJson.Parse($$"""{"type":"Polygon","coordinates":[[{{ring}}]]}""", "a");
}
