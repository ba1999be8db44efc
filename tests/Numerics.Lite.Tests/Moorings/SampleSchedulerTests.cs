using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Moorings;

namespace ChlEdge.Numerics.Lite.Tests.Moorings;

public class SampleSchedulerTests
{
    private static readonly Sea Sea = Priors.Sea(3, 3);
    private static readonly DateTimeOffset End = Priors.Start.AddDays(28);

    [Fact]
    public void The_energy_lasts_to_the_end_and_is_used() => Seeded.Check(20, random =>
        {
            int samples = 20 + random.Next(200);
            double roughness = random.Between(0, 0.6);
            List<NextSample> schedule = Run(samples, _ => double.Exp10(roughness * random.Gaussian()), [13.5]);

            Assert.Equal(samples, schedule.Count);
            Assert.Equal(new(End, SampleReason.EnergySpent), schedule[^1]);
            Assert.InRange((End - schedule[^2].Time).TotalDays, 0, 6 * 28.0 / samples);
        });

    [Fact]
    public void A_bloom_is_sampled_more_densely_than_calm_water()
    {
        var random = new Random(1);
        List<NextSample> schedule = Run(
            112,
            day => double.Exp10((0.05 * random.Gaussian()) + Math.Exp(-Math.Pow((day - 14) / 1.5, 2))),
            []
        );

        Assert.True(Between(12, 16).Count() > 1.4 * Between(4, 8).Count());
        Assert.Contains(Between(12, 16), next => next.Reason == SampleReason.Surprised);

        IEnumerable<NextSample> Between(double from, double to) =>
            schedule.Where(next => next.Time >= Priors.Start.AddDays(from) && next.Time < Priors.Start.AddDays(to));
    }

    [Fact]
    public void After_days_without_a_usable_reading_it_samples_sooner()
    {
        var estimator = new Estimator(Priors.Plain(Sea), new() { BiasSdLog10 = 0 });
        SampleScheduler scheduler = default(SampleScheduler).Observe(
            estimator.Assimilate(new(Priors.Start, Sea.Centre(4), 1))
        );
        DateTimeOffset now = Priors.Start.AddDays(8);

        NextSample next = scheduler.Next(estimator.Belief, Sea.Centre(4), now, new(79, End) { PassSolarHours = [] });

        Assert.Equal(SampleReason.Uncertain, next.Reason);
        Assert.InRange((next.Time - now).TotalHours, 1.5, 5);
    }

    [Fact]
    public void Samples_meet_the_satellite_at_its_local_hour()
    {
        var random = new Random(1);
        NextSample[] passes =
        [
            .. Run(112, _ => double.Exp10(0.05 * random.Gaussian()), [13.5])
                .Where(next => next.Reason == SampleReason.SatellitePass),
        ];

        Assert.InRange(passes.Length, 7, 28);
        Assert.All(passes, pass => Assert.Equal(13.5 - (60.04 / 15), pass.Time.TimeOfDay.TotalHours, 1e-4));
    }

    [Fact]
    public void Samples_that_are_days_apart_do_not_all_move_into_the_afternoon()
    {
        List<NextSample> schedule = Run(8, _ => 1, [13.5]);

        Assert.InRange(schedule.Count(next => next.Reason == SampleReason.SatellitePass), 1, 2);
    }

    private static List<NextSample> Run(int samples, Func<double, double> chlOnDay, double[] passes)
    {
        var estimator = new Estimator(Priors.Plain(Sea), new() { BiasSdLog10 = 0, QuenchingLog10 = 0 });
        SampleScheduler scheduler = default;
        List<NextSample> schedule = [];
        for (DateTimeOffset now = Priors.Start; now < End; now = schedule[^1].Time)
        {
            scheduler = scheduler.Observe(
                estimator.Assimilate(new(now, Sea.Centre(4), chlOnDay((now - Priors.Start).TotalDays)))
            );
            schedule.Add(
                scheduler.Next(
                    estimator.Belief,
                    Sea.Centre(4),
                    now,
                    new(samples - schedule.Count - 1, End) { PassSolarHours = passes }
                )
            );
        }

        return schedule;
    }
}
