using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Lite.Tests.Estimation;

public class LayeredBeliefTests
{
    private static readonly EstimatorSettings Steady = new()
    {
        DriftSdLog10PerDay = 0,
        QuenchingLog10 = 0,
        BiasSdLog10 = 0,
    };

    [Fact]
    public void With_readings_before_between_and_after_its_views_it_equals_a_dense_calculation() =>
        Seeded.Check(20, random =>
        {
            Prior prior = Priors.Daily(Priors.Sea(5, 7), random);
            double biasSd = random.Between(0, 0.3);
            Measurement[] readings =
            [
                .. Track(prior, random, random.Next(15), Priors.Start.AddDays(-4), sdLog10: 0.01),
            ];
            var belief = new Belief(prior, Steady with { BiasSdLog10 = biasSd });
            var dense = new DenseLayers(prior, biasSd, readings);

            Array.ForEach(readings, reading => belief.Update(reading));

            DateTimeOffset time = Priors.Start.AddDays(random.Between(4, 12));
            float[] means = belief.MeanMap(time);
            Assert.All(belief.Map(time), (estimate, cell) =>
            {
                Assert.Equal(dense.At(cell, time).Log10, estimate.Log10, 1e-7);
                Assert.Equal(dense.At(cell, time).SdLog10, estimate.SdLog10, 1e-7);
                Assert.Equal(estimate.Log10, means[cell], 1e-6);
            });
        });

    [Fact]
    public void With_too_few_places_for_either_layer_it_stays_near_the_dense_answer() => Seeded.Check(3, random =>
        {
            Prior prior = Priors.Daily(Priors.Sea(12, 12), random);
            Measurement[] readings = [.. Track(prior, random, 90, Priors.Start, sdLog10: 0.04)];
            var belief = new Belief(prior, Steady with { Places = 48 });
            var dense = new DenseLayers(prior, 0, readings);

            Array.ForEach(readings, reading => belief.Update(reading));

            Assert.All(belief.Map(readings[^1].Time), (estimate, cell) =>
            {
                Estimate exact = dense.At(cell, readings[^1].Time);
                Assert.Equal(exact.Log10, estimate.Log10, 0.25 * exact.SdLog10);
                Assert.Equal(exact.SdLog10, estimate.SdLog10, 0.15 * exact.SdLog10);
            });
        });

    [Fact]
    public void Asking_for_a_map_takes_in_the_views_without_moving_the_time_of_the_latest_reading()
    {
        Prior prior = Priors.Daily(Priors.Sea(8, 8), new(1));
        var belief = new Belief(prior, Steady);

        Estimate[] map = belief.Map(Priors.Start);

        Assert.Null(belief.Time);
        Assert.All(map, (estimate, cell) =>
            Assert.InRange(estimate.SdLog10, 0, 0.9 * prior.Residual.SdLog10.Span[cell])
        );
    }

    [Fact]
    public void Fresh_views_tell_a_sensor_that_reads_double_from_a_rich_sea()
    {
        Prior seen = Priors.Daily(Priors.Sea(16, 16), new(1), views: 4);

        Estimate withViews = GainAfterFourDays(seen);
        Estimate without = GainAfterFourDays(seen.WithFields(seen.Outlooks, []));

        Assert.Equal(2, withViews.Value, 0.1);
        Assert.InRange(withViews.SdLog10, 0, 0.03);
        Assert.InRange(without.SdLog10, 0.06, 0.3);

        static Estimate GainAfterFourDays(Prior prior)
        {
            var belief = new Belief(prior, Steady with { BiasSdLog10 = 0.3 });
            foreach (
                Measurement reading in Track(prior, new(2), 24, Priors.Start.AddDays(-4), 0)
                    .Where(reading => reading.Time < Priors.Start)
            )
            {
                belief.Update(reading with { Log10 = reading.Log10 + Math.Log10(2) });
            }

            return belief.Sensor().Gain;
        }
    }

