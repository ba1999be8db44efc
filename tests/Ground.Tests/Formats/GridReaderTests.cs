using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Formats;

[Collection(nameof(Samples))]
public sealed class GridReaderTests(Samples samples)
{
    private const string Across180 = "177,-12,-177,-8";

    private static readonly DateTimeOffset Fifth = new(2024, 3, 5, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("cdf1.nc", 2)]
    [InlineData("cdf2_packed.nc", 2)]
    [InlineData("cdf5.nc", 2)]
    [InlineData("chunked.nc", 2)]
    [InlineData("big_endian.nc", 2)]
    [InlineData("transposed.nc", 2)]
    [InlineData("westward.nc", 2)]
    [InlineData("cyclic.nc", 2)]
    [InlineData("jump.nc", 2)]
    [InlineData("altitude.nc", 2)]
    [InlineData("depths.nc", 2)]
    [InlineData("range.nc", 2)]
    [InlineData("missing.nc", 2)]
    [InlineData("range_in_units.nc", 2)]
    [InlineData("unsigned.nc", 2)]
    [InlineData("kilograms.nc", 2)]
    [InlineData("logarithm.nc", 2)]
    [InlineData("julian_epoch.nc", 2)]
    [InlineData("zone.nc", 2)]
    [InlineData("noleap.nc", 2)]
    [InlineData("360_day.nc", 2)]
    [InlineData("zipped.nc.gz", 2)]
    [InlineData("old_nasa.h5", 1)]
    [InlineData("old_nasa.hdf", 1)]
    [InlineData("strips_2024-03-05.tif", 1)]
    [InlineData("tiles_20240305.tif", 1)]
    [InlineData("A2024065.tif", 1)]
    [InlineData("zstd_20240305.tif", 1)]
    [InlineData("by_pixel.tif", 2)]
    [InlineData("by_band.tif", 2)]
    [InlineData("chl_20240305.asc", 1)]
    [InlineData("erddap.csv", 2)]
    public void Every_layout_gives_the_same_field_in_a_box_across_180(string name, int images)
    {
        Archive archive = samples.Grid(name, Across180);

        Assert.Equal(new GeoGrid(new(-11.5, 177.5), 1, 1, 4, 6), archive.Grid);
        Assert.Equal([177.5, 178.5, 179.5, 180.5, 181.5, 182.5], archive.Axes.Lon);
        Assert.True(archive.Quantity.IsChlorophyll);
        Assert.Equal(
            Enumerable.Range(0, images).Select(day => Fifth.AddDays(day)),
            archive.Images.Select(image => image.Start)
        );
        AssertField(archive);
    }

    [Theory]
    [InlineData("cdf1.nc", "-3,-13,3,-7", 6)]
    [InlineData("cyclic.nc", "357,-13,3,-7", 6)]
    [InlineData("cyclic.nc", null, 360)]
    [InlineData("chunked.nc", "0,-90,360,90", 360)]
    [InlineData("jump.nc", "-180,-90,180,90", 20)]
    [InlineData("cdf5.nc", "200.5,-13,203.5,-7", 4)]
    public void A_box_may_count_longitude_either_way(string name, string? box, int columns)
    {
        Archive archive = samples.Grid(name, box);

        Assert.Equal(columns, archive.Grid.Columns);
        AssertField(archive);
    }

