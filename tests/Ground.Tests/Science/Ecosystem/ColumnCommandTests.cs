using System.Globalization;
using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Regions;
using ChlEdge.Ground.Science.Column.Comparison;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

public sealed class ColumnCommandTests : IDisposable
{
    private static readonly string[] Quick =
    [
        "--members",
        "12",
        "--em-rounds",
        "2",
        "--step-hours",
        "24",
        "--test-from",
        "2018-01-01",
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Every_model_is_scored_and_a_mooring_corrects_the_column_at_depth()
    {
        // A mooring in region 1 finds far more than the usual chlorophyll at 120 m, all through the held-out year.
        string mooring = _scratch.Write(
            "mooring.csv",
            "time,chl\n"
                + string.Concat(
                    Enumerable.Range(0, 40).Select(week => $"{new DateTime(2018, 1, 1).AddDays(8 * week):s}Z,0.8\n")
                )
        );
        string forcing = _scratch.Write("forcing.csv", "month,mld\n2,60\n8,15\n");

        Ran ran = await Column(
            PlantedSea.Archive(),
            [
                .. Quick,
                "--count",
                "4",
                "--forcing",
                forcing,
                "--insitu",
                mooring,
                "--lat",
                "24.1",
                "--lon",
                "58.1",
                "--depth",
                "120",
                "--json",
            ]
        );

        var rmse = ran
            .Json.GetProperty("models")
            .EnumerateArray()
            .ToDictionary(
                model => model.GetProperty("model").GetString()!,
                model => model.GetProperty("rmse").GetDouble()
            );
        JsonElement profiles = ran.Json.GetProperty("profiles");
        Assert.InRange(rmse["climatology"], 0, 0.03);
        Assert.Superset(
            new HashSet<string>
            {
                "kalman",
                "regional",
                "local",
                "combined",
                "assimilating column",
                "column with statistics",
            },
            rmse.Keys.ToHashSet()
        );
        Assert.True(
            profiles.GetProperty("assimilating_rmse").GetDouble() < 0.6 * profiles.GetProperty("free_rmse").GetDouble(),
            ran.Output
        );

        // The table can be had again from the forecasts, and every number in the profiles is finite and positive.
        string[][] forecasts = [.. Rows("forecasts.csv").Where(row => row[2] == "free column")],
            layers = Rows("profiles.csv");
        Assert.Equal(4 * 12, forecasts.Length);
        Assert.Equal(
            rmse["free column"],
            Math.Sqrt(forecasts.Average(row => Math.Pow(Math.Log10(Number(row[3]) / Number(row[5])), 2))),
            1e-4
        );
        Assert.Equal(((4 * 48) + 40) * 20, layers.Length);
        Assert.All(layers.SelectMany(row => row[1..]), cell => Assert.InRange(Number(cell), 1e-9, 250));
        Assert.All((string[])["skill.png", "depth-time.png"], name =>
            Assert.Equal("PNG"u8, File.ReadAllBytes(_scratch[$"out/{name}"]).AsSpan(1, 3))
        );
    }

    [Fact]
    public void A_statistical_forecast_that_sees_an_anomaly_coming_passes_it_to_the_column()
    {
        var random = new Random(1);
        RegionObservation[] months =
        [
            .. Enumerable
                .Range(0, 72)
                .Select(month => 30.44 * month)
                .Select(day => new RegionObservation(
                    day,
                    PlantedSea.Cycle(0, day) + (0.15 * random.Gaussian()),
                    1,
                    PlantedSea.Cycle(0, day)
                )),
        ];
        double[] informed = [.. months[36..].Select(seen => seen.Mean + (0.03 * random.Gaussian()))];

        var trial = new RegionTrial(
            new(24),
            months[..36],
            months[36..],
            informed,
            [],
            new()
            {
                Members = 16,
                EmRounds = 4,
                StepHours = 24,
            },
            default
        );

        Assert.InRange(Error(trial.Assimilating), 0.12, 0.25);
        Assert.InRange(Error(trial.Combined), 0.02, 0.6 * Error(trial.Assimilating));

        double Error(RegionForecast[] forecasts) =>
            Skill.Rms(forecasts.Zip(months[36..], (guess, seen) => guess.Log10 - seen.Mean));
    }

    [Fact]
    public void A_statistical_forecast_that_knows_nothing_new_does_not_narrow_the_interval()
    {
        var random = new Random(2);
        RegionObservation[] months =
        [
            .. Enumerable
                .Range(0, 120)
                .Select(month => 30.44 * month)
                .Select(day => new RegionObservation(
                    day,
                    PlantedSea.Cycle(0, day) + (0.15 * random.Gaussian()),
                    1,
                    PlantedSea.Cycle(0, day)
                )),
        ];

        var trial = new RegionTrial(
            new(24),
            months[..60],
            months[60..],
            [.. months[60..].Select(seen => seen.Climatology)],
            [],
            new()
            {
                Members = 16,
                EmRounds = 4,
                StepHours = 24,
            },
            default
        );

        // Nothing can forecast the noise, whose standard deviation is 0.15.
        Assert.InRange(trial.Combined.Average(guess => guess.Sd!.Value), 0.13, 0.2);
    }

    [Fact]
    public void No_forecast_depends_on_its_own_image_or_a_later_one()
    {
        ModelForecasts[] usual = Study(-1),
            changed = Study(42);

        Assert.All(usual.Zip(changed), model =>
            Assert.Equal(model.First.Forecasts[0][..7], model.Second.Forecasts[0][..7])
        );
        Assert.NotEqual(usual[^2].Forecasts[0][7], changed[^2].Forecasts[0][7]);

        static ModelForecasts[] Study(int bloomMonth) =>
            ColumnStudy
                .Of(
                    PlantedSea.Archive(anomaly: (_, month) => month == bloomMonth ? 0.5 : 0),
                    new()
                    {
                        Count = 1,
                        TestFrom = new(2018, 1, 1, 0, 0, 0, TimeSpan.Zero),
                        Settings = new()
                        {
                            Members = 8,
                            EmRounds = 1,
                            StepHours = 24,
                        },
                    },
                    NullLogger.Instance
                )
                .Contenders;
    }

    [Fact]
    public void A_cloud_over_the_richer_part_of_a_region_does_not_lower_its_mean()
    {
        SeaSeries series = SeaSeries.From(PlantedSea.Archive(noise: 0.01, cloud: 0));
        var whole = new RegionMap(series.Sea, new int[series.Sea.Cells]);
        double truth = series.Values[47].ToArray().Average();
        foreach (int cell in whole.CellsOf(0).Where(cell => series.Values[47, cell] > truth))
        {
            series.Values[47, cell] = float.NaN;
        }

        Assert.InRange(truth - whole.Means(series.Values)[47, 0], 0.04, 1);
        Assert.Equal(truth, RegionalRecord.Of(series, 36, whole, default)[0][47].Mean, 0.015);
    }

    [Fact]
    public void Regions_come_back_from_their_grid()
    {
        Archive archive = PlantedSea.Archive(months: 12);
        var sea = SeaSeries.From(archive).Sea;
        var map = new RegionMap(
            sea,
            [.. Enumerable.Range(0, sea.Cells).Select(cell => PlantedSea.RegionOf(sea.PixelOf(cell)))]
        );
        RegionFiles.WriteGrid(_scratch["r.nc"], map, archive);

        Assert.Equal(map.Labels, RegionFiles.ReadGrid(_scratch["r.nc"], sea, new RecordedLog(Assert.Fail)).Labels);
    }

    [Theory]
    [InlineData("from 0.25 to 24", "--step-hours", "72")]
    [InlineData("needs 2 years", "--test-from", "2016-01-01")]
    [InlineData("no image is from 2030-01-01 on", "--test-from", "2030-01-01")]
    [InlineData("Leave out --count", "--count", "2", "--regions", "r.nc")]
    [InlineData("gone.csv: no such file", "--forcing", "gone.csv")]
    public async Task A_bad_request_is_refused_and_writes_nothing(string cause, params string[] options)
    {
        (await Column(PlantedSea.Archive(), options)).Refused(cause);

        Assert.False(Directory.Exists(_scratch["out"]));
    }

    [Fact]
    public async Task Profiles_that_cannot_be_used_are_refused_with_each_reason()
    {
        string casts = _scratch.Write(
            "casts.csv",
            "time,lat,lon,depth,chl\n2016-01-01,10,10,5,1\n1999-01-01,25,59,5,1\n2016-01-01,25,59,900,1\n2016-01-01T08:00Z,25,59,5,1\n"
        );

        (await Column(PlantedSea.Archive(), [.. Quick, "--insitu", casts])).Refused(
            "1 outside the regions; 1 from before 2015-01-16 or over a year after 2018-12-16; 1 deeper than 250 m; 1 in the top 20 m by day"
        );
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private string[][] Rows(string name) =>
        [.. File.ReadLines(_scratch[$"out/{name}"]).Skip(1).Select(line => line.Split(','))];

    private Task<Ran> Column(Archive archive, string[] options) =>
        Commands.RunAsync(["column", archive.Save(_scratch["in.nc"]), "--out", _scratch["out"], .. options]);
}
