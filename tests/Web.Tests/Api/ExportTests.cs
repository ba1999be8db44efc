using System.Globalization;
using System.Text.Json;
using ChlEdge.Numerics.Estimation;

namespace ChlEdge.Web.Tests.Api;

public sealed class ExportTests : IAsyncLifetime
{
    private Site _site = null!;

    public async Task InitializeAsync()
    {
        _site = await Site.StartAsync();
        Array.ForEach(["a", "b-long-name"], name => _site.Launch(name));
        _site.Sample("a", new(20.12, 60.12), 0.5);
        _site.Sample("a", new(20.2, 60.2), 40, Verdict.Spike);
        _site.Sample("a", new(double.NaN, double.NaN), 0.25, Verdict.OffGrid);
        _site.Sample("b-long-name", new(20.68, 60.68), 2);
    }

    public async Task DisposeAsync() => await _site.DisposeAsync();

    [Fact]
    public async Task The_command_and_the_page_write_the_same_table()
    {
        string path = await ExportAsync("readings", "csv", "--device", "a", "--from", "2025-03-01T02:00");

        string[][] rows =
        [
            .. File.ReadLines(path).Select(line => line.Replace("\"", "", StringComparison.Ordinal).Split(',')),
        ];
        Assert.Equal(["device", "time", "lat", "lon", "chl", "qartod", "verdict", "reason"], rows[0]);
        Assert.Equal(
            ["a", "2025-03-01T02:00:00Z", "20.2", "60.2", "spike", "not used: a spike"],
            [.. rows[1][..4], .. rows[1][6..]]
        );
        Assert.Equal(40, double.Parse(rows[1][4], CultureInfo.InvariantCulture), 0.02);
        Assert.Equal(["a", "2025-03-01T03:00:00Z", "", ""], rows[2][..4]);
        Assert.Equal(
            File.ReadAllText(path),
            (await _site.AskAsync("GET", "api/export/readings.csv?device=a&from=2025-03-01T02:00:00Z")).Text
        );
    }

    [Fact]
    public async Task A_fleets_trajectories_are_a_ragged_array_to_netCDF4()
    {
        string printed = Tool.Python(
            """
            import sys, netCDF4
            file = netCDF4.Dataset(sys.argv[1])
            [names], [sizes] = file.get_variables_by_attributes(cf_role='trajectory_id'), file.get_variables_by_attributes(sample_dimension='obs')
            print(file.featureType, *netCDF4.chartostring(names[:]), *sizes[:], *file['lat'][:], *file['chl'][:].round(1), netCDF4.num2date(file['time'][-1], file['time'].units))
            """,
            await ExportAsync("readings", "nc")
        );

        Assert.Equal("trajectory a b-long-name 2 1 20.12 20.2 20.68 0.5 40.0 2.0 2025-03-01 04:00:00", printed.Trim());
    }

    [Fact]
    public async Task GDAL_reads_the_tracks_and_the_readings_and_a_track_is_cut_at_180()
    {
        _site.Launch("c");
        _site.Sample("c", new(10, 179), 1);
        _site.Sample("c", new(12, -179), 1);

        string tracks = Tool.Run("ogrinfo", "-al", await ExportAsync("tracks", "geojson")).Succeeded().Output;
        string readings = Tool.Run("ogrinfo", "-al", "-so", await ExportAsync("readings", "geojson"))
            .Succeeded()
            .Output;

        Assert.Contains("MULTILINESTRING ((60.12 20.12,60.2 20.2))", tracks, StringComparison.Ordinal);
        Assert.Contains("POINT (60.68 20.68)", tracks, StringComparison.Ordinal);
        Assert.Contains("((179 10,180 11),(-180 11,-179 12))", tracks, StringComparison.Ordinal);
        Assert.Contains("Feature Count: 6", readings, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tif", "{0}")]
    [InlineData("nc", "NETCDF:{0}:chl")]
    public async Task GDAL_finds_the_pages_value_at_the_same_place_in_the_map(string format, string dataset)
    {
        JsonElement map = await _site.GetAsync("api/map");
        string path = _site.Scratch.Write(
            $"map.{format}",
            (await _site.AskAsync("GET", $"api/export/map.{format}")).Bytes
        );

        string value = Tool.Run(
                "gdallocationinfo",
                "-valonly",
                "-b",
                "1",
                "-geoloc",
                string.Format(null, dataset, path),
                "60.2",
                "20.12"
            )
            .Succeeded()
            .Output;

        Assert.Equal(
            map.Number("layers.0.values.65"),
            Math.Log10(double.Parse(value, CultureInfo.InvariantCulture)),
            0.001
        );
        Assert.True(map.Number("layers.0.values.65") < -0.02);
    }

    [Fact]
    public async Task Bad_requests_name_their_cause_and_leave_no_file()
    {
        string path = _site.Scratch["x.csv"];

        (await Commands.RunAsync("export", "readings", "--data", _site.Data, "--out", path, "--device", "z")).Refused(
            "no device is called 'z'"
        );
        (
            await Commands.RunAsync(
                "export",
                "tracks",
                "--data",
                _site.Data,
                "--out",
                path,
                "--from",
                "2025-04-01",
                "--until",
                "2025-03-01"
            )
        ).Refused("backwards");
        (await Commands.RunAsync("export", "tracks", "--data", _site.Data, "--out", _site.Scratch["x.xls"])).Refused(
            ".geojson"
        );
        (await _site.AskAsync("GET", "api/export/map.exe")).Refused(404, "nc, tif");

        Assert.Empty(Directory.GetFiles(_site.Scratch.Folder));
    }

    private async Task<string> ExportAsync(string what, string format, params string[] options)
    {
        string path = _site.Scratch[$"{what}.{format}"];
        (await Commands.RunAsync(["export", what, "--data", _site.Data, "--out", path, .. options])).Succeeded();
        return path;
    }
}
