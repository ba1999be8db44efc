using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>
/// Finds values that are wild both for their cell and beside every neighbour, as at a cloud's edge. A bloom is wild for
/// its cell too, but its neighbours bear it out.
/// </summary>
internal static class OutlierScreen
{
    // In standard deviations of the cell's series: from its mean, and beyond the range of its neighbours' departures.
    private const float FromMean = 4;
    private const float BeyondNeighbours = 3;

    // Fewer values than this say too little of what is usual in a cell.
    private const int FewestValues = 10;

    /// <summary>The series with gaps in place of its outliers, and their number.</summary>
    public static (SeaSeries Series, int Outliers) Apply(SeaSeries series)
    {
        (float[] mean, float[] sd) = Usual(series);
        Dense<float> screened = series.Values.Clone();
        int outliers = 0;
        Parallel.For(0, series.Count, image =>
        {
            ReadOnlySpan<float> field = series.Values[image];
            for (int cell = 0; cell < field.Length; cell++)
            {
                float departure = field[cell] - mean[cell];
                if (
                    Math.Abs(departure) > FromMean * sd[cell]
                    && Math.Abs(departure) - Support(series.Sea, field, mean, cell) > BeyondNeighbours * sd[cell]
                )
                {
                    screened[image, cell] = float.NaN;
                    Interlocked.Increment(ref outliers);
                }
            }
        });
        return (series with { Values = screened }, outliers);
    }

    /// <summary>The largest departure of a neighbour in the same direction as the cell's.</summary>
    private static float Support(Sea sea, ReadOnlySpan<float> field, float[] mean, int cell)
    {
        GridPoint point = sea.PointOf(cell);
        float sign = MathF.Sign(field[cell] - mean[cell]);
        float most = 0;
        for (int around = 0; around < 9; around++)
        {
            int other = sea.CellAt(new GridPoint(point.X + (around % 3) - 1, point.Y + (around / 3) - 1));
            most = other < 0 || other == cell ? most : float.MaxNumber(most, sign * (field[other] - mean[other]));
        }

        return most;
    }

    /// <summary>Each cell's mean, and a standard deviation from absolute departures, which an outlier hardly inflates.</summary>
    private static (float[] Mean, float[] Sd) Usual(SeaSeries series)
    {
        int cells = series.Sea.Cells;
        float[] mean = series.CellMeans(),
            sd = new float[cells],
            counts = new float[cells],
            values = new float[cells],
            seen = new float[cells];
        for (int image = 0; image < series.Count; image++)
        {
            TensorPrimitives.Subtract(series.Values[image], mean, values);
            GapKernels.Split(values, values, seen);
            TensorPrimitives.Abs<float>(values, values);
            TensorPrimitives.Add<float>(sd, values, sd);
            TensorPrimitives.Add<float>(counts, seen, counts);
        }

        // With no neighbour there is nothing to bear a bloom out.
        float normal = MathF.Sqrt(MathF.PI / 2);
        return (
            mean,
            [
                .. sd.Select(
                    (sum, cell) =>
                        counts[cell] < FewestValues || cells == 1 ? float.PositiveInfinity : normal * sum / counts[cell]
                ),
            ]
        );
    }
}
