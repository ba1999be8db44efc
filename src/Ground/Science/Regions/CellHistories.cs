using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Ground.Science.Regions;

/// <summary>The points that are clustered: each cell's series, less that of the mean cell.</summary>
/// <param name="Points">A row for each cell and a column for each time.</param>
/// <param name="Days">The times.</param>
internal sealed record CellHistories(Dense<float> Points, double[] Days)
{
    // A longer archive is averaged over runs of images. Twenty years still keep a value for every month.
    private const int MostTimes = 256;

    public static CellHistories Of(SeaSeries filled)
    {
        int[][] runs = [.. Enumerable.Range(0, filled.Count).Chunk((filled.Count + MostTimes - 1) / MostTimes)];
        var points = new Dense<float>(filled.Sea.Cells, runs.Length);
        float[] field = new float[points.Rows];
        for (int time = 0; time < runs.Length; time++)
        {
            Array.Clear(field);
            foreach (int image in runs[time])
            {
                TensorPrimitives.MultiplyAdd(filled.Values[image], 1f / runs[time].Length, field, field);
            }

            float mean = TensorPrimitives.Average<float>(field);
            for (int cell = 0; cell < field.Length; cell++)
            {
                points[cell, time] = field[cell] - mean;
            }
        }

        return new(points, [.. runs.Select(run => run.Average(image => filled.Days[image]))]);
    }

    /// <summary>The cells in order, or a fixed random choice if there are too many. Every nth cell could line up with the grid's columns.</summary>
    public int[] Sample(int most)
    {
        var random = new SplitMix(0);
        return [.. Enumerable.Range(0, Points.Rows).OrderBy(_ => random.NextBits()).Take(most).Order()];
    }

    /// <summary>Some cells at some times, which may repeat. By default, at every time.</summary>
    public CellHistories Select(int[] cells, int[]? times = null)
    {
        times ??= [.. Enumerable.Range(0, Days.Length)];
        return new(Points.Pick(cells, times), [.. times.Select(time => Days[time])]);
    }

    /// <summary>The leading principal axes, a row for each.</summary>
    public Dense<float> Axes(int most)
    {
        Dense<float> gram = MatrixProduct.Of(Points, Points, Transpose.Left);
        int size = gram.Rows;
        Matrix<double> vectors = gram.Eigen().EigenVectors;
        float[] leading =
        [
            .. vectors.EnumerateColumns().Reverse().Take(most).SelectMany(axis => axis.Select(value => (float)value)),
        ];
        return new(leading, leading.Length / size, size);
    }
}
