using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>Sums up two layers as the residual of version 1, which has one decay time and one range.</summary>
internal static class OnePace
{
    private const int Pairs = 400;

    /// <summary>
    /// They agree with the layers at a lag of half the slow decay time, and at a quarter of the way across the sea.
    /// </summary>
    public static Residual Of(Sea sea, TimeScales scales, float[] sdLog10)
    {
        double lagDays = scales.Slow.DecayDays / 2;
        double kept = new[] { scales.Fast, scales.Slow }.Sum(layer =>
            layer.Variance * Math.Exp(-lagDays / layer.DecayDays)
        );
        double pixels = Math.Max(1, Math.Sqrt(sea.Cells) / 4);
        double correlation = MeanCorrelation(sea, scales, pixels);
        double rangeKm = -pixels * sea.Grid.PixelKm / Math.Log(Math.Clamp(correlation, 0.05, 0.95));
        return new(sdLog10, Math.Min(1e4, rangeKm), -lagDays / Math.Log(Math.Clamp(kept, 0.01, 0.99)), Nugget: 0.01);
    }

    private static double MeanCorrelation(Sea sea, TimeScales scales, double pixels)
    {
        var random = new SplitMix(1);
        var other = new Sites(1);
        Span<double> correlation = stackalloc double[1];
        double sum = 0;
        int count = 0;
        for (int pair = 0; pair < Pairs; pair++)
        {
            int from = random.Next(sea.Cells);
            GridPoint start = sea.PointOf(from);
            (double north, double east) = double.SinCosPi(2 * random.NextDouble());
            if (sea.CellAt(new GridPoint(start.X + (pixels * east), start.Y + (pixels * north))) is >= 0 and int to)
            {
                other.Set(0, Site.Of(sea, scales.UsualLog10.Span, to));
                foreach (ResidualLayer layer in (ReadOnlySpan<ResidualLayer>)[scales.Fast, scales.Slow])
                {
                    other.Correlate(layer, Site.Of(sea, scales.UsualLog10.Span, from), correlation);
                    sum += layer.Variance * correlation[0];
                }

                count++;
            }
        }

        return sum / Math.Max(1, count);
    }
}
