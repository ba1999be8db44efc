using ChlEdge.Ground.Formats;
using ChlEdge.Link.Files;

namespace ChlEdge.Ground.Tests.Formats;

public sealed class GridWriterTests : IDisposable
{
    private static readonly DateTimeOffset March = new(2024, 3, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Two rows and three columns across 180, stored north first.</summary>
    private static readonly Archive Sample = new(
        new(new(-10, 179.5), 1, 0.5, 2, 3),
        Quantity.Chlorophyll,
        [new(March, March.AddDays(8), [1, 2, 3, 4, 5, float.NaN]), new(March.AddDays(8), March.AddDays(16), [7, 8, 9, 10, 11, 12])])
    {
        Axes = new([-10, -9], [179.5, 180, 180.5], NorthFirst: true),
    };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Python_reads_the_axes_gaps_and_integers_of_a_NetCDF_file()
    {
        string seen = Tool.Python(
            """
            import sys, netCDF4
            d = netCDF4.Dataset(sys.argv[1])
            print(d['chl'].dimensions, d['lat'][:].tolist(), d['lon'][:].tolist(), *netCDF4.num2date(d['time'][:], d['time'].units))
            print(d['chl'][0].tolist(), d['chl'][1, 1, 2], d['region'].dtype, d['region'][:].tolist())
            """,
            Write("a.nc"));

        Assert.Equal(
            """
            ('time', 'lat', 'lon') [-9.0, -10.0] [179.5, 180.0, 180.5] 2024-03-05 00:00:00 2024-03-13 00:00:00
            [[4.0, 5.0, None], [1.0, 2.0, 3.0]] 9.0 int32 [[2, 2, None], [0, 1, 1]]
            """,
            seen.Trim());
    }

    [Fact]
    public void An_unknown_extension_is_refused() =>
        Assert.Contains(".nc, .tif, .csv or .png", Assert.Throws<InputException>(() => GridWriter.Check("a.xlsx")).Message, StringComparison.Ordinal);

    private string Write(string name)
    {
        GridWriter.Write(_scratch[name], "Sample", Sample, Layer.Of(Sample.Quantity, [.. Sample.Images.Select(image => image.Values)]), Layer.Map("region", "region", [0, 1, 1, 2, 2, -1]));
        return _scratch[name];
    }
}
