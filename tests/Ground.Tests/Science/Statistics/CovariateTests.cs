using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class CovariateTests : IDisposable
{
    private static readonly SyntheticSea Sea = new(8, 12, 120) { AnomalySd = 0.05, Persistence = 0 };

    private readonly Scratch _scratch = new();
    private readonly double[] _wind;
    private readonly string _archive;

    /// <summary>Each month's wind raises the next month's log10 chlorophyll by 0.3 a unit.</summary>
    public CovariateTests()
    {
        var random = new Random(1);
        _wind = [.. Enumerable.Range(0, Sea.Images).Select(_ => random.Gaussian())];
        Archive calm = Sea.Make().Archive;
        IEnumerable<Image> images = calm.Images.Select(
            (image, month) =>
                image with
                {
                    Values =
                    [
                        .. image.Values.Select(value =>
                            value * (float)double.Exp10(month == 0 ? 0 : 0.3 * _wind[month - 1])
                        ),
                    ],
                }
        );
        _archive = (calm with { Images = [.. images] }).Save(_scratch["chl.nc"]);
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("linear")]
    [InlineData("lasso")]
    [InlineData("additive")]
    public async Task An_index_that_drives_the_sea_is_named_first_and_foretells_its_blooms(string regression)
    {
        string table = Table("date;wind;moon", month =>
            $"{Sea.TimeOf(month):yyyy-MM-dd};{_wind[month]:0.000};{Math.Sin(month * month):0.000}".Replace('.', ',')
        );

        JsonElement report = (
            await ForecastAsync(
                "--covariate",
                $"moon={table}",
                "--covariate",
                $"wind={table}",
                "--regression",
                regression
            )
        ).Json;

        AssertWindLeads(report);
        Assert.All(report.GetProperty("regions").EnumerateArray(), region =>
            Assert.True(region.GetProperty("validation_rmse").TryGetProperty(regression, out _))
        );
        JsonElement blooms = report.GetProperty("blooms"),
            seasonal = report.GetProperty("seasonal_blooms");
        Assert.InRange(blooms.GetProperty("brier").GetDouble(), 0, 0.6 * seasonal.GetProperty("brier").GetDouble());
        Assert.True(blooms.GetProperty("hits").GetInt32() > seasonal.GetProperty("hits").GetInt32());
    }

    [Fact]
    public async Task A_coarser_grid_of_daily_values_is_aligned_and_the_default_forecast_turns_to_it()
    {
        IEnumerable<DateTimeOffset> days = Enumerable
            .Range(0, 3650)
            .Select(day => SyntheticSea.Start.AddDays(day + 0.5));
        Image[] images =
        [
            .. days.Select(day => new Image(
                day,
                day,
                [.. Enumerable.Repeat((float)(8 + _wind[((day.Year - 2010) * 12) + day.Month - 1]), 4)]
            )),
        ];
        string grids = new Archive(new(new(19.5, 59.5), 1, 1, 2, 2), new("wind", "m s-1", false), images).Save(
            _scratch["wind.nc"]
        );

        AssertWindLeads((await ForecastAsync("--covariate", $"wind={grids}", "--model", "combined")).Json);
    }

    [Fact]
    public void Each_region_gets_the_mean_of_its_own_pixels_over_the_step_before_the_image()
    {
        SeaSeries series = Fields.Series(Fields.Water(1, 10), 14, 8, (image, _) => image % 3);
        Image[] daily =
        [
            .. Enumerable
                .Range(-20, 200)
                .Select(day => (Day: day, Start: DateTimeOffset.UnixEpoch.AddDays(15_000 + day)))
                .Select(one => new Image(one.Start, one.Start.AddDays(1), [one.Day, 1000 + one.Day])),
        ];
        var covariate = Covariate.Of(
            "sst",
            new Archive(new GeoGrid(new(0, 60.08), 1, 0.2, 1, 2), new("sst", "K", false), daily)
        );

        Dense<double> aligned = covariate.Aligned(
            AnomalyHistory.Of(series, 14, 14, Job.Quiet()).History,
            new RegionMap(series.Sea, [0, 0, 0, 0, 0, 0, 0, 0, 1, 1])
        );

        // Image 5 covers days 36 to 44, so days 28 to 35 count. Three of the first region's eight cells lie in the second pixel.
        Assert.Equal([31.5 + (3000.0 / 8), 1031.5], aligned[5].ToArray());
    }

    [Fact]
    public async Task Constant_and_collinear_covariates_and_bad_rows_are_named()
    {
        string table = Table("date,wind,knots,depth", month =>
            $"{Sea.TimeOf(month):yyyy-MM-dd},{(month == 4 ? "calm" : _wind[month])},{(month == 4 ? "" : 2 * _wind[month])},7.3"
        );

        Ran ran = await ForecastAsync(
            "--covariate",
            $"wind={table}",
            "--covariate",
            $"knots={table}",
            "--covariate",
            $"depth={table}"
        );

        Assert.Contains("depth is constant", ran.Error, StringComparison.Ordinal);
        Assert.Contains("wind and knots are collinear", ran.Error, StringComparison.Ordinal);
        Assert.Contains("line 6: wind 'calm' is not a number", ran.Error, StringComparison.Ordinal);
        Assert.InRange(
            ran.Json.GetProperty("scores").EnumerateArray().Max(score => score.GetProperty("gain").GetDouble()),
            40,
            100
        );
    }

    [Fact]
    public async Task A_covariate_from_another_time_or_place_or_of_another_name_is_refused()
    {
        string table = Table("date,wind", month => $"{Sea.TimeOf(month).AddYears(-30):yyyy-MM-dd},{_wind[month]}");
        string far = (
            Sea.Make().Archive with
            {
                Grid = new(new(21, 60), 0.04, 0.04, 8, 12),
                Quantity = new("sst", "K", false),
            }
        ).Save(_scratch["far.nc"]);

        (await ForecastAsync("--covariate", $"wind={table}")).Refused(
            "wind (1980-01-01 to 1989-12-01) overlaps 0 of the 84 training images"
        );
        (await ForecastAsync("--covariate", $"sst={far}")).Refused("sst does not overlap the sea");
        (await ForecastAsync("--covariate", $"rain={table}")).Refused("rain");
        (await ForecastAsync("--covariate", table)).Refused("NAME=PATH");
        (await ForecastAsync("--covariate", $"wind={table}", "--model", "kalman")).Refused("no use for --covariate");
        Assert.False(File.Exists(_scratch["out.nc"]));
    }

    private static void AssertWindLeads(JsonElement report)
    {
        JsonElement chosen = report
            .GetProperty("scores")
            .EnumerateArray()
            .Single(score => score.GetProperty("model").GetString() == report.GetProperty("model").GetString());
        Assert.InRange(chosen.GetProperty("gain").GetDouble(), 50, 100);
        Assert.All(
            report.GetProperty("regions").EnumerateArray().Select(region => region.GetProperty("variables")[0]),
            first =>
            {
                Assert.Equal("wind", first.GetProperty("name").GetString());
                Assert.Equal(0.3, first.GetProperty("effect").GetDouble(), 0.06);
            }
        );
    }

    private string Table(string header, Func<int, string> row) =>
        _scratch.Write("index.csv", string.Join('\n', Enumerable.Range(0, Sea.Images).Select(row).Prepend(header)));

    private Task<Ran> ForecastAsync(params string[] options) =>
        Commands.RunAsync([
            "forecast",
            _archive,
            "--test-from",
            "2017-01-01",
            "--out",
            _scratch["out.nc"],
            "--json",
            .. options,
            .. options.Contains("--model") ? [] : (string[])["--model", "regional"],
        ]);
}
