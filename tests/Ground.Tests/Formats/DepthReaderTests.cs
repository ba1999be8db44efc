using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Formats;

public sealed class DepthReaderTests : IDisposable
{
    // Pixels of 0.04 degrees from 20 N, 60 E.
    private static readonly Sea Sea = Priors.Sea(10, 10);

    private readonly Scratch _scratch = new();
    private readonly RecordedLog _log = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("chart.nc", "elevation", "m", -1, 0.01)]
    [InlineData("chart.nc", "depth", "meters", 1, 0.01)]
    [InlineData("chart.nc", "depth", "m", -1, 0.1)]
    [InlineData("chart.nc", "z", "feet", -1 / 0.3048, 0.1)]
    [InlineData("chart.nc", "ROSE", "m", -1, 0.5)]
    [InlineData("chart.tif", "elevation", "m", -1, 0.01)]
    [InlineData("chart.tif", "depth", "m", 1, 0.1)]
    public void A_slope_is_never_read_deeper_than_it_is_nor_much_shallower(
        string file,
        string name,
        string units,
        double factor,
        double step
    )
    {
        SeaFloor floor = Read(Chart(file, name, units, step, place => factor * Slope(place)));

        foreach (GeoPoint centre in Enumerable.Range(0, Sea.Cells).Select(Sea.Centre))
        {
            double shallowest = Slope(centre with { Lon = centre.Lon - 0.02 });
            Assert.InRange(floor.DepthAt(centre), shallowest - (400 * step) - 0.01, shallowest + 0.01);
        }
    }

    [Fact]
    public void One_rock_or_one_gap_of_a_fine_chart_marks_its_whole_pixel()
    {
        SeaFloor floor = Read(Chart("chart.nc", "elevation", "m", 0.005, place => place switch
                {
                    _ when place.DistanceKm(new(20.13, 60.13)) < 0.3 => -3,
                    _ when place.DistanceKm(new(20.29, 60.29)) < 0.3 => double.NaN,
                    _ => -500,
                }));

        Assert.Equal(3, floor.DepthAt(new(20.11, 60.11)));
        Assert.Equal(double.NaN, floor.DepthAt(new(20.27, 60.27)));
        Assert.Equal(98, floor.DepthM.ToArray().Count(depth => depth == 500));
    }

    [Fact]
    public void Water_beyond_the_chart_is_unknown_and_the_user_is_told()
    {
        SeaFloor floor = Read(Chart("chart.nc", "elevation", "m", 0.01, _ => -500, eastEdge: 60.19));

        Assert.Equal(500, floor.DepthAt(new(20.2, 60.16)));
        Assert.Equal(double.NaN, floor.DepthAt(new(20.2, 60.2)));
        Assert.Contains(_log, line => line.Contains("no depth for 50 of the 100", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("sst", "degC", 1, "is no chart")]
    [InlineData("depth", "dbar", 1, "metres, feet or fathoms")]
    [InlineData("elevation", "m", 0, "no depth under")]
    public void What_is_no_chart_of_the_sea_is_refused(string name, string units, double value, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Read(Chart("a.nc", name, units, 0.1, _ => value))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_isobath_of_a_cone_is_one_circle()
    {
        var grid = new GeoGrid(new(-0.2, 179.8), 0.01, 0.01, 41, 41);
        var peak = new GeoPoint(0, 180);
        var floor = new SeaFloor(
            grid,
            Enumerable.Range(0, grid.Pixels).Select(pixel => 10 * (float)grid.Centre(pixel).DistanceKm(peak)).ToArray()
        );

        GeoPoint[] line = Assert.Single(Isobaths.Of(floor, 150));

        Assert.Equal(line[0], line[^1]);
        Assert.All(line, place => Assert.Equal(15, place.DistanceKm(peak), 0.6));
        Assert.Equal(4, Isobaths.Of(floor, 250).Count);
    }

    private static double Slope(GeoPoint place) => 400 * (place.Lon - 59);

    private SeaFloor Read(string path) => DepthReader.Read(path, Sea, _log);

    private string Chart(
        string file,
        string name,
        string units,
        double step,
        Func<GeoPoint, double> value,
        double eastEdge = 61
    )
    {
        var grid = new GeoGrid(
            new(19.5, 59.5),
            step,
            step,
            (int)Math.Round(1.5 / step) + 1,
            (int)Math.Round((eastEdge - 59.5) / step) + 1
        );
        float[] values = [.. Enumerable.Range(0, grid.Pixels).Select(pixel => (float)value(grid.Centre(pixel)))];
        GridWriter.Write(
            _scratch[file],
            "A chart",
            new(grid, Quantity.Chlorophyll, []),
            Layer.Map(name, units, name, values)
        );
        return _scratch[file];
    }
}
