using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

/// <summary>A synthetic monthly archive of four regions that bloom in different seasons, with an island and clouds.</summary>
internal static class PlantedSea
{
    public static GeoGrid Grid { get; } = new(new(24, 58), 0.1, 0.1, 20, 24);

    /// <summary>A pixel's region, in order of rising chlorophyll, or -1 on the island.</summary>
    public static int RegionOf(int pixel) =>
        (pixel % Grid.Columns, pixel / Grid.Columns) switch
        {
            (>= 3 and < 6, >= 3 and < 5) => -1,
            var (x, y) when double.Hypot(x - 15, y - 10) < 4.5 => 3,
            var (x, y) when x + y < 14 => 0,
            (_, < 10) => 1,
            _ => 2,
        };

    /// <summary>A region's log10 chlorophyll without noise. Region r peaks r quarters of a year after 1 January.</summary>
    public static double Cycle(int region, double day) =>
        -0.6 + (0.1 * region) + (0.3 * double.CosPi((2 * day / SeaSeries.DaysPerYear) - (region / 2.0)));

    public static Archive Archive(
        int months = 48,
        double noise = 0.1,
        double cloud = 0.2,
        Func<int, int, double>? anomaly = null
    )
    {
        var random = new Random(1);
        var first = new DateTimeOffset(2015, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return new(
            Grid,
            Quantity.Chlorophyll,
            [
                .. Enumerable
                    .Range(0, months)
                    .Select(month =>
                    {
                        var image = new Image(
                            first.AddMonths(month),
                            first.AddMonths(month + 1),
                            new float[Grid.Pixels]
                        );
                        for (int pixel = 0; pixel < Grid.Pixels; pixel++)
                        {
                            int region = RegionOf(pixel);
                            image.Values[pixel] =
                                region < 0 || random.NextDouble() < cloud
                                    ? float.NaN
                                    : (float)
                                        double.Exp10(
                                            Cycle(region, SeaSeries.DaysOf(image.Time))
                                                + (anomaly?.Invoke(region, month) ?? 0)
                                                + (noise * random.Gaussian())
                                        );
                        }

                        return image;
                    }),
            ]
        );
    }

    public static string Save(this Archive archive, string path)
    {
        GridWriter.Write(
            path,
            "synthetic",
            archive,
            Layer.Of(archive.Quantity, [.. archive.Images.Select(image => image.Values)])
        );
        return path;
    }
}
