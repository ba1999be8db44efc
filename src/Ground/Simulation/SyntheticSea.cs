using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// A satellite archive of a sea that does not exist: a coast with a cape and an island, upwelling in summer, patches
/// that come and go, pixel noise and cloud. It lies in the open Atlantic, where no one can mistake it for a real shore.
/// </summary>
internal static class SyntheticSea
{
    private const int Rows = 42;
    private const int Columns = 54;
    private const int Images = 114;
    private const double StepDays = 16;

    private static readonly GeoGrid Grid = new(new(30, -41), 0.04, 0.045, Rows, Columns);
    private static readonly DateTimeOffset First = new(2020, 8, 1, 0, 0, 0, TimeSpan.Zero);

    public static Archive Archive(ulong seed)
    {
        var random = new SplitMix(seed);
        Waves basin = new(random, 70, 0.7),
            patches = new(random, 24, 0.7),
            filaments = new(random, 9, 0.4),
            cloud = new(random, 22, 0);
        List<Image> images = [];
        for (DateTimeOffset start = First; images.Count < Images; start = start.AddDays(StepDays))
        {
            double upwelling = Math.Pow((1 + double.CosPi(2 * (start.DayOfYear - 190) / 365.0)) / 2, 2);
            float[] values = new float[Grid.Pixels];
            for (int pixel = 0; pixel < values.Length; pixel++)
            {
                GridPoint point = Grid.PointOf(pixel);
                double offshore = PixelsOffshore(point),
                    coastal = Math.Exp(-offshore / 11);
                double usual = -0.7 + (0.2 * upwelling) + (coastal * (0.55 + (0.4 * upwelling)));
                double weather =
                    (0.1 * basin.At(point))
                    + ((0.11 + (0.2 * coastal)) * patches.At(point))
                    + (0.05 * filaments.At(point));
                values[pixel] =
                    offshore < 0 || cloud.At(point) > 1.3
                        ? float.NaN
                        : (float)double.Exp10(usual + weather + (0.02 * random.NextGaussian()));
            }

            images.Add(new(start, start.AddDays(StepDays), values));
            Array.ForEach([basin, patches, filaments, cloud], waves => waves.Step());
        }

        return new(Grid, Quantity.Chlorophyll, images);
    }

    /// <summary>Roughly the distance from the nearest shore. It is negative on land.</summary>
    private static double PixelsOffshore(GridPoint point)
    {
        double cape = 10 * Math.Exp(-Math.Pow((point.Y - 26) / 4.5, 2)),
            shore = 48 - (0.12 * point.Y) + (2 * Math.Sin(point.Y / 4)) - cape;
        return Math.Min(shore - point.X, double.Hypot((point.X - 24) / 1.4, point.Y - 12) - 2.6);
    }

    /// <summary>
    /// A random field of unit variance: a sum of plane waves of about one length, whose amplitudes wander.
    /// </summary>
    private sealed class Waves
    {
        private const int Count = 24;

        private readonly SplitMix _random;
        private readonly double _persistence;
        private readonly (double X, double Y, double Sine, double Cosine)[] _waves = new (
            double,
            double,
            double,
            double
        )[Count];

        public Waves(SplitMix random, double lengthPixels, double persistence)
        {
            _random = random;
            _persistence = persistence;
            for (int i = 0; i < Count; i++)
            {
                (double north, double east) = double.SinCosPi((i + random.NextDouble()) / Count);
                double number = Math.Tau / lengthPixels * (0.5 + random.NextDouble());
                _waves[i] = (number * east, number * north, random.NextGaussian(), random.NextGaussian());
            }
        }

        public double At(GridPoint point)
        {
            double sum = 0;
            foreach ((double x, double y, double sine, double cosine) in _waves)
            {
                (double sin, double cos) = Math.SinCos((x * point.X) + (y * point.Y));
                sum += (sine * sin) + (cosine * cos);
            }

            return sum / Math.Sqrt(Count);
        }

        public void Step()
        {
            foreach (ref (double X, double Y, double Sine, double Cosine) wave in _waves.AsSpan())
            {
                wave.Sine = Next(wave.Sine);
                wave.Cosine = Next(wave.Cosine);
            }

            double Next(double amplitude) =>
                (_persistence * amplitude) + (Math.Sqrt(1 - (_persistence * _persistence)) * _random.NextGaussian());
        }
    }
}
