using System.Numerics;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Exploration;

/// <summary>The correlation of a cell's anomaly with its own some days later.</summary>
internal sealed record TimeLag(double Days, double Correlation);

/// <summary>Half the mean squared difference between anomalies some way apart.</summary>
internal sealed record SpaceLag(double Km, double Semivariance);

/// <summary>How anomalies hang together in time and space, from every pair of values that was seen. A lag with no pairs is left out.</summary>
internal static class Correlations
{
    private const int TimeLags = 24;

    /// <summary>Pooled over all cells. Images are paired by their times, so a missing one does no harm.</summary>
    public static TimeLag[] InTime(SeaSeries anomalies)
    {
        double stepDays = anomalies.StepDays;
        var sums = new PairSums[TimeLags + 1];
        for (int first = 0; first < anomalies.Count; first++)
        {
            for (
                int second = first;
                second < anomalies.Count
                    && Math.Round((anomalies.Days[second] - anomalies.Days[first]) / stepDays)
                        is <= TimeLags
                            and var lag;
                second++
            )
            {
                sums[(int)lag].Add(anomalies.Values[first], anomalies.Values[second]);
            }
        }

        return
        [
            .. sums.Index()
                .Where(lag => lag.Item.Squares > 0)
                .Select(lag => new TimeLag(lag.Index * stepDays, 1 - (lag.Item.Differences / lag.Item.Squares))),
        ];
    }

    /// <summary>The variogram along rows and along columns, out to half the grid.</summary>
    public static (SpaceLag[] EastWest, SpaceLag[] NorthSouth) InSpace(SeaSeries anomalies)
    {
        GeoGrid grid = anomalies.Sea.Grid;
        int[] across = Lags(grid.Columns),
            up = Lags(grid.Rows);
        PairSums[] east = new PairSums[across.Length],
            north = new PairSums[up.Length];
        for (int image = 0; image < anomalies.Count; image++)
        {
            ReadOnlySpan<float> pixels = anomalies.Sea.ToImage(anomalies.Values[image]);
            for (int lag = 0; lag < up.Length; lag++)
            {
                north[lag].Add(pixels[..^(up[lag] * grid.Columns)], pixels[(up[lag] * grid.Columns)..]);
            }

            for (int row = 0; row < grid.Rows; row++)
            {
                ReadOnlySpan<float> line = pixels.Slice(row * grid.Columns, grid.Columns);
                for (int lag = 0; lag < across.Length; lag++)
                {
                    east[lag].Add(line[..^across[lag]], line[across[lag]..]);
                }
            }
        }

        return (
            Variogram(east, across, grid.PixelWidthKm((grid.Rows - 1) / 2.0)),
            Variogram(north, up, grid.PixelHeightKm)
        );

        // Close together at first, where the curve bends.
        static int[] Lags(int pixels) =>
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(step => (int)Math.Round(Math.Pow(1.35, step)))
                    .Distinct()
                    .Where(lag => lag <= pixels / 2),
            ];

        static SpaceLag[] Variogram(PairSums[] sums, int[] lags, double pixelKm) =>
            [
                .. sums.Zip(lags)
                    .Where(lag => lag.First.Count > 0)
                    .Select(lag => new SpaceLag(lag.Second * pixelKm, lag.First.Differences / (2 * lag.First.Count))),
            ];
    }

    /// <summary>The number of pairs (a, b) without NaN, and their sums of (a - b)^2 and of a^2 + b^2.</summary>
    private record struct PairSums(double Count, double Differences, double Squares)
    {
        public void Add(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
        {
            Vector<float> count = default,
                differences = default,
                squares = default;
            int at = 0;
            for (; at + Vector<float>.Count <= first.Length; at += Vector<float>.Count)
            {
                Vector<float> a = new(first[at..]),
                    b = new(second[at..]),
                    seen = ~Vector.IsNaN(a - b);
                count += seen & Vector<float>.One;
                differences += seen & ((a - b) * (a - b));
                squares += seen & ((a * a) + (b * b));
            }

            Add(Vector.Sum(count), Vector.Sum(differences), Vector.Sum(squares));
            for (; at < first.Length; at++)
            {
                float a = first[at];
                float b = second[at];
                if (!float.IsNaN(a - b))
                {
                    Add(1, (a - b) * (a - b), (a * a) + (b * b));
                }
            }
        }

        private void Add(float count, float differences, float squares) =>
            this = new(Count + count, Differences + differences, Squares + squares);
    }
}
