using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Lite.Tests.Estimation;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Numerics.Lite.Tests.Planning;

public class RunningMapTests
{
    private static readonly EstimatorSettings Calibrated = new()
    {
        BiasSdLog10 = 0,
        DriftSdLog10PerDay = 0,
        QuenchingLog10 = 0,
    };

    [Fact]
    public void The_gain_is_the_variance_that_a_dense_filter_removes_from_the_map_of_every_hour() =>
        Seeded.Check(4, random =>
        {
            const int Hours = 60;
            Prior prior = Priors.Daily(Priors.Sea(4, 6), random, views: 2);
            var request = new PlanRequest(prior.Sea.Centre(8), Priors.Start, 54);
            var lattice = new Lattice(new(prior, request), prior.Sea.PointOf(8), 200, 54);
            var information = new PacedInformation(new(prior, Calibrated), lattice, request, Hours);
            var score = new RunningMapScore(information);
            Stop[] stops = [.. Enumerable.Range(1, 9).Select(i => new Stop(random.Next(lattice.Cells.Length), 6 * i))];

            // An earlier trial shares its first stops, and leaves others behind.
            score.Try([.. stops[..4], .. Enumerable.Range(0, 12).Select(i => new Stop(i, 25 + i))]);
            double gain = score.Try(stops);

            Measurement[] readings =
            [
                .. stops.Select(stop => new Measurement(
                    At(stop.Hours),
                    lattice.Cells[stop.Node],
                    0,
                    Math.Sqrt(information.NoiseOver(6))
                )),
            ];
            DenseLayers[] after =
            [
                .. Enumerable.Range(0, 10).Select(taken => new DenseLayers(prior, 0, readings[..taken])),
            ];
            double removed = Enumerable
                .Range(0, Hours)
                .Average(hour =>
                    after[0].TotalVariance(At(hour + 0.5)) - after[hour / 6].TotalVariance(At(hour + 0.5))
                );
            Assert.Equal(1, gain / (removed / after[0].TotalVariance(At(Hours / 2))), 0.01);
        });

    [Fact]
    public void Holding_one_place_is_worth_the_same_however_many_stops_it_is_cut_into()
    {
        Prior prior = Priors.Daily(Priors.Sea(4, 6), new(1));
        var request = new PlanRequest(prior.Sea.Centre(8), Priors.Start, 54);
        var lattice = new Lattice(new(prior, request), prior.Sea.PointOf(8), 200, 54);
        var score = new EvenlyTimedScore(new RunningMapScore(new(new(prior, Calibrated), lattice, request, 60)), 5);

        double Gain(int stops) =>
            score.Reset([.. Enumerable.Range(1, stops).Select(i => new Stop(3, 60f * i / stops))]);

        Assert.InRange(Gain(4), 0.01, 1);
        Assert.Equal(Gain(4), Gain(20));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Planning_again_each_day_it_goes_straight_to_where_the_cloud_has_lain(bool cloudInTheEast)
    {
        Sea sea = Priors.Sea(8, 40);
        Prior prior = UnderCloud(sea, cell => sea.PointOf(cell).X > 19.5 == cloudInTheEast);
        var estimator = new Estimator(prior, Calibrated);
        GeoPoint place = sea.Grid.ToGeo(new(19.5, 3.5));

        for (int day = 0; day < 2; day++)
        {
            var request = new PlanRequest(place, Priors.Start.AddDays(day), (8 - day) * 21.6) { Work = 1500 };
            GeoPoint[] sailed =
            [
                .. Inspector.Walk(place, Planner.Plan(estimator.Belief, request).Waypoints, 0.1).Take(216),
            ];
            for (int reading = 1; reading <= 6; reading++)
            {
                place = sailed[(36 * reading) - 1];
                estimator.Assimilate(new(request.Time.AddHours(4 * reading), place, 1 + (0.01 * reading)));
            }
        }

        double pixelsEast = sea.Grid.ToGrid(place).X - 19.5;
        Assert.InRange(cloudInTheEast ? pixelsEast : -pixelsEast, 6, 11);
    }

    private static DateTimeOffset At(double hours) => Priors.Start.AddHours(hours);

    /// <summary>A sea that is alike everywhere, but for the cloud in yesterday's image.</summary>
    private static Prior UnderCloud(Sea sea, Func<int, bool> isCloudy)
    {
        Prior plain = Priors.Plain(sea);
        float[] zero = Priors.Constant(sea, 0);
        var scales = new TimeScales(new(0.2, 1, [new(0.98, 15)]), new(0.8, 30, [new(0.98, 40)]), zero);
        var view = new SatelliteView(
            At(-12),
            [.. ViewBlocks.Of(sea).Select(block => !block.Exists(cell => isCloudy(cell)))],
            zero
        );
        return new(sea, plain.ValidFrom, plain.ValidUntil, plain.Outlooks, [], plain.Residual, null, scales, [view]);
    }
}
