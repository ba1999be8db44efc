using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Formats;

public sealed class GridWriterTests : IDisposable
{
    private static readonly DateTimeOffset March = new(2024, 3, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Two rows and three columns across 180, stored north first.</summary>
    private static readonly Archive Sample = new(
        new(new(-10, 179.5), 1, 0.5, 2, 3),
        Quantity.Chlorophyll,
        [
            new(March, March.AddDays(8), [1, 2, 3, 4, 5, float.NaN]),
            new(March.AddDays(8), March.AddDays(16), [7, 8, 9, 10, 11, 12]),
        ]
    )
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
            Write("a.nc")
        );

        Assert.Equal(
            """
            ('time', 'lat', 'lon') [-9.0, -10.0] [179.5, 180.0, 180.5] 2024-03-05 00:00:00 2024-03-13 00:00:00
            [[4.0, 5.0, None], [1.0, 2.0, 3.0]] 9.0 int32 [[2, 2, None], [0, 1, 1]]
            """,
            seen.Trim()
        );
    }

    [Theory]
    [InlineData("a.nc", "NETCDF:{0}:chl", 2)]
    [InlineData("a.tif", "{0}", 3)]
    public void GDAL_places_the_pixels_and_masks_the_gaps(string name, string source, int bands)
    {
        string seen = Tool.Python(
            """
            import sys, numpy as np
            from osgeo import gdal
            image = gdal.Open(sys.argv[1])
            band = image.GetRasterBand(1)
            print(image.RasterCount, image.GetSpatialRef().IsGeographic(), np.mod(image.GetGeoTransform(), 360).tolist(), band.GetUnitType())
            print(np.ma.array(band.ReadAsArray(), mask=band.GetMaskBand().ReadAsArray() == 0).tolist(), image.GetRasterBand(2).ReadAsArray()[0, 0])
            """,
            string.Format(null, source, Write(name))
        );

        Assert.Equal(
            $"{bands} 1 [179.25, 0.5, 0.0, 351.5, 0.0, 359.0] mg m-3\n[[4.0, 5.0, None], [1.0, 2.0, 3.0]] 10.0",
            seen.Trim()
        );
    }

    [Fact]
    public void Ncdump_reads_the_dates() =>
        Assert.Contains(
            "time = \"2024-03-05\", \"2024-03-13\"",
            Tool.Run("ncdump", "-t", Write("a.nc")).Succeeded().Output,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("a.nc")]
    [InlineData("a.tif")]
    [InlineData("a.csv")]
    public void What_is_written_reads_back(string name)
    {
        Archive read = ArchiveReader.Read(new([Write(name)]), new RecordedLog(Assert.Fail));

        Assert.Equal((Sample.Grid, Sample.Quantity), (read.Grid, read.Quantity));
        Assert.Equal(Sample.Images.Select(image => image.Time), read.Images.Select(image => image.Label));
        Assert.Equal(Sample.Images.Select(image => image.Values), read.Images.Select(image => image.Values));
    }

    [Fact]
    public void A_picture_has_a_panel_for_each_time_and_layer()
    {
        using var picture = SkiaSharp.SKBitmap.Decode(Write("a.png"));

        Assert.Equal(2 * 560, picture.Width);
        Assert.True(picture.Height > 2 * 260 && picture.Pixels.Distinct().Count() > 100);
    }

    [Fact]
    public void Each_region_in_a_picture_is_one_of_Okabe_and_Itos_colours_and_no_blend()
    {
        GridWriter.Write(
            _scratch["a.png"],
            "Sample",
            Sample,
            Layer.Map("region", "1", "region", [1, 1, 2, 2, 3, 3]) with
            {
                IsInteger = true,
            }
        );
        using var picture = SkiaSharp.SKBitmap.Decode(_scratch["a.png"]);

        IEnumerable<string> broad = picture
            .Pixels.CountBy(colour => $"{colour}")
            .Where(colour => colour.Value > 10_000)
            .Select(colour => colour.Key);
        Assert.Equal(["#ff0072b2", "#ff009e73", "#ffd55e00", "#ffffffff"], broad.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Python_reads_a_trajectory()
    {
        byte[] file = TrajectoryWriter.Encode(
            "Sample",
            "sprat",
            [(March, new(1, 2)), (March.AddHours(1), new(3, 4))],
            TrajectoryVariable.Chlorophyll([0.5, double.NaN]),
            TrajectoryVariable.Quality("chl", [1, 9])
        );
        string seen = Tool.Python(
            """
            import sys, netCDF4
            d = netCDF4.Dataset(sys.argv[1])
            print(d.featureType, netCDF4.chartostring(d['trajectory'][:]), netCDF4.num2date(d['time'][1], d['time'].units), d['lon'][:], d['chl'][:], d['chl_qc'][:], d['chl_qc'].flag_values)
            """,
            _scratch.Write("track.nc", file)
        );

        Assert.Equal("trajectory sprat 2024-03-01 01:00:00 [2. 4.] [0.5 --] [1 9] [1 2 3 4 9]", seen.Trim());
    }

    [Fact]
    public void An_unknown_extension_is_refused() =>
        Assert.Contains(
            ".nc, .tif, .csv or .png",
            Assert.Throws<InputException>(() => GridWriter.Check("a.xlsx")).Message,
            StringComparison.Ordinal
        );

    private string Write(string name)
    {
        GridWriter.Write(
            _scratch[name],
            "Sample",
            Sample,
            Layer.Of(Sample.Quantity, [.. Sample.Images.Select(image => image.Values)]),
            Layer.Map("region", "region", [0, 1, 1, 2, 2, -1])
        );
        return _scratch[name];
    }
}
