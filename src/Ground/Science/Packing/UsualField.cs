using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>Each cell's mean over some cloudy images.</summary>
internal static class UsualField
{
    private const int Rounds = 4;

    // A cell's mean is drawn towards its neighbours' by this many images' worth.
    private const float NeighboursWorthImages = 3;

    // A day's level is drawn towards the usual by this many cells' worth.
    private const float UsualWorthCells = 20;

    /// <summary>
    /// Fits a level for each day together with the mean for each cell. A plain mean would make a cell that was clear
    /// only during a bloom look always rich.
    /// </summary>
    public static float[] Of(SeaSeries series)
    {
        int cells = series.Sea.Cells;
        float[] levels = new float[series.Count];
        float[] mean = new float[cells];
        float[] departure = new float[cells];
        float[] seen = new float[cells];
        for (int round = 0; round < Rounds; round++)
        {
            mean = MeanLess(series, levels);
            for (int image = 0; image < series.Count; image++)
            {
                TensorPrimitives.Subtract(series.Values[image], mean, departure);
                GapKernels.Split(departure, departure, seen);
                levels[image] =
                    TensorPrimitives.Sum<float>(departure) / (TensorPrimitives.Sum<float>(seen) + UsualWorthCells);
            }
        }

        TensorPrimitives.Add(mean, levels.Average(), mean);
        return mean;
    }

    private static float[] MeanLess(SeaSeries series, float[] levels)
    {
        int cells = series.Sea.Cells;
        float[] sums = new float[cells];
        float[] counts = new float[cells];
        float[] values = new float[cells];
        float[] seen = new float[cells];
        for (int image = 0; image < series.Count; image++)
        {
            GapKernels.Split(series.Values[image], values, seen);
            TensorPrimitives.MultiplyAdd(seen, -levels[image], values, values);
            TensorPrimitives.Add<float>(sums, values, sums);
            TensorPrimitives.Add<float>(counts, seen, counts);
        }

        float whole = TensorPrimitives.Sum<float>(sums) / TensorPrimitives.Sum<float>(counts);
        float[] nearSums = [.. sums];
        float[] nearCounts = [.. counts];
        var blur = new SeaBlur(series.Sea, 1);
        blur.Sum(nearSums);
        blur.Sum(nearCounts);
        for (int cell = 0; cell < cells; cell++)
        {
            float near = (nearSums[cell] + (0.01f * whole)) / (nearCounts[cell] + 0.01f);
            values[cell] = (sums[cell] + (NeighboursWorthImages * near)) / (counts[cell] + NeighboursWorthImages);
        }

        return values;
    }
}
