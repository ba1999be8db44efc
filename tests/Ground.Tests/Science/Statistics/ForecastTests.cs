using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class ForecastTests
{
    private static readonly SyntheticSea Sea = new(Images: 168) { Cloud = 0.1 };
    private static readonly Lazy<Archive> Archive = new(() => Sea.Make().Archive);
    private static readonly ForecastSettings Tested = new()
    {
        TestFrom = Sea.TimeOf(144),
        Steps = 24,
        KeepsModels = true,
    };
    private static readonly Lazy<ForecastResult> Result = new(() => Forecaster.Run(Archive.Value, Tested, Job.Quiet()));

    [Fact]
    public void Each_model_comes_close_to_the_best_that_an_autoregression_allows()
    {
        SeaSeries truth = Sea.Make().Truth;
        SeaSeries observed = Result.Value.Observed;
        (int Image, int Cell)[] seen = [.. observed.All().Where(place => !float.IsNaN(observed.At(place)))];
        double best = seen.Select(place =>
                Anomaly(144 + place.Image, place.Cell) - (0.7f * Anomaly(143 + place.Image, place.Cell))
            )
            .Rms();
        var scores = Result.Value.Scores.ToDictionary(score => score.Model);

        Assert.All(
            [ForecastModel.Combined, ForecastModel.Regression, ForecastModel.Kalman, ForecastModel.Local],
            model => Assert.InRange(scores[model].Rmse / best, 0.97, 1.14)
        );
        Assert.InRange(
            scores[ForecastModel.Regional].Rmse,
            scores[ForecastModel.Local].Rmse,
            scores[ForecastModel.Seasonal].Rmse
        );
        Assert.All(scores.Values, score =>
            Assert.Equal(
                seen.Select(place => Result.Value.Models[score.Model].At(place) - observed.At(place)).Rms(),
                score.Rmse,
                1e-5
            )
        );
        Assert.Equal(
            Fields.Coverage(Result.Value.Fields, observed, seen),
            Result.Value.Diagnostics.Coverage!.Value,
            1e-3
        );
        Assert.InRange(Result.Value.Diagnostics.Coverage.Value, 0.92, 0.98);

        float Anomaly(int image, int cell) => truth.Values[image, cell] - (float)SyntheticSea.Season(truth.Days[image]);
    }

    [Fact]
    public void No_forecast_depends_on_its_own_image_or_a_later_one()
    {
        Archive altered = Archive.Value with
        {
            Images =
            [
                .. Archive.Value.Images.Select(
                    (image, index) =>
                        index < 156
                            ? image
                            : image with
                            {
                                Values = [.. image.Values.Select((value, pixel) => pixel % 5 == 0 ? 9 : value * 2)],
                            }
                ),
            ],
        };

        FieldEstimates before = Result.Value.Fields,
            after = Forecaster.Run(altered, Tested with { Steps = 0 }, Job.Quiet()).Fields;

        Assert.Equal(before.Mean.Slice(..13).Values.Span, after.Mean.Slice(..13).Values.Span);
        Assert.Equal(before.Sd[12], after.Sd[12]);
        Assert.InRange(after.Mean.Values[13].ToArray().Average() - before.Mean.Values[13].ToArray().Average(), 0.1, 1);
    }

    [Fact]
    public void Far_beyond_the_archive_the_forecast_is_the_season_with_the_whole_anomaly_as_its_error()
    {
        FieldEstimates fields = Result.Value.Fields;

        Assert.Equal(
            Enumerable.Range(144, 48).Select(Sea.TimeOf),
            Result.Value.Like.Images.Select(image => image.Start)
        );
        Assert.InRange(
            fields
                .Mean.Values[47]
                .ToArray()
                .Select(value => value - (float)SyntheticSea.Season(fields.Mean.Days[47]))
                .Rms(),
            0,
            0.08
        );
        Assert.Equal(0.2, fields.Sd.Window(36, 0, 12, fields.Sd.Columns).Span.ToArray().Rms(), 0.04);

        // A year on, the stated error has grown by as much as the forecast really gained on the season.
        double gain = Result.Value.Scores.Single(score => score.Model == ForecastModel.Combined).Gain;
        Assert.Equal(1 - (gain / 100), fields.Sd[24].ToArray().Rms() / fields.Sd[36].ToArray().Rms(), 0.08);
        Assert.Equal(fields.Mean.Values[26].ToArray(), Result.Value.Beyond(fields.Mean.Days[26]), (a, b) =>
            Math.Abs(a - b) < 1e-5
        );
    }

    [Fact]
    public void The_local_forecast_is_no_rougher_across_borders_than_the_sea_itself()
    {
        SeaSeries local = Result.Value.Models[ForecastModel.Local];
        int[] labels = Result.Value.Latest.Regions!.Map.Labels;
        SeaSeries truth = Sea.Make().Truth.Slice(144..);
        (int Image, int Cell)[] borders =
        [
            .. local
                .All()
                .Where(place =>
                    local.Sea.PointOf(place.Cell).X < Sea.Columns - 1 && labels[place.Cell] != labels[place.Cell + 1]
                ),
        ];

        Assert.InRange(Jump(local), 0, 0.8 * Jump(truth));

        double Jump(SeaSeries series) =>
            borders.Select(place => series.At(place) - series.At((place.Image, place.Cell + 1))).Rms();
    }

    [Fact]
    public void Shares_of_soft_regions_add_up_to_one_and_change_gently()
    {
        var regions = new SoftRegions(
            new RegionMap(Fields.Water(1, 40), [.. Enumerable.Range(0, 40).Select(cell => cell / 20)])
        );

        float[] painted = regions.Paint(new([2, 3], 1, 2))[0].ToArray();

        // A Gaussian of 3 pixels rises by at most 1 / (3 sqrt(2 pi)) in a pixel.
        Assert.Equal((2, 3), (painted[0], painted[^1]));
        Assert.Equal(0.133, painted.Skip(1).Zip(painted, (next, last) => next - last).Max(), 0.005);
    }

    [Fact]
    public void The_combination_moves_to_the_model_that_is_clearly_better()
    {
        var random = new Random(1);
        var combination = new ForecastCombination([0.8, 0.2]);
        for (int image = 0; image < 40; image++)
        {
            float[] truth = [.. Enumerable.Range(0, 50).Select(_ => (float)random.Gaussian())];
            combination.Learn(
                new([.. truth.Select(value => 0.1f * value), .. truth.Select(value => 0.7f * value)], 2, 50),
                truth
            );
        }

        Assert.InRange(combination.Weights()[1], 0.97, 1);
        Assert.Equal(1, combination.Weights().Sum(), 1e-6);
    }

    [Fact]
    public void Diagnostics_measure_error_by_cell_and_its_autocorrelation()
    {
        SeaSeries observed = Fields.Series(Fields.Water(1, 3), 12, 1, (image, cell) =>
            cell == 2 ? double.NaN : (cell + 1) * (image % 2 == 0 ? 1 : -1)
        );
        FieldEstimates forecast = new(
            Fields.Series(observed.Sea, 12, 1, (_, _) => 0),
            Fields.Series(observed.Sea, 12, 1, (_, _) => 1).Values
        );

        var diagnostics = ForecastDiagnostics.Of(observed, forecast);

        Assert.Equal([1, 2, float.NaN], diagnostics.ActualRmse);
        Assert.Equal([1, 1, float.NaN], diagnostics.PredictedRmse);
        Assert.Equal([-1, 1, -1, 1], diagnostics.Autocorrelation);
        Assert.Equal((0.5, 0), (diagnostics.Coverage!.Value, diagnostics.Bias));
    }

    [Fact]
    public void Bloom_skill_counts_warnings_and_gives_the_Brier_score()
    {
        var skill = BloomSkill.Of([(0.9, true), (0.5, true), (0.2, true), (0.6, false), (0.1, false)]);

        Assert.Equal((5, 2, 1, 1), (skill.Cases, skill.Hits, skill.Misses, skill.FalseAlarms));
        Assert.Equal((0.01 + 0.25 + 0.64 + 0.36 + 0.01) / 5, skill.Brier, 12);
    }

    [Theory]
    [InlineData(1, 1, 0.2, 0)]
    [InlineData(2, 3, 0.2, 1)]
    [InlineData(9, 10, 0, 0)]
    [InlineData(9, 10, 0.2, 8)]
    public void Tiny_constant_and_broken_archives_give_a_number_everywhere(
        int rows,
        int columns,
        double sd,
        int stepDays
    )
    {
        var sea = new SyntheticSea(rows, columns, 24)
        {
            AnomalySd = sd,
            NoiseSd = 0,
            StepDays = stepDays,
            Cloud = rows < 9 ? 0 : 0.25,
            IsWater = (_, _) => true,
        };
        Archive whole = sea.Make().Archive;
        IEnumerable<Image> images = whole
            .Images.Where((_, index) => index is not (5 or 19))
            .Select(
                (image, index) =>
                    image with
                    {
                        Values =
                        [
                            .. image.Values.Select(value =>
                                index is 0 or 18 ? float.NaN
                                : sd == 0 ? 1
                                : value
                            ),
                        ],
                    }
            );

        (SeaSeries mean, Dense<float> spread) = Forecaster
            .Run(whole with { Images = [.. images] }, new() { TestFrom = sea.TimeOf(18), Steps = 2 }, Job.Quiet())
            .Fields;

        Assert.Equal(7, mean.Count);
        Assert.All(mean.Values.Span.ToArray(), value => Assert.InRange(value, -2, 2));
        Assert.All(spread.Span.ToArray(), value => Assert.InRange(value, 1e-12, 2));
    }

    [Fact]
    public void A_job_stops_when_it_is_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Forecaster.Run(Archive.Value, Tested, Job.Quiet(new(canceled: true)))
        );
}
