using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>How much each cell varies beside the others: a factor whose mean square over the sea is 1.</summary>
internal static class VariabilityMap
{
    private const int MostSources = 500;

    // Squares are pooled over this many pixels along the usual field's contours, and this share of its spread across
    // them.
    private const double AlongPixels = 2.5;
    private const double AcrossShare = 0.25;

    // Water that was calm for weeks need not stay so, and a surprise there must not be magnified into the lively water.
    // So this share of the variance is spread evenly.
    private const double EvenShare = 0.2;

    // Water that was lively of late tends to stay so. An image loses a factor e of its say in this share of the record.
    private const double MemoryShare = 0.25;

    private const double LeastReliability = 0.3;
    private const double LeastVariance = 1e-6;

    /// <summary>
    /// A few weeks hold only a few events, so the map's contrast is part chance. It is kept as far as the two halves of
    /// the record agree about it, by the Spearman-Brown formula.
    /// </summary>
    public static float[] Of(SeaSeries anomalies, float[] usualLog10)
    {
        Sea sea = anomalies.Sea;
        List<List<int>> sources = CellGroups.AtMost(sea, [.. Enumerable.Range(0, sea.Cells)], MostSources);
        double memoryDays = MemoryShare * (anomalies.Days[^1] - anomalies.Days[0] + 1);
        Tally early = new(anomalies.Slice(..(anomalies.Count / 2)), sources, memoryDays);
        Tally late = new(anomalies.Slice((anomalies.Count / 2)..), sources, memoryDays);
        Tally all = new(anomalies, sources, memoryDays);
        var sites = new Sites(sources.Count);
        for (int source = 0; source < sources.Count; source++)
        {
            sites.Set(source, BlockMean.SiteOf(sea, usualLog10, sources[source]));
        }

        double alongKm = AlongPixels * sea.Grid.PixelKm * Math.Max(1, Math.Sqrt((double)sea.Cells / sources.Count) / 2);
        var pool = new ResidualLayer(1, 1, [new(1, alongKm, alongKm / (AcrossShare * LayerFit.Contrast(usualLog10)))]);
        var logSd = new Dense<double>(3, sea.Cells);
        double[] weights = new double[sources.Count];
        for (int cell = 0; cell < sea.Cells; cell++)
        {
            sites.Correlate(pool, Site.Of(sea, usualLog10, cell), weights);
            logSd[0, cell] = early.LogSd(weights);
            logSd[1, cell] = late.LogSd(weights);
            logSd[2, cell] = all.LogSd(weights);
        }

        double agreement = Math.Max(0, Correlation(logSd[0], logSd[1]));
        double reliability = Math.Max(LeastReliability, 2 * agreement / (1 + agreement));
        Span<double> factors = logSd[2];
        TensorPrimitives.Multiply(factors, reliability, factors);
        TensorPrimitives.Exp(factors, factors);
        double rootMeanSquare = Math.Sqrt(TensorPrimitives.SumOfSquares<double>(factors) / sea.Cells);
        return
        [
            .. factors
                .ToArray()
                .Select(factor => (float)Math.Sqrt(double.Lerp(Math.Pow(factor / rootMeanSquare, 2), 1, EvenShare))),
        ];
    }

    private static double Correlation(Span<double> first, Span<double> second)
    {
        TensorPrimitives.Subtract(first, TensorPrimitives.Average<double>(first), first);
        TensorPrimitives.Subtract(second, TensorPrimitives.Average<double>(second), second);
        return TensorPrimitives.Dot<double>(first, second)
            / Math.Max(1e-12, TensorPrimitives.Norm<double>(first) * TensorPrimitives.Norm<double>(second));
    }

    /// <summary>The weighted sum of squares and count of values in each source.</summary>
    private sealed class Tally
    {
        private readonly double[] _squares;
        private readonly double[] _counts;
        private readonly double _meanSquare;

        public Tally(SeaSeries anomalies, List<List<int>> sources, double memoryDays)
        {
            _squares = new double[sources.Count];
            _counts = new double[sources.Count];
            for (int image = 0; image < anomalies.Count; image++)
            {
                double weight = Math.Exp((anomalies.Days[image] - anomalies.Days[^1]) / memoryDays);
                for (int source = 0; source < sources.Count; source++)
                {
                    foreach (int cell in sources[source])
                    {
                        if (anomalies.Values[image, cell] is not float.NaN and float value)
                        {
                            _squares[source] += weight * value * value;
                            _counts[source] += weight;
                        }
                    }
                }
            }

            _meanSquare = _squares.Sum() / Math.Max(1, _counts.Sum());
        }

        /// <summary>One value of the whole sea's size stands in where nothing near was seen.</summary>
        public double LogSd(double[] weights) =>
            Math.Log(
                LeastVariance
                    + (
                        (TensorPrimitives.Dot<double>(weights, _squares) + _meanSquare)
                        / (TensorPrimitives.Dot<double>(weights, _counts) + 1)
                    )
            ) / 2;
    }
}
