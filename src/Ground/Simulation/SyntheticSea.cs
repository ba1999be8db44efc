using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// A satellite archive of a sea that does not exist: a coast with a cape and an island, upwelling in summer, patches
/// that come and go, pixel noise and cloud. It lies in the open Atlantic, where no one can mistake it for a real shore.
/// </summary>
internal static class SyntheticSea
{
    private const int Rows = 42;
    private const int Columns = 54;

    private static readonly GeoGrid Grid = new(new(30, -41), 0.04, 0.045, Rows, Columns);
    private static readonly DateTimeOffset First = new(2020, 8, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Five years of 16-day composites.</summary>
    public static Archive Archive(ulong seed) =>
        Make(seed, images: 114, stepDays: 16, new(0.7, 0.7, 0.4), cloudAbove: 1.3);

    /// <summary>Two months of clear daily images, whose patches last weeks and filaments a day or two.</summary>
    public static Archive Daily(ulong seed) =>
        Make(seed, images: 60, stepDays: 1, new(0.98, 0.96, 0.5), cloudAbove: double.PositiveInfinity);

    private static Archive Make(ulong seed, int images, double stepDays, Persistence lasting, double cloudAbove)
    {
        var random = new SplitMix(seed);
        var basin = new Waves(random, 70, lasting.Basin);
        var patches = new Waves(random, 24, lasting.Patches);
        var filaments = new Waves(random, 9, lasting.Filaments);
        var cloud = new Waves(random, 22, 0);
        List<Image> made = [];
        for (DateTimeOffset start = First; made.Count < images; start = start.AddDays(stepDays))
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
                    offshore < 0 || cloud.At(point) > cloudAbove
                        ? float.NaN
                        : (float)double.Exp10(usual + weather + (0.02 * random.NextGaussian()));
            }

            made.Add(new(start, start.AddDays(stepDays), values));
            Array.ForEach([basin, patches, filaments, cloud], waves => waves.Step());
        }

        return new(Grid, Quantity.Chlorophyll, made);
    }

    /// <summary>A shelf that falls away from every shore.</summary>
    public static SeaFloor Floor()
    {
        float DepthM(int pixel) => (float)(8 * Math.Pow(Math.Max(0, PixelsOffshore(Grid.PointOf(pixel))), 1.6));
        return new(Grid, Enumerable.Range(0, Grid.Pixels).Select(DepthM).ToArray());
    }

    /// <summary>Roughly the distance from the nearest shore. It is negative on land.</summary>
    private static double PixelsOffshore(GridPoint point)
    {
        double cape = 10 * Math.Exp(-Math.Pow((point.Y - 26) / 4.5, 2)),
            shore = 48 - (0.12 * point.Y) + (2 * Math.Sin(point.Y / 4)) - cape;
        return Math.Min(shore - point.X, double.Hypot((point.X - 24) / 1.4, point.Y - 12) - 2.6);
    }

    /// <summary>Each scale's correlation from one image to the next.</summary>
    private sealed record Persistence(double Basin, double Patches, double Filaments);
}
