using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Tests.Support;

/// <summary>Made-up seas and priors.</summary>
internal static class Priors
{
    public static readonly DateTimeOffset Start = new(2025, 3, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Pixels of 0.04 degrees, all water unless a rule of (row, column) says otherwise.</summary>
    public static Sea Sea(int rows, int columns, Func<int, int, bool>? isWater = null, GeoPoint? southWest = null) =>
        new(
            new(southWest ?? new(20, 60), 0.04, 0.04, rows, columns),
            [
                .. Enumerable
                    .Range(0, rows * columns)
                    .Select(pixel => isWater?.Invoke(pixel / columns, pixel % columns) ?? true),
            ]
        );

    /// <summary>1 mg/m3 everywhere, with one sea-wide mode of 0.1 and a residual of 0.15.</summary>
    public static Prior Plain(Sea sea, double rangeKm = 30, double decayDays = 15, CurrentField? currents = null) =>
        new(
            sea,
            Start,
            Start.AddDays(28),
            [new(Start, Constant(sea, 0))],
            [new(Constant(sea, 0.1), decayDays)],
            new(Constant(sea, 0.15), rangeKm, decayDays, 0.02),
            currents
        );

    /// <summary>Smooth random fields, which change through the period.</summary>
    public static Prior Random(Sea sea, Random random, int modes = 3, CurrentField? currents = null) =>
        new(
            sea,
            Start,
            Start.AddDays(28),
            [new(Start, Wave(sea, random, 0, 0.3), 0.8), new(Start.AddDays(28), Wave(sea, random, 0, 0.3), 1.3)],
            [.. Enumerable.Range(0, modes).Select(_ => new Mode(Wave(sea, random, 0, 0.12), 5 + random.Next(40)))],
            new(Wave(sea, random, 0.15, 0.06), 8 + random.Next(60), 3 + random.Next(20), 0.2 * random.NextDouble()),
            currents
        );

    /// <summary>
    /// As from daily images: two layers, a usual field, and a cloudy view at noon of each of the days before.
    /// </summary>
    public static Prior Daily(Sea sea, Random random, int views = 3)
    {
        float[] usual = Wave(sea, random, 0, 0.5);
        float[] anomaly = Wave(sea, random, 0, 0.2);
        var scales = new TimeScales(Layer(0.3, Between(0.7, 3)), Layer(0.7, Between(8, 30)), usual);
        int blocks = ViewBlocks.Of(sea).Count;
        return new(
            sea,
            Start,
            Start.AddDays(28),
            [new(Start, Faded(0)), new(Start.AddDays(28), Faded(28))],
            [],
            new(Wave(sea, random, 0.15, 0.06), 40, 10, 0.01),
            null,
            scales,
            Enumerable
                .Range(-views, views)
                .Select(day => new SatelliteView(
                    Start.AddDays(day + 0.5),
                    [.. Enumerable.Range(0, blocks).Select(_ => random.Next(3) == 0)],
                    Faded(day)
                ))
        );

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

        ResidualLayer Layer(double variance, double decayDays) =>
            new(
                variance,
                decayDays,
                [new(0.3, Between(8, 20), Between(0, 30)), new(0.68, Between(50, 200), Between(0, 100))]
            );

        float[] Faded(double days) =>
            [.. usual.Zip(anomaly, (mean, more) => (float)(mean + (more * Math.Exp(-Math.Abs(days) / 15))))];
    }

    public static float[] Constant(Sea sea, double value) => [.. Enumerable.Repeat((float)value, sea.Cells)];

    public static float[] Wave(Sea sea, Random random, double mean, double amplitude)
    {
        double x = 0.6 * (random.NextDouble() - 0.5);
        double y = 0.6 * (random.NextDouble() - 0.5);
        double phase = Math.Tau * random.NextDouble();
        return
        [
            .. Enumerable
                .Range(0, sea.Cells)
                .Select(sea.PointOf)
                .Select(point => (float)(mean + (amplitude * Math.Sin((x * point.X) + (y * point.Y) + phase)))),
        ];
    }
}
