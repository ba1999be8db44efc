using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using Xunit.Abstractions;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

public sealed class WaterColumnTests(ITestOutputHelper log)
{
    private const double Year = SeaSeries.DaysPerYear;

    private static readonly WaterColumn Subtropical = new(new(24), DeepNutrient: 6);

    [Fact]
    public void Nitrogen_is_conserved_and_nothing_goes_negative_at_any_step_or_forcing() => Seeded.Check(12, random =>
        {
            var given = new GivenForcing(Wild(1, 1000), Wild(0, 100), Wild(-2, 40), Wild(1e-7, 1e-2), Wild(0, 10));
            var column = new WaterColumn(
                new(random.Between(-85, 85)) { Given = random.Next(2) == 0 ? given : new() },
                0,
                StepHours: double.Exp10(random.Between(0.5, 2.7))
            );
            var stocks = new ColumnStates(0.01, 1, 10, 100, 30);
            double[] before = [.. Enumerable.Range(0, stocks.Count).Select(stocks.Nitrogen)];

            column.Run(stocks, 0, 3 * Year);

            for (int member = 0; member < stocks.Count; member++)
            {
                Assert.Equal(1, stocks.Nitrogen(member) / before[member], 1e-10);
                Assert.All(Enumerable.Range(0, Layers.Elements), element =>
                    Assert.InRange(stocks[element, member], 0, 1e4)
                );
            }

            YearlySeries Wild(double low, double high) =>
                new([0, 90, 180, 270, 366], [low, high, random.Between(low, high), low, random.Between(low, high)]);
        });

    [Fact]
    public void Whatever_the_filter_proposes_the_column_keeps_its_nitrogen()
    {
        var random = new Random(2);
        var members = new Dense<double>(
            [.. Enumerable.Range(0, 3 * WaterColumn.StateSize).Select(_ => 3 * random.Gaussian())],
            3,
            WaterColumn.StateSize
        );

        Subtropical.Advance(members, 0, 10);

        Assert.All(Enumerable.Range(0, 3), member =>
        {
            double nitrogen = Enumerable
                .Range(0, Pool.Chlorophyll.In(0))
                .Sum(at => WaterColumn.ToConcentration(members[member, at]) * Layers.ThicknessM(at % Layers.Count));
            Assert.Equal(1, nitrogen / new ColumnStates(6).Nitrogen(0), 1e-4);
        });
    }

    [Theory]
    [InlineData(24, 0)]
    [InlineData(-24, 6)]
    public void Winter_brings_a_bloom_and_summer_a_deep_maximum_with_more_pigment_in_each_cell(
        double lat,
        int monthsLater
    )
    {
        Dense<double> months = new WaterColumn(new(lat), 6).FreeRun([
            .. Enumerable.Range(monthsLater, 12).Select(month => (month + 0.5) * Year / 12),
        ]);
        const int February = 1,
            August = 7;
        int deepest = Layers.All.MaxBy(layer => Value(August, Pool.Chlorophyll, layer));

        Assert.InRange(Enumerable.Range(0, 12).MaxBy(month => Value(month, Pool.Chlorophyll, 0)), 0, 2);
        Assert.True(Value(February, Pool.Chlorophyll, 0) > 3 * Value(August, Pool.Chlorophyll, 0));
        Assert.InRange(Layers.MiddleM(deepest), 50, 110);
        Assert.True(Value(August, Pool.Chlorophyll, deepest) > 3 * Value(August, Pool.Chlorophyll, 0));
        Assert.True(Ratio(deepest) > 2 * Ratio(0));

        double Value(int month, Pool pool, int layer) => WaterColumn.ToConcentration(months[month, pool.In(layer)]);
        double Ratio(int layer) => Value(August, Pool.Chlorophyll, layer) / Value(August, Pool.Phytoplankton, layer);
    }

    [Fact]
    public void A_thin_layer_spreads_as_2Kt_and_detritus_sinks_at_its_speed()
    {
        const double Days = 2,
            DiffusivityM2S = 1e-4;
        int start = Layers.At(75);
        var stocks = new ColumnStates(0);
        foreach (int layer in Layers.All)
        {
            stocks[Pool.Zooplankton.In(layer), 0] = stocks[Pool.Detritus.In(layer), 0] = layer == start ? 0.1 : 0;
        }

        for (int step = 0; step < 100; step++)
        {
            Transport.Step(stocks, new(1, 0, 20, DiffusivityM2S, 0), Days / 100);
        }

        Assert.Equal(2 * DiffusivityM2S * Days * 86400, Moment(Pool.Zooplankton, 2), 0.05);
        Assert.Equal(Transport.SinkingMDay * Days, Moment(Pool.Detritus, 1), 0.05);

        double Moment(Pool pool, int power) =>
            Layers.All.Sum(layer =>
                stocks[pool.In(layer), 0] * Layers.ThicknessM(layer) * Math.Pow(Layers.MiddleM(layer) - 75, power)
            );
    }

    [Fact]
    public void The_default_step_is_close_to_a_far_shorter_one()
    {
        double[] days = [.. Enumerable.Range(0, 12).Select(month => month * Year / 12)];
        Dense<double> usual = Subtropical.FreeRun(days),
            fine = (Subtropical with { StepHours = 0.5 }).FreeRun(days);

        double error = Rms(days.Length, 0, 150, (time, element) => usual[time, element] - fine[time, element]);
        log.WriteLine($"step error {error}");
        Assert.InRange(error, 0, 0.03);
    }