    [Fact]
    public void Swapped_west_and_east_are_refused_on_a_regional_grid_and_noted_on_a_global_one()
    {
        RecordedLog notes = new();

        Assert.Contains(
            "swapped?",
            Assert.Throws<InputException>(() => samples.Grid("jump.nc", "178,-12,174,-8")).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(356, samples.Grid("cdf1.nc", "178,-12,174,-8", notes: notes).Grid.Columns);
        Assert.Contains(notes, note =>
            note.Contains("356 degrees. Are west and east swapped?", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Other_variables_keep_their_sign_and_units()
    {
        Archive sst = samples.Grid("others.nc", Across180, "SST");

        Assert.Equal(new("sst", "degree_C", IsChlorophyll: false), sst.Quantity);
        Assert.Equal(-Expected(0, sst.Grid.Centre(0)), sst.Images[0].Values[0], 1e-5);
        Assert.Equal(
            Expected(1, sst.Grid.Centre(0)),
            samples.Grid("others.nc", Across180, "Rrs[440]").Images[0].Values[0],
            1e-5
        );
    }

    [Fact]
    public void Chunks_that_were_never_written_are_gaps() =>
        Assert.Equal(30, samples.Grid("others.nc", variable: "sparse").Images[0].Values.Count(float.IsFinite));

    [Fact]
    public void An_uneven_axis_is_sampled_evenly()
    {
        Archive archive = samples.Grid("uneven.nc", Across180.Replace("-8", "0", StringComparison.Ordinal));

        Assert.Equal([-11.5, -10.5, -9.5, -8.5, -7.5, -6.5, -5.5], archive.Axes.Lat);
        Assert.Equal(Expected(0, new(-7.7, 177.5)), archive.Images[0].Values[4 * 6], 1e-5);
    }

    [Fact]
    public void Composites_lose_their_spill_and_a_repeat_and_a_gap_are_reported()
    {
        RecordedLog notes = new();
        Archive archive = samples.Grid("months", Across180, notes: notes);

        Assert.Equal(
            ["01-01 02-01", "02-01 03-01", "04-01 05-01"],
            archive.Images.Select(image => $"{image.Start:MM-dd} {image.End:MM-dd}")
        );
        Assert.Equal(Expected(0, archive.Grid.Centre(0)), archive.Images[0].Values[0], 1e-5);
        Assert.Collection(
            notes,
            note => Assert.Contains("a.NRT.nc repeats", note, StringComparison.Ordinal),
            note => Assert.Contains("monthly series lacks 1", note, StringComparison.Ordinal)
        );
        Assert.Equal(2, samples.Grid("mon*/**/?.nc").Before(new(2024, 3, 1, 0, 0, 0, TimeSpan.Zero)).Images.Count);
    }

    [Theory]
    [InlineData("months.nc", "2024-03-01", "2024-04-01")]
    [InlineData("eight_day.nc", "2024-01-01", "2024-01-09")]
    public void A_series_labelled_by_first_days_gets_its_periods(string name, string label, string end)
    {
        Image first = samples.Grid(name).Images[0];

        Assert.Equal((label, end), ($"{first.Label:yyyy-MM-dd}", $"{first.End:yyyy-MM-dd}"));
    }

    [Theory]
    [InlineData("AQUA_MODIS.20150101_20150131.L3m.MO.CHL.tif", "2015-01-01 00:00", 31)]
    [InlineData("A20150092015016.L3m_8D_CHL.tif", "2015-01-09 00:00", 8)]
    [InlineData("A2007143183000.L2.tif", "2007-05-23 18:30", 0)]
    [InlineData("x.20250614T211500.tif", "2025-06-14 21:15", 0)]
    [InlineData("20120101120000-OSTIA.tif", "2012-01-01 12:00", 0)]
    [InlineData("MY1DMW_CHLORA_2015-12-27.FLOAT.TIFF", "2015-12-27 00:00", 5)]
    [InlineData("MY1DMM_CHLORA_2016-02-01_rgb_3600x1800.FLOAT.TIFF", "2016-02-01 00:00", 29)]
    [InlineData("chl_4km_201504.asc", "2015-04-01 00:00", 30)]
    public void A_name_gives_a_period(string name, string start, double days)
    {
        Image period = Periods.InName(name)!;

        Assert.Equal((start, days), ($"{period.Start:yyyy-MM-dd HH:mm}", (period.End - period.Start).TotalDays));
    }

    [Theory]
    [InlineData(null, 13 / 3f, float.NaN)]
    [InlineData("none", 3.5f, 5.5f)]
    [InlineData("cldice", 3.5f, float.NaN)]
    public void A_swath_is_binned_without_its_flagged_pixels(string? flags, float southWest, float southEast)
    {
        var source = new ArchiveSource([samples["swaths/a.nc"]])
        {
            BinDegrees = 0.02,
            Flags =
                flags is null ? null
                : flags == "none" ? []
                : [flags],
        };
        Archive archive = ArchiveReader.Read(source, NullLogger.Instance);

        GeoPoint[] centres = [new(10.01, 179.99), new(10.01, -179.99), new(10.03, 179.99), new(10.03, -179.99)];
        Assert.Equal(
            [southWest, southEast, 11.5f, 13.5f],
            centres.Select(centre => archive.Images[0].Values[archive.Grid.PixelAt(centre)])
        );
    }

    [Fact]
    public void Swaths_of_different_areas_share_one_grid()
    {
        Archive archive = ArchiveReader.Read(new([samples["swaths"]]) { BinDegrees = 0.02 }, NullLogger.Instance);

        Assert.Equal((2, 5), (archive.Grid.Rows, archive.Grid.Columns));
        Assert.Equal([11.5f, 13.5f, float.NaN, float.NaN, float.NaN], archive.Images[0].Values[5..]);
        Assert.Equal([float.NaN, float.NaN, float.NaN, 11.5f, 13.5f], archive.Images[1].Values[5..]);
    }

    [Theory]
    [InlineData("utm.tif", null, "gdalwarp")]
    [InlineData("projected.nc", null, "gdalwarp")]
    [InlineData("levels.tif", null, "not a concentration grid")]
    [InlineData("szip.nc", null, "nccopy")]
    [InlineData("binned.nc", null, "Level-3 mapped")]
    [InlineData("others.nc", null, "--var: ")]
    [InlineData("others.nc", "Rrs", "--var 'Rrs[412]'")]
    [InlineData("cdf1.nc", "salinity", "It has chlor_a")]
    [InlineData("ragged.nc", null, "no image")]
    [InlineData("sheet.csv", null, "not an image")]
    [InlineData("j*.nc*x", null, "no file matches")]
    [InlineData("cdf?.nc", null, "another grid")]
    public void What_cannot_be_read_is_refused_with_what_to_do(string name, string? variable, string advice) =>
        Assert.Contains(
            advice,
            Assert.Throws<InputException>(() => samples.Grid(name, variable: variable)).Message,
            StringComparison.Ordinal
        );

    [SharedDataTheory]
    [InlineData("formats/nasa_l3m_S2008001.L3m_DAY_CHL_chlor_a_9km.nc")]
    [InlineData("formats/neo_MY1DMW_CHLORA_2015-01-01.FLOAT.TIFF")]
    public void A_box_from_a_global_file_costs_a_small_part_of_its_26_MB_or_more(string name)
    {
        string path = Repository.Data(name);
        long before = GC.GetAllocatedBytesForCurrentThread();
        GridFile file = SourceFile.Read(path, source =>
            GridFile.Read(source, new(path, new([], Box.Parse("178,-20,-178,-16")), default))
        );

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8_000_000);
        Assert.InRange(file.Archive.Grid.Columns, 40, 48);
    }

    private static double Expected(int day, GeoPoint place) =>
        place == new GeoPoint(-10.5, 179.5)
            ? double.NaN
            : 1 + day + ((place.Lat + 13) / 10) + ((place.Lon + 360) % 360 / 100);

    private static void AssertField(Archive archive)
    {
        foreach ((int day, Image image) in archive.Images.Index())
        {
            Assert.All(image.Values.Index(), pixel =>
                Assert.Equal(Expected(day, archive.Grid.Centre(pixel.Index)), pixel.Item, 1e-3)
            );
        }
    }
}
