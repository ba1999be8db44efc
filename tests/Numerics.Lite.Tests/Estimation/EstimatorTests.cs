using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Quality;

namespace ChlEdge.Numerics.Lite.Tests.Estimation;

public class EstimatorTests
{
    private static readonly Sea Sea = Priors.Sea(12, 12, (row, column) => row < 8 || column < 8);
    private static readonly Prior Prior = Priors.Plain(Sea);
    private static readonly EstimatorSettings Calibrated = new()
    {
        BiasSdLog10 = 0,
        DriftSdLog10PerDay = 0,
        QuenchingLog10 = 0,
    };

    [Theory]
    [InlineData(double.NaN, 20.1, 60.1, Verdict.OutOfRange)]
    [InlineData(double.PositiveInfinity, 20.1, 60.1, Verdict.OutOfRange)]
    [InlineData(-999, 20.1, 60.1, Verdict.OutOfRange)]
    [InlineData(1, 25, 60.1, Verdict.OffGrid)]
    [InlineData(1, double.NaN, 60.1, Verdict.OffGrid)]
    [InlineData(1, 20.44, 60.44, Verdict.OnLand)]
    public void An_unusable_reading_says_why_and_changes_nothing(double chl, double lat, double lon, Verdict verdict)
    {
        var estimator = new Estimator(Prior);
        Assert.Equal(verdict, estimator.Assimilate(new(Priors.Start, new(lat, lon), chl)).Verdict);
        Assert.Equal(new Estimator(Prior).Belief.Map(Priors.Start), estimator.Belief.Map(Priors.Start));
    }

    [Fact]
    public void A_mooring_in_a_masked_coastal_pixel_reads_for_the_nearest_cell() =>
        Assert.Equal(Verdict.Used, new Estimator(Prior).Assimilate(new(Priors.Start, new(20.32, 60.4), 1)).Verdict);

    [Theory]
    [InlineData(20)]
    [InlineData(0.05)]
    public void A_lone_spike_is_left_out_and_its_neighbours_are_not(double spike)
    {
        (Outcome[] outcomes, Estimate here) = Run([1, 1.1, 0.95, spike, 1.05, 1]);

        Assert.Equal(
            [Verdict.Used, Verdict.Used, Verdict.Used, Verdict.Spike, Verdict.Used, Verdict.Used],
            outcomes.Select(outcome => outcome.Verdict)
        );
        Assert.Equal((Grade.Fail, spike), (outcomes[3].Flags.Spike, outcomes[3].Reading.Chl));
        Assert.Equal(1, here.Value, 0.06);
    }

    [Fact]
    public void A_pair_of_bubbles_is_no_bloom()
    {
        (Outcome[] outcomes, Estimate here) = Run([1, 1.1, 25, 18, 1.05, 1]);
        Assert.Equal([Verdict.Spike, Verdict.Spike], outcomes[2..4].Select(outcome => outcome.Verdict));
        Assert.Equal(1, here.Value, 0.08);
    }

    [Fact]
    public void A_bloom_far_outside_the_prior_is_followed_within_three_readings()
    {
        (Outcome[] outcomes, Estimate here) = Run([1, 1.1, 0.95, 30, 32, 29]);
        Assert.All(outcomes[3..], outcome => Assert.Equal(Verdict.Confirmed, outcome.Verdict));
        Assert.InRange(here.Value, 20, 33);
    }

    [Fact]
    public void Less_than_a_tenth_of_a_bloom_is_blamed_on_the_sensor_and_none_reaches_the_far_shore()
    {
        Sea sea = Priors.Sea(40, 40);
        var estimator = new Estimator(Priors.Plain(sea, rangeKm: 15), new() { QuenchingLog10 = 0 });

        estimator.AssimilateAll(
            Enumerable
                .Range(0, 40)
                .Select(i => new Reading(
                    Priors.Start.AddHours(4 * i),
                    sea.Centre(i),
                    (i < 33 ? 1 : 40) * (1 + (0.01 * (i % 2)))
                ))
        );

        Assert.InRange(estimator.Belief.At(38, estimator.Belief.Time!.Value).Value, 25, 45);
        Assert.InRange(estimator.Belief.At(39 * 40, estimator.Belief.Time.Value).Value, 0.7, 1.4);
        Assert.InRange(estimator.Belief.Sensor().Gain.Log10 / Math.Log10(40), -0.1, 0.1);
    }

    [Fact]
    public void Readings_across_a_gap_are_not_compared()
    {
        (Outcome[] outcomes, _) = Run([1, 4, 1], hoursApart: 20 * 24);
        Assert.All(outcomes, outcome =>
            Assert.Equal(
                (Grade.NotEvaluated, Grade.NotEvaluated, Verdict.Used),
                (outcome.Flags.Spike, outcome.Flags.RateOfChange, outcome.Verdict)
            )
        );
    }

    [Theory]
    [InlineData(0.1, Grade.Suspect)]
    [InlineData(4, Grade.Good)]
    public void A_step_is_too_fast_only_for_its_time(double hoursApart, Grade expected) =>
        Assert.Equal(expected, Run([1, 1.02, 3.5], hoursApart).Outcomes[2].Flags.RateOfChange);