    [Theory]
    [InlineData(1, 1, 1.2)]
    [InlineData(2.5, 2, 3)]
    public void It_widens_by_about_as_much_as_the_sea_is_wilder_than_its_prior(double wilder, double least, double most)
    {
        var random = new Random(1);
        Prior prior = Priors.Daily(Priors.Sea(12, 12), random, views: 0);
        var belief = new Belief(prior, Steady);

        // The sea is drawn one value at a time from a belief that has been told all the values before.
        var sea = new Belief(prior, Steady);
        List<double> widenings = [];
        foreach (Measurement place in Track(prior, random, 240, Priors.Start, 0))
        {
            Measurement exact = place with { SdLog10 = 1e-3 };
            Estimate next = sea.Predict(exact);
            double drawn = next.Log10 + (next.SdLog10 / sea.Widening * random.Gaussian());
            sea.Update(exact with { Log10 = drawn });
            belief.Update(
                place with
                {
                    Log10 = place.Log10 + (wilder * (drawn - place.Log10)) + (place.SdLog10 * random.Gaussian()),
                }
            );
            widenings.Add(belief.Widening);
        }

        Assert.InRange(widenings[80..].Average(), least, most);
        Assert.Equal(
            belief.Widening * prior.Residual.SdLog10.Span[0],
            belief.At(0, Priors.Start.AddYears(2)).SdLog10,
            1e-3
        );
    }

    [Fact]
    public void A_bloom_is_taken_in_full_where_it_is_read_and_leaves_the_far_sea_alone()
    {
        Prior plain = Priors.Plain(Priors.Sea(10, 40));
        ResidualLayer wide = new(0.5, 20, [new(0.1, 20), new(0.89, 900)]);
        var scales = new TimeScales(wide with { DecayDays = 1 }, wide, plain.Outlooks[0].Log10);
        var prior = new Prior(
            plain.Sea,
            plain.ValidFrom,
            plain.ValidUntil,
            plain.Outlooks,
            [],
            plain.Residual,
            null,
            scales,
            []
        );
        var estimator = new Estimator(prior, Steady);
        double[] chl = [1, 1.02, 0.98, 20, 21, 19, 20];

        estimator.AssimilateAll(
            chl.Select((value, i) => new Reading(Priors.Start.AddHours(4 * i), prior.Sea.Centre(200 + i), value))
        );

        Estimate[] map = estimator.Belief.Map(Priors.Start.AddHours(24));
        Assert.InRange(map[206].Value, 16, 24);
        Assert.InRange(map[239].Value, 0.7, 1.6);
    }

    [Fact]
    public void Saved_and_restored_between_readings_it_ends_the_same_to_the_bit()
    {
        var random = new Random(1);
        Prior prior = Priors.Daily(Priors.Sea(8, 8), random);
        var settings = new EstimatorSettings { Places = 12 };
        var straight = new Estimator(prior, settings);
        var resumed = new Estimator(prior, settings);

        foreach (Measurement place in Track(prior, random, 40, Priors.Start.AddDays(-3), sdLog10: 0.25))
        {
            var reading = new Reading(place.Time, prior.Sea.Centre(place.Cell), double.Exp10(place.Log10));
            straight.Assimilate(reading);
            resumed.Assimilate(reading);
            resumed = Estimator.Restore(prior, settings, resumed.Save());
        }

        Assert.True(straight.Belief.Widening > 1);
        Assert.Equal(straight.Belief.Map(Priors.Start.AddDays(9)), resumed.Belief.Map(Priors.Start.AddDays(9)));
        Assert.Throws<InvalidDataException>(() => Estimator.Restore(Priors.Plain(prior.Sea), settings, resumed.Save()));
    }

    [Fact]
    public void A_frozen_composite_leaves_out_the_fast_layer_that_a_moving_one_adds()
    {
        Prior plain = Priors.Plain(Priors.Sea(6, 6));
        ResidualLayer slow = ResidualLayer.Of(plain.Residual);
        var scales = new TimeScales(slow with { Variance = 0.5, DecayDays = 3 }, slow, default);
        var prior = new Prior(
            plain.Sea,
            plain.ValidFrom,
            plain.ValidUntil,
            plain.Outlooks,
            plain.Modes,
            plain.Residual,
            null,
            scales,
            []
        );

        Assert.Equal(
            double.Hypot(0.1, 0.15),
            new Belief(prior, new() { Frozen = true }).At(0, Priors.Start).SdLog10,
            1e-6
        );
        Assert.Equal(
            double.Hypot(0.1, 0.15 * Math.Sqrt(1.5)),
            new Belief(prior, new()).At(0, Priors.Start).SdLog10,
            1e-6
        );
    }

    /// <summary>Readings in random cells about four hours apart, which scatter about the expected field.</summary>
    private static IEnumerable<Measurement> Track(
        Prior prior,
        Random random,
        int count,
        DateTimeOffset time,
        double sdLog10
    )
    {
        for (int i = 0; i < count; i++)
        {
            time = time.AddHours(random.Between(1, 7));
            int cell = random.Next(prior.Sea.Cells);
            yield return new(time, cell, prior.At(time).Log10(cell) + (sdLog10 * random.Gaussian()), 0.05);
        }
    }
}
