using System.Text.Json;

namespace ChlEdge.Ground.Tests.Cli;

public sealed class InspectCommandTests
{
    /// <summary>Prints the count and median of each real file, as netCDF4, GDAL and plain Python read it.</summary>
    private const string Reference = """
        import csv, glob, json, os, sys, netCDF4, numpy as np
        from osgeo import gdal
        os.chdir(sys.argv[1])
        def variable(path, name): return netCDF4.Dataset(path)[name][:]
        def column(path, name, separator, header, first, gap):
            lines = open(path).read().splitlines()
            top = next(i for i, line in enumerate(lines) if header in line)
            at = [word.strip() for word in lines[top].split('=')[-1].replace(',', ' ').split()].index(name)
            cells = [line.split(separator)[at] for line in lines[top + first:] if line.strip() and line[0] != '/']
            return [float(cell) for cell in cells if cell.strip() not in ('', 'NA') and float(cell) != gap]
        readers = {
            'formats/erddap_modis*': lambda p: variable(p, 'chlorophyll'),
            'formats/globcolour*': lambda p: variable(p, 'CHL1_mean'),
            'formats/nasa_l2*': lambda p: variable(p, 'geophysical_data/chlor_a'),
            'formats/nasa_l3m*': lambda p: variable(p, 'chlor_a'),
            'formats/neo*FLOAT*': lambda p: np.ma.masked_equal(gdal.Open(p).ReadAsArray(), 99999),
            'formats/erddap_seawifs*': lambda p: column(p, 'chlorophyll', ',', 'latitude', 2, None),
            'formats/copernicus*': lambda p: column(p, 'chl', ',', 'time,chl', 1, None),
            'formats/seabass*': lambda p: column(p, 'chl', None, '/fields', 1, -99.99),
            'oahu/*.nc': lambda p: variable(p, 'chlor_a'),
            'oman/*20150701*': lambda p: variable(p, 'chlor_a'),
            'insitu/aeronet*': lambda p: variable(p, 'CHL-A'),
            'insitu/bats*': lambda p: column(p, 'Chl', None, 'yyyymmd,', 1, -999),
            'insitu/bgc*': lambda p: variable(p, 'CHLA_ADJUSTED'),
            'insitu/*seaexplorer*': lambda p: variable(p, 'chlorophyll'),
            'insitu/*seaglider*': lambda p: (variable(p, 'eng_wlbb2flvmt_Chlsig') - 53) * 0.0121,
            'insitu/*spray*': lambda p: variable(p, 'chla'),
            'insitu/hot*': lambda p: column(p, 'chl', '\t', 'BioSample', 1, None),
            'insitu/slocum_bios*': lambda p: column(p, 'sci_flbbcd_chlor_units', None, 'm_present_time', 3, None),
            'insitu/slocum_usf*': lambda p: column(p, 'sci_bbfl2s_chlor_scaled', None, 'm_present_time', 3, None),
        }
        found = {path: np.ma.masked_invalid(read(path)).compressed() for pattern, read in readers.items() for path in glob.glob(pattern)}
        print(json.dumps({path: [values.size, float(np.median(values))] for path, values in found.items()}))
        """;

    [SharedDataFact]
    public async Task Every_real_file_gives_the_count_and_median_that_other_readers_give()
    {
        JsonProperty[] expected =
        [
            .. JsonElement.Parse(Tool.Python(Reference, Repository.Data("."))).EnumerateObject(),
        ];

        Assert.Equal(19, expected.Length);
        foreach (JsonProperty file in expected)
        {
            JsonElement found = (await Commands.RunAsync("inspect", Repository.Data(file.Name), "--json")).Json;
            Assert.Equal((file.Name, file.Value[0].GetInt32()), (file.Name, found.GetProperty("values").GetInt32()));
            Assert.Equal(file.Value[1].GetDouble(), found.GetProperty("median").GetDouble(), 1e-6);
        }
    }

    [SharedDataTheory]
    [InlineData("formats/neo_MY1DMM_CHLORA_2015-01.TIFF", "not a concentration grid. Get the floating-point GeoTIFF")]
    [InlineData("formats/nasa_l3b_hdf4_S2008001.L3b_DAY_CHL.main", "not a concentration grid. Get the Level-3 mapped")]
    [InlineData("formats/nmea_navibe_gm720.txt", "NMEA log")]
    [InlineData("formats/eco_triplet_ooi_cspp.txt", "in counts")]
    public async Task What_holds_no_concentrations_is_named(string name, string cause) =>
        (await Commands.RunAsync("inspect", Repository.Data(name))).Refused(cause);

    [SharedDataTheory]
    [InlineData("insitu/hot_aloha_bottles_2010-2011.tsv", "--lat 22.75 --lon -158", "box       -158,22.75,-158,22.75")]
    [InlineData("insitu/bats_pigments.txt", "--box -64.2,31.8,-64.1,31.9", "time      1988-10-21 04:55")]
    [InlineData("insitu/slocum*", "", "usf_bass_2016_253_0_6_sbd.dat\nformat    Slocum dba")]
    [InlineData("insitu/bats_pigments.txt", "--column p14", "variable  p14 (mg m-3)")]
    [InlineData(
        "insitu/aeronet_oc_venise_2016.nc",
        "--column Lwn[443]",
        "time      2016-01-01 08:46 to 2016-12-31 13:26 UTC"
    )]
    [InlineData("formats/erddap_seawifs_monthly_salish_sea.csv", "", "images    157, monthly, 3 missing")]
    [InlineData(
        "formats/nasa_l3m_S2008001.L3m_DAY_CHL_chlor_a_9km.nc",
        "--box 0,0,1,1",
        "time      2008-01-01 00:00 to 2008-01-02 00:00 UTC"
    )]
    public async Task It_says_where_and_when(string name, string options, string line)
    {
        Ran ran = await Commands.RunAsync([
            "inspect",
            Repository.Data(name),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.Contains(line, ran.Succeeded().Output, StringComparison.Ordinal);
    }
}
