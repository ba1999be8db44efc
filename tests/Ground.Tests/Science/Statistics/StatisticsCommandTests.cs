using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Grids;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class StatisticsCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Archive _archive = new SyntheticSea(10, 12, 48).Make().Archive;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("kriging")]
    [InlineData("dineof")]
    public async Task Fill_leaves_no_gap_in_the_sea_and_loses_no_value_on_the_shore(string method)
    {
        _archive.Images[3].Values[0] = 42;

        JsonElement report = (
            await Commands.RunAsync(
                "fill",
                _archive.Save(_scratch["in.nc"]),
                "--out",
                _scratch["out.nc"],
                "--method",
                method,
                "--json"
            )
        ).Json;

        // Six pixels of the corner are land.
        string check = Tool.Python(
            """
            import sys, netCDF4, numpy as np
            given, out = (netCDF4.Dataset(path) for path in sys.argv[1:])
            a, b, sd = given["chl"][:], out["chl"][:], out["sd_log10"][:]
            print(b.count(), sd.count(), np.ma.allclose(a, b, rtol=1e-5), b[3, 0, 0], sd[a.mask].mean() > sd[~a.mask].mean(), a.count())
            """,
            _scratch["in.nc"],
            _scratch["out.nc"]
        );
        Assert.Equal(
            $"{(48 * 114) + 1} {48 * 114} True 42.0 True {(48 * 114) + 1 - report.GetProperty("gaps").GetInt32()}\n",
            check
        );
    }

    [Theory]
    [InlineData("out.nc")]
    [InlineData("out.tif")]
    [InlineData("out.csv")]
    public void A_stop_while_the_result_is_written_keeps_the_earlier_file_and_leaves_no_other(string name)
    {
        string path = _scratch.Write(name, "earlier");
        Layer layer = Layer.Of(_archive.Quantity, [.. _archive.Images.Select(image => image.Values)]);

        Assert.Throws<OperationCanceledException>(() =>
            GridWriter.Write(path, "Stopped", _archive, [layer], new(canceled: true))
        );

        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(Path.GetDirectoryName(path)!))));
    }

    [Fact]
    public async Task One_image_is_reported_in_the_singular()
    {
        Ran ran = await Commands.RunAsync(
            "fill",
            (_archive with { Images = [_archive.Images[0]] }).Save(_scratch["in.nc"]),
            "--out",
            _scratch["out.nc"]
        );

        Assert.Contains(": 1 image of ", ran.Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Another_variable_is_filled_and_forecast_without_the_logarithm()
    {
        IEnumerable<Image> images = _archive.Images.Select(image =>
            image with
            {
                Values = [.. image.Values.Select(value => 10 * MathF.Log10(value))],
            }
        );
        string celsius = (_archive with { Quantity = new("sst", "degree_C", false), Images = [.. images] }).Save(
            _scratch["sst.nc"]
        );
        string[] inputs = [_archive.Save(_scratch["chl.nc"]), celsius];

        foreach (string command in (string[])["fill", "forecast"])
        {
            (await Commands.RunAsync(command, inputs[0], "--out", _scratch["a.nc"])).Succeeded();
            (await Commands.RunAsync(command, inputs[1], "--var", "sst", "--out", _scratch["b.nc"])).Succeeded();

            Assert.InRange(
                Last("a.nc", "chl").Zip(Last("b.nc", "sst"), (chl, sst) => MathF.Log10(chl) - (sst / 10)).Rms(),
                0,
                0.01
            );
            Assert.Equal(10, Last("b.nc", "sst_sd").Rms() / Last("a.nc", "sd_log10").Rms(), 0.3);
        }

        IEnumerable<float> Last(string file, string variable) =>
            Fields.Read(_scratch[file], variable).Images[^1].Values.Where(float.IsFinite);
    }

    [Fact]
    public async Task Forecast_writes_the_tested_images_and_then_the_steps_with_a_report_and_a_figure()
    {
        Ran ran = await Commands.RunAsync(
            "forecast",
            _archive.Save(_scratch["in.nc"]),
            "--test-from",
            "2013-07-01",
            "--steps",
            "2",
            "--out",
            _scratch["out.nc"],
            "--figure",
            _scratch["out.png"]
        );

        Assert.Contains(
            "One step ahead, on 6 images, 2013-07-16 to 2013-12-16",
            ran.Succeeded().Output,
            StringComparison.Ordinal
        );
        Assert.Equal(
            [7, 8, 9, 10, 11, 12, 1, 2],
            Fields.Read(_scratch["out.nc"]).Images.Select(image => image.Time.Month)
        );
        Assert.Equal("PNG"u8, File.ReadAllBytes(_scratch["out.png"]).AsSpan(1, 3));
    }

    [Fact]
    public async Task Covariance_ranks_all_twelve_models_and_finds_the_seas_persistence()
    {
        string path = new SyntheticSea(14, 14, 240).Make().Archive.Save(_scratch["in.nc"]);

        JsonElement report = (
            await Commands.RunAsync("covariance", path, "--lags", "3", "--figure", _scratch["out.png"], "--json")
        ).Json;

        double[] criteria =
        [
            .. report
                .GetProperty("models")
                .EnumerateArray()
                .Select(model => model.GetProperty("criterion").GetDouble()),
        ];
        JsonElement next = report
            .GetProperty("empirical")
            .EnumerateArray()
            .First(point => point.GetProperty("lag").GetInt32() == 1);
        Assert.Equal(12, criteria.Length);
        Assert.Equal(criteria.Order(), criteria);
        Assert.Equal(0.04, report.GetProperty("variance").GetDouble(), 0.008);
        Assert.Equal(0.7, next.GetProperty("correlation").GetDouble(), 0.06);
        Assert.Equal("PNG"u8, File.ReadAllBytes(_scratch["out.png"]).AsSpan(1, 3));
    }

    [Theory]
    [InlineData("forecast --test-from 2010-06-01", "too few images: 5 of the 48")]
    [InlineData("forecast --test-from 2001-01-01", "too few images: 0 of the 48")]
    [InlineData("forecast --test-from 2020-01-01", "no image from 2020-01-01 on")]
    [InlineData("forecast --steps 401", "from 1 to 400")]
    [InlineData("forecast --model oracle", "not one of combined, seasonal")]
    [InlineData("fill --modes 5", "--method dineof")]
    [InlineData("fill --method 1", "not one of kriging, dineof")]
    [InlineData("covariance --lags 30", "needs 60")]
    [InlineData("covariance --box 60.19,20.19,60.25,20.25", "larger --box")]
    public async Task Bad_options_are_refused_and_leave_no_file(string words, string cause)
    {
        string output = _scratch[words.StartsWith("covariance", StringComparison.Ordinal) ? "out.png" : "out.nc"];

        (await Commands.RunAsync([.. words.Split(' '), _archive.Save(_scratch["in.nc"]), "--out", output])).Refused(
            cause
        );

        Assert.False(File.Exists(output));
    }

    [SharedDataFact]
    public async Task Around_Oahu_the_default_forecast_beats_both_baselines_with_honest_intervals()
    {
        JsonElement report = (
            await Commands.RunAsync(
                "forecast",
                Repository.Data("oahu"),
                "--test-from",
                "2020-01-01",
                "--out",
                _scratch["out.nc"],
                "--json"
            )
        ).Json;

        var gains = report
            .GetProperty("scores")
            .EnumerateArray()
            .ToDictionary(
                score => score.GetProperty("model").GetString()!,
                score => score.GetProperty("gain").GetDouble()
            );
        Assert.InRange(gains["combined"], Math.Max(11, gains["persistence"]), 100);
        Assert.InRange(report.GetProperty("coverage").GetDouble(), 0.92, 0.98);
    }
}
