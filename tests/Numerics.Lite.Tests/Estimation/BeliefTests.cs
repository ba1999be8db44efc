using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ChlEdge.Numerics.Lite.Tests.Estimation;

public class BeliefTests
{
    [Fact]
    public void It_equals_a_dense_Gaussian_calculation_now_and_later() => Seeded.Check(60, random =>
        {
            Prior prior = Priors.Random(
                Priors.Sea(5, 6, (row, column) => row + column == 0 || random.Next(6) > 0),
                random,
                modes: random.Next(5)
            );
            var settings = new EstimatorSettings
            {
                Frozen = random.Next(3) == 0,
                Sensors = 2,
                BiasSdLog10 = random.Between(0.01, 0.3),
                DriftSdLog10PerDay = random.Between(0, 0.01),
            };
            DateTimeOffset time = Priors.Start;
            Measurement[] readings =
            [
                .. Enumerable
                    .Range(0, 1 + random.Next(18))
                    .Select(_ => new Measurement(
                        time = time.AddHours(random.Next(4) * random.Next(30)),
                        random.Next(prior.Sea.Cells),
                        0.4 * random.Gaussian(),
                        random.Between(0.02, 0.2),
                        random.Next(2),
                        random.NextDouble()
                    )),
            ];
            var belief = new Belief(prior, settings);
            var dense = new DenseGaussian(prior, settings, readings);

            Array.ForEach(readings, reading => belief.Update(reading));

            foreach (DateTimeOffset when in (DateTimeOffset[])[time, time.AddDays(random.Between(0, 20))])
            {
                Assert.All(belief.Map(when), (estimate, cell) => Near(dense.At(cell, when), estimate, 1e-7));
                Near(dense.At(0, when), belief.At(0, when), 1e-7);
            }

            Near(dense.Gain(1, time), belief.Sensor(1).Gain, 1e-7);
        });

    [Fact]
    public void With_fewer_places_than_it_has_visited_it_stays_near_the_dense_answer() => Seeded.Check(4, random =>
        {
            Prior prior = Priors.Random(Priors.Sea(16, 16), random);
            var settings = new EstimatorSettings
            {
                Frozen = true,
                BiasSdLog10 = 0,
                Places = 64,
            };
            float[] anomaly = Priors.Wave(prior.Sea, random, 0, 0.3);
            Measurement[] readings =
            [
                .. Enumerable
                    .Range(0, 128)
                    .Select(i => 2 * i)
                    .Select(cell => new Measurement(
                        Priors.Start,
                        cell,
                        prior.At(prior.Midpoint).Log10(cell) + anomaly[cell] + (0.05 * random.Gaussian()),
                        0.05
                    )),
            ];
            var belief = new Belief(prior, settings);
            var dense = new DenseGaussian(prior, settings, readings);

            Array.ForEach(readings, reading => belief.Update(reading));

            Assert.All(belief.Map(Priors.Start), (estimate, cell) =>
                Assert.Equal(dense.At(cell, Priors.Start).Log10, estimate.Log10, 1.5 * estimate.SdLog10)
            );
        });

    [Fact]
    public void A_late_reading_counts_for_what_has_lasted_since()
    {
        Prior prior = Priors.Plain(Priors.Sea(4, 4), decayDays: 10);
        var belief = new Belief(prior, new() { BiasSdLog10 = 0, DriftSdLog10PerDay = 0 });
        belief.AdvanceTo(Priors.Start.AddDays(10));

        belief.Update(new(Priors.Start, 5, 0.2, 0.05));

        const double Variance = (0.1 * 0.1) + (0.15 * 0.15);
        Assert.Equal(
            0.2 * Math.Exp(-1) * Variance / (Variance + (0.05 * 0.05)),
            belief.At(5, Priors.Start.AddDays(10)).Log10,
            1e-7
        );
    }

    [Fact]
    public void The_covariance_stays_positive_definite_through_a_long_mission_with_a_near_perfect_sensor()
    {
        var random = new Random(1);
        Prior prior = Priors.Random(Priors.Sea(9, 9), random);
        var belief = new Belief(
            prior,
            new()
            {
                Places = 24,
                BiasSdLog10 = 0,
                DriftSdLog10PerDay = 0,
            }
        );
        for (int i = 0; i < 50_000; i++)
        {
            belief.Update(
                new(Priors.Start.AddSeconds(20 * i), random.Next(prior.Sea.Cells), 0.3 * random.Gaussian(), 0.01)
            );
        }

        var all = Patches.OfCells(prior, [.. Enumerable.Range(0, prior.Sea.Cells)]);
        var covariance = belief.CovarianceWithReadings(all, areReadings: false, all, belief.Time!.Value);

        Evd<double> spectrum = Matrix<double>
            .Build.Dense(all.Count, all.Count, (i, j) => covariance[Math.Min(i, j), Math.Max(i, j)])
            .Evd(Symmetricity.Symmetric);
        Assert.All(spectrum.EigenValues, value => Assert.True(value.Real > 0, $"eigenvalue {value.Real}"));
    }

    [Fact]
    public void The_chance_of_a_bloom_is_the_normal_tail() =>
        Assert.Equal(0.158655254, new Estimate(0.8, 0.2).ProbabilityAbove(10), 1e-9);

    [Fact]
    public void A_reading_allocates_nothing_even_when_it_is_held_or_evicts_a_place()
    {
        var random = new Random(1);
        Sea sea = Priors.Sea(12, 12);
        var estimator = new Estimator(Priors.Random(sea, random), new() { Places = 16 });
        Reading[] readings =
        [
            .. Enumerable
                .Range(0, 2000)
                .Select(i => new Reading(
                    Priors.Start.AddMinutes(10 * i),
                    sea.Centre(i % sea.Cells),
                    (i % 97 is 0 or (> 40 and < 46) ? 60 : 1) * double.Exp10(0.05 * random.Gaussian())
                )),
        ];
        var verdicts = new Verdict[readings.Length];
        long before = 0;
        for (int i = 0; i < readings.Length; i++)
        {
            // The first half lets the runtime compile every path.
            before = i == readings.Length / 2 ? GC.GetAllocatedBytesForCurrentThread() : before;
            verdicts[i] = estimator.Assimilate(readings[i]).Verdict;
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Superset(
            new HashSet<Verdict> { Verdict.Used, Verdict.Held, Verdict.Confirmed },
            verdicts[(readings.Length / 2)..].ToHashSet()
        );
    }

    private static void Near(Estimate expected, Estimate actual, double tolerance)
    {
        Assert.Equal(expected.Log10, actual.Log10, tolerance);
        Assert.Equal(expected.SdLog10, actual.SdLog10, tolerance);
    }
}
