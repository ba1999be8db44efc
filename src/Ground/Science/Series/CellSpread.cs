using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>How large departures are in each cell.</summary>
internal static class CellSpread
{
    /// <summary>Above zero, so that a constant field divides safely, and below the precision of any product.</summary>
    public const float Least = 1e-9f;

    // A cell's own mean square is a noisy estimate, so it gets this many images' worth of its neighbours'.
    private const float NeighboursWorthImages = 20;

    /// <summary>The root mean square of each cell's values.</summary>
    public static float[] Of(SeaSeries departures)
    {
        int cells = departures.Sea.Cells;
        float[] squares = new float[cells],
            counts = new float[cells],
            values = new float[cells],
            seen = new float[cells];
        for (int image = 0; image < departures.Count; image++)
        {
            GapKernels.Split(departures.Values[image], values, seen);
            TensorPrimitives.MultiplyAdd<float>(values, values, squares, squares);
            TensorPrimitives.Add<float>(counts, seen, counts);
        }

        float whole = TensorPrimitives.Sum<float>(squares) / Math.Max(1, TensorPrimitives.Sum<float>(counts));
        float[] nearSquares = [.. squares],
            nearCounts = [.. counts];
        var blur = new SeaBlur(departures.Sea, 1.5);
        blur.Sum(nearSquares);
        blur.Sum(nearCounts);
        for (int cell = 0; cell < cells; cell++)
        {
            float near = (nearSquares[cell] + (0.1f * whole)) / (nearCounts[cell] + 0.1f);
            values[cell] = Math.Max(
                Least,
                MathF.Sqrt((squares[cell] + (NeighboursWorthImages * near)) / (counts[cell] + NeighboursWorthImages))
            );
        }

        return values;
    }

    /// <summary>The departures, each divided by its cell's spread and its image's factor.</summary>
    public static SeaSeries Divide(SeaSeries departures, float[] spread, float[] factors)
    {
        var values = new Dense<float>(departures.Count, departures.Sea.Cells);
        for (int image = 0; image < values.Rows; image++)
        {
            TensorPrimitives.Divide(departures.Values[image], spread, values[image]);
            TensorPrimitives.Divide(values[image], factors[image], values[image]);
        }

        return departures with
        {
            Values = values,
        };
    }
}
