using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>Sums over a series in blocks of cells that fit in cache, on all cores, with the same result on any number of them.</summary>
internal static class CellBlocks
{
    public const int Width = 256;

    private const int Shares = 8;

    /// <param name="rows">The rows of the sum. It has a column for each image.</param>
    /// <param name="series">A row for each image and a column for each cell.</param>
    /// <param name="add">Takes a partial sum to add to, a block of the series, and the block's first cell.</param>
    public static Dense<float> Sum(int rows, Dense<float> series, Action<Dense<float>, Dense<float>, int> add)
    {
        var sums = new Dense<float>[Shares];
        Parallel.For(0, Shares, share =>
        {
            sums[share] = new(rows, series.Rows);
            for (int cell = share * Width; cell < series.Columns; cell += Shares * Width)
            {
                add(sums[share], series.Window(0, cell, series.Rows, Math.Min(Width, series.Columns - cell)), cell);
            }
        });
        foreach (Dense<float> sum in sums.Skip(1))
        {
            TensorPrimitives.Add(sums[0].Span, sum.Span, sums[0].Span);
        }

        return sums[0];
    }
}