    [Fact]
    public void A_stuck_sensor_is_doubted_after_twelve_hours_and_ignored_after_a_day()
    {
        (Outcome[] outcomes, _) = Run([.. Enumerable.Repeat(1.234, 26), 1.3]);
        Assert.Equal(
            [Verdict.Used, Verdict.Doubted, Verdict.Doubted, Verdict.FlatLine, Verdict.Used],
            ((int[])[11, 12, 23, 24, 26]).Select(hour => outcomes[hour].Verdict)
        );
    }

    [Fact]
    public void Equal_readings_on_either_side_of_gaps_are_no_flat_line() =>
        Assert.All(Run([.. Enumerable.Repeat(1.234, 30)], hoursApart: 13).Outcomes, outcome =>
            Assert.Equal(Grade.Good, outcome.Flags.FlatLine)
        );

    [Fact]
    public void Zero_and_negative_values_pull_the_map_down_and_leave_it_finite()
    {
        (Outcome[] outcomes, Estimate here) = Run([0, -0.02, 0, 0.004, -0.01, 0]);
        Assert.All(outcomes, outcome => Assert.False(outcome.IsRejected));
        Assert.InRange(here.Value, 0.005, 0.1);
    }

    [Fact]
    public void It_finds_a_double_gain_its_fouling_and_the_days_quenching()
    {
        var random = new Random(3);
        Sea sea = Priors.Sea(30, 30);
        var estimator = new Estimator(Priors.Plain(sea, rangeKm: 8, decayDays: 1), new() { Places = 32 });
        for (int hour = 0; hour < 24 * 120; hour += 2)
        {
            DateTimeOffset time = Priors.Start.AddHours(hour);
            GeoPoint place = sea.Centre(random.Next(sea.Cells));
            double log10 =
                Math.Log10(2)
                - (0.002 * ((hour / 24.0) - 120))
                - (0.3 * Sun.Daylight(time, place))
                + (0.1 * random.Gaussian());
            estimator.Assimilate(new(time, place, double.Exp10(log10)));
        }

        SensorEstimate sensor = estimator.Belief.Sensor();
        Assert.Equal(Math.Log10(2), sensor.Gain.Log10, 0.04);
        Assert.Equal(-0.002, sensor.DriftPerDay.Log10, 0.001);
        Assert.Equal(-0.3, sensor.Quenching.Log10, 0.04);
    }

    [Theory]
    [InlineData(78, true)]
    [InlineData(-78, false)]
    public void A_midnight_reading_in_June_is_corrected_only_under_the_midnight_sun(double lat, bool corrected)
    {
        Sea sea = Priors.Sea(3, 3, southWest: new(lat, 0));
        var estimator = new Estimator(Priors.Plain(sea));
        var midnight = new DateTimeOffset(2025, 6, 21, 0, 0, 0, TimeSpan.Zero);

        estimator.Assimilate(new(midnight, sea.Centre(4), 1));

        Assert.Equal(corrected, estimator.Belief.At(4, midnight).Log10 > 0);
    }

    [Fact]
    public void Saving_and_restoring_at_every_reading_changes_no_bit() => Seeded.Check(5, random =>
        {
            Prior prior = Priors.Random(Sea, random);
            var settings = new EstimatorSettings { Places = 12 };
            Estimator steady = new(prior, settings),
                resumed = new(prior, settings);
            for (int i = 0; i < 80; i++)
            {
                var reading = new Reading(
                    Priors.Start.AddHours(i),
                    Sea.Centre(random.Next(Sea.Cells)),
                    double.Exp10(random.Next(4) == 0 ? 1.6 : 0.1 * random.Gaussian())
                );
                resumed = Estimator.Restore(prior, settings, resumed.Save());
                Assert.Equal(steady.Assimilate(reading), resumed.Assimilate(reading));
            }

            Assert.Equal(steady.Belief.Map(Priors.Start.AddDays(5)), resumed.Belief.Map(Priors.Start.AddDays(5)));
        });

    [Fact]
    public void A_state_cut_short_is_refused()
    {
        var estimator = new Estimator(Prior);
        estimator.Assimilate(new(Priors.Start, Sea.Centre(3), 1));
        byte[] state = estimator.Save();
        Assert.All(Enumerable.Range(0, state.Length), length =>
            Assert.Throws<InvalidDataException>(() => Estimator.Restore(Prior, new(), state[..length]))
        );
    }

    private static (Outcome[] Outcomes, Estimate Here) Run(double[] values, double hoursApart = 1)
    {
        var estimator = new Estimator(Prior, Calibrated);
        Outcome[] outcomes = estimator.AssimilateAll(
            values.Select((chl, i) => new Reading(Priors.Start.AddHours(i * hoursApart), Sea.Centre(30), chl))
        );
        return (outcomes, estimator.Belief.At(30, outcomes[^1].Reading.Time));
    }
}
