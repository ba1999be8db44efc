using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Exploration;

/// <summary>
/// How much of the variance about each cell's mean is the seasonal cycle. The anomalies are from cycles fitted without
/// their own year, so a cycle gets no credit for following noise.
/// </summary>
/// <param name="Share">Over the whole sea, from 0 to 1.</param>
/// <param name="CellShares">In each cell.</param>
/// <param name="Monthly">The cycle's mean over the sea in the middle of each month.</param>
internal sealed record Seasonality(double Share, float[] CellShares, double[] Monthly)
{
    public int PeakMonth => 1 + Array.IndexOf(Monthly, Monthly.Max());

    public static Seasonality Of(SeaSeries series, SeasonalCycle cycle, SeaSeries anomalies)
    {
        int cells = series.Sea.Cells;
        double[] sums = new double[cells];
        double[] squares = new double[cells];
        double[] left = new double[cells];
        int[] seen = new int[cells];
        for (int image = 0; image < series.Count; image++)
        {
            ReadOnlySpan<float> values = series.Values[image],
                departures = anomalies.Values[image];
            for (int cell = 0; cell < cells; cell++)
            {
                if (!float.IsNaN(values[cell]))
                {
                    sums[cell] += values[cell];
                    squares[cell] += (double)values[cell] * values[cell];
                    left[cell] += departures[cell] * departures[cell];
                    seen[cell]++;
                }
            }
        }

        double[] total = [.. squares.Select((square, cell) => square - (sums[cell] * sums[cell] / seen[cell]))];
        return new(
            Explained(left.Sum(), total.Sum()),
            [.. left.Zip(total, (rest, whole) => (float)Explained(rest, whole))],
            [
                .. DayNumbers.Months.Select(month =>
                    (double)TensorPrimitives.Average<float>(cycle.At(DayNumbers.MiddleOf(month)))
                ),
            ]
        );

        static double Explained(double rest, double whole) => whole > 1e-9 ? Math.Max(0, 1 - (rest / whole)) : 0;
    }
}