    [Fact]
    public void The_default_light_follows_the_sun()
    {
        // At an equinox the sun's mean height over the equator is 1/pi of overhead, and at 60 degrees half that.
        Assert.Equal(138 / Math.PI, new Forcing(0).At(79).ParMolM2Day, 0.3);
        Assert.Equal(69 / Math.PI, new Forcing(60).At(79 + (50 * Year)).ParMolM2Day, 0.5);
        Assert.Equal(0, new Forcing(80).At(0).ParMolM2Day);
    }

    [Fact]
    public void Tuning_finds_the_winter_mixing_and_the_monsoon_that_made_the_data()
    {
        var monsoon = new YearlySeries([0, 160, 220, 280, Year], [0.01, 0.01, 0.3, 0.01, 0.01]);
        double[] days = [.. Enumerable.Range(0, 12).Select(month => month * Year / 12)];
        Dense<double> truth = new WaterColumn(
            new(24) { WinterDepthM = 100, UpwellingMDay = monsoon },
            10,
            StepHours: 12
        ).FreeRun(days);

        WaterColumn found = ColumnTuning.Fit(
            new(24),
            [
                .. days.Select(
                    (day, time) => new Cycle(day, [new(CycleBuilder.Surface, truth[time, CycleBuilder.Surface])])
                ),
            ],
            12,
            default
        );

        Dense<double> fitted = found.FreeRun(days);
        Assert.Equal((100, 10), (found.Forcing.WinterDepthM, found.DeepNutrient));
        Assert.InRange(days.MaxBy(found.Forcing.UpwellingMDay.At), 190, 250);
        Assert.InRange(
            Rms(days.Length, 0, 5, (time, element) => fitted[time, element] - truth[time, element]),
            0,
            0.04
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void In_a_twin_experiment_assimilation_beats_the_free_run_below_the_surface_too(int seed)
    {
        // The true sea has spells of upwelling and winters of differing depth, of which the model knows nothing.
        var random = new Random(seed);
        double[] knots = [.. Enumerable.Range(0, 60).Select(knot => 30.0 * knot)],
            days = [.. Enumerable.Range(0, 140).Select(week => 8.0 * week)];
        double[] spells = [.. knots.Select(_ => random.Gaussian())],
            winters = [.. Enumerable.Range(0, 6).Select(_ => Math.Exp(0.3 * random.Gaussian()))];
        var weather = new GivenForcing(
            MixedLayerM: new(
                knots,
                [.. knots.Select(day => Subtropical.Forcing.At(day).MixedLayerM * winters[(int)((day / Year) + 0.5)])]
            ),
            UpwellingMDay: new(
                knots,
                [.. knots.Select((_, knot) => 0.06 * double.Exp10(0.35 * spells.Skip(knot).Take(3).Sum()))]
            )
        );
        Dense<double> truth = (Subtropical with { Forcing = Subtropical.Forcing with { Given = weather } }).FreeRun(
                days
            ),
            free = Subtropical.FreeRun(days);
        Cycle[] images =
        [
            .. days.Select((day, time) => CycleBuilder.Image(day, Math.Log10(Measure(time, 0, 0.05)), 1)),
        ];
        Sounding[] dives =
        [
            .. days.Index()
                .Where(day => day.Index % 4 == 0)
                .SelectMany(
                    _ => Layers.All,
                    (day, layer) => new Sounding(day.Item, Layers.MiddleM(layer), Measure(day.Index, layer, 0.1))
                ),
        ];

        (double[][] filtered, double[][] smoothed) = Assimilate(images);
        double[][] withDives = Assimilate(CycleBuilder.Join(images, CycleBuilder.Profiles(dives))).Smoothed;

        double[] Errors(double topM, double bottomM) =>
            [
                .. (
                    (Func<int, int, double>[])
                        [
                            (t, e) => free[t, e],
                            (t, e) => filtered[t][e],
                            (t, e) => smoothed[t][e],
                            (t, e) => withDives[t][e],
                        ]
                ).Select(run =>
                    Rms(days.Length, topM, bottomM, (time, element) => run(time, element) - truth[time, element])
                ),
            ];
        double[] surface = Errors(0, 5),
            below = Errors(30, 130);
        log.WriteLine(
            $"free, filter, smoother, with profiles: surface {string.Join(' ', surface.Select(error => $"{error:0.000}"))}; below {string.Join(' ', below.Select(error => $"{error:0.000}"))}"
        );
        Assert.True(surface[1] < 0.4 * surface[0] && surface[2] < surface[1]);
        Assert.True(below[1] < 0.9 * below[0] && below[3] < 0.8 * below[2]);

        double Measure(int time, int layer, double sd) =>
            WaterColumn.ToConcentration(truth[time, Pool.Chlorophyll.In(layer)]) * double.Exp10(sd * random.Gaussian());

        static (double[][] Filtered, double[][] Smoothed) Assimilate(Cycle[] cycles)
        {
            var fit = ColumnFit.Of(Subtropical, cycles, new() { Members = 24, EmRounds = 2 });
            Filtered[] run = [.. fit.Run(cycles)];
            return (
                [.. run.DistinctBy(step => step.Cycle.Day).Select(step => step.Analysis.Mean)],
                [
                    .. EnsembleSmoother
                        .Backwards(run, fit.Learnt.Errors)
                        .DistinctBy(step => step.Cycle.Day)
                        .Select(step => step.State.Mean)
                        .Reverse(),
                ]
            );
        }
    }

    private static double Rms(int times, double topM, double bottomM, Func<int, int, double> error) =>
        Math.Sqrt(
            Layers
                .All.Where(layer => Layers.MiddleM(layer) > topM && Layers.MiddleM(layer) < bottomM)
                .Average(layer =>
                    Enumerable.Range(0, times).Average(time => Math.Pow(error(time, Pool.Chlorophyll.In(layer)), 2))
                )
        );
}
