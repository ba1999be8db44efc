using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Lite.Tests.Geography;

public class ProjectionTests
{
    [Theory]
    [InlineData(24.4, 58.2, 23.7, 25.1, false)]
    [InlineData(24.4, 58.2, 23.7, 25.1, true)]
    [InlineData(-42, 150, -40, -44, false)]
    [InlineData(55, 179.5, 53, 57, false)]
    [InlineData(-17, -179.8, -17, -17, true)]
    [InlineData(80, 10, 78, 82, false)]
    [InlineData(0.5, -90, -1, 2, false)]
    [InlineData(0, -90, -2, 2, false)]
    [InlineData(0, 180, 0, 0, true)]
    public void It_agrees_with_PROJ_to_a_millimetre_and_inverts(
        double lat,
        double lon,
        double first,
        double second,
        bool sphere
    )
    {
        var random = new Random(1);
        GeoPoint[] points =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(_ => new GeoPoint(lat + random.Between(-4, 4), GeoPoint.Wrap(lon + random.Between(-4, 4)))),
        ];

        // PROJ has no cone for parallels that mirror each other. Its limit is the Mercator projection.
        string shape =
            first == -second
                ? $"+proj=merc +lat_ts={second}"
                : $"+proj=lcc +lat_0={lat} +lat_1={first} +lat_2={second}";
        string arguments = $"-f %.9f {shape} +lon_0={lon} +units=km {(sphere ? "+R=6371008.8" : "+ellps=WGS84")}";
        string[] lines = Tool.Pipe(
                string.Concat(points.Select(point => $"{point.Lon} {point.Lat}\n")),
                "proj",
                arguments.Split(' ')
            )
            .Succeeded()
            .Output.Split('\n');
        var projection = new LambertConformal(
            sphere ? Ellipsoid.Sphere : Ellipsoid.Wgs84,
            new(lat, lon),
            first,
            second
        );

        Assert.All(points, (point, i) =>
        {
            double[] expected = [.. lines[i].Split('\t').Select(double.Parse)];
            (double east, double north) = projection.Project(point);
            Assert.InRange(double.Hypot(east - expected[0], north - expected[1]), 0, 1e-6);
            Assert.InRange(projection.Unproject(east, north).DistanceKm(point), 0, 1e-6);
        });
    }

    [Theory]
    [InlineData(20, 60)]
    [InlineData(-0.6, 179.4)]
    [InlineData(70, -20)]
    public void A_seas_cells_lie_as_far_apart_on_its_map_as_on_the_globe(double south, double west)
    {
        Sea sea = Priors.Sea(30, 30, southWest: new(south, west));
        Assert.All(Enumerable.Range(1, sea.Cells - 1), cell =>
        {
            double mapKm = double.Hypot(sea.EastKm[cell] - sea.EastKm[0], sea.NorthKm[cell] - sea.NorthKm[0]);
            Assert.Equal(1, mapKm / sea.Centre(0).DistanceKm(sea.Centre(cell)), 0.006);
            Assert.Equal(cell, sea.CellAt(sea.Centre(cell)));
        });
    }
}
