using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>
/// The DINEOF iteration (Beckers and Rixen 2003): project a centred series on its leading modes, put the result in its
/// gaps, and repeat. The modes come from the series smoothed in time (Alvera-Azcárate et al. 2009).
/// </summary>
/// <remarks>
/// The modes hardly change from one iteration to the next. So one step of orthogonal iteration from the last ones takes
/// the place of a singular value decomposition, has the same fixed point, and needs one pass over memory.
/// </remarks>
internal sealed class Dineof
{
    public const int MostIterations = 30;

    // Dreano's diffusion in each pass of the filter, in squared steps.
    private const float Diffusion = 0.005f;

    // The iteration ends when the gaps change by less than this share of the series' standard deviation.
    private const double Tolerance = 4e-3;
    private const int WarmUps = 2;

    private readonly Dense<float> _gappy;
    private readonly float[] _conductance;
    private readonly int _passes;
    private readonly double _settledChange;
    private Dense<float> _vectors;

    /// <param name="centred">Departures from each cell's mean.</param>
    /// <param name="passes">How often the temporal filter is applied.</param>
    public Dineof(SeaSeries centred, int passes)
    {
        _gappy = centred.Values;
        _passes = passes;
        _vectors = new(0, centred.Count);
        Filled = new(centred.Count, centred.Sea.Cells);
        double stepDays = centred.StepDays,
            seen = GapKernels.Seen(_gappy.Span),
            squares = 0;
        _conductance =
        [
            .. centred
                .Days.Skip(1)
                .Zip(centred.Days, (later, earlier) =>
                    Diffusion / (float)Math.Pow(Math.Max(0.5, (later - earlier) / stepDays), 2)
                ),
        ];
        for (int image = 0; image < centred.Count; image++)
        {
            GapKernels.Patch(_gappy[image], Filled[image], Filled[image]);
            squares += GapKernels.SumOfSquares(_gappy[image]);
        }

        _settledChange = Tolerance * Tolerance * squares / Math.Max(1, seen) * (_gappy.Span.Length - seen);
    }

    /// <summary>The series with the latest estimate in its gaps.</summary>
    public Dense<float> Filled { get; }

    /// <summary>Adds modes up to a count, and iterates until the gaps settle.</summary>
    public void Converge(int modes, CancellationToken cancel)
    {
        Grow(modes);
        for (int iteration = 0; iteration < MostIterations && Iterate() > _settledChange; iteration++)
        {
            cancel.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Adds modes up to a count, and leaves the gaps as they are.</summary>
    public void Grow(int modes)
    {
        _vectors = LeadingModes.Extended(_vectors, modes);
        for (int iteration = 0; iteration < WarmUps; iteration++)
        {
            Iterate(refill: false);
        }
    }

    /// <summary>One iteration. Returns the sum of the squared changes in the gaps.</summary>
    public double Iterate(bool refill = true)
    {
        Dense<float> smooth = Filtered(_vectors);
        double[] changes = new double[(Filled.Columns / CellBlocks.Width) + 1];
        _vectors = Filtered(CellBlocks.Sum(_vectors.Rows, Filled, (sum, block, cell) =>
            {
                changes[cell / CellBlocks.Width] = refill
                    ? Refill(block, _gappy.Window(0, cell, block.Rows, block.Columns))
                    : 0;
                MatrixProduct.Add(sum, 1, MatrixProduct.Of(smooth, block), block, Transpose.Right);
            }));
        LeadingModes.Orthonormalise(_vectors);
        return changes.Sum();
    }

    private double Refill(Dense<float> block, Dense<float> gappy)
    {
        const int ImagesAtOnce = 24;
        Dense<float> loadings = MatrixProduct.Of(_vectors, block),
            buffer = new(ImagesAtOnce, block.Columns);
        double change = 0;
        for (int first = 0; first < block.Rows; first += ImagesAtOnce)
        {
            Dense<float> projected = buffer.Window(0, 0, Math.Min(ImagesAtOnce, block.Rows - first), block.Columns);
            projected.Clear();
            MatrixProduct.Add(
                projected,
                1,
                _vectors.Window(0, first, _vectors.Rows, projected.Rows),
                loadings,
                Transpose.Left
            );
            for (int row = 0; row < projected.Rows; row++)
            {
                GapKernels.Patch(gappy[first + row], projected[row], projected[row]);
                change += Math.Pow(TensorPrimitives.Distance<float>(projected[row], block[first + row]), 2);
                projected[row].CopyTo(block[first + row]);
            }
        }

        return change;
    }

    /// <summary>Diffuses each row along time. The filter is symmetric, so filtering the vectors equals filtering the series.</summary>
    private Dense<float> Filtered(Dense<float> vectors)
    {
        Dense<float> filtered = vectors.Clone();
        float[] flux = new float[_conductance.Length];
        for (int mode = 0; mode < filtered.Rows; mode++)
        {
            Span<float> earlier = filtered[mode][..^1],
                later = filtered[mode][1..];
            for (int pass = 0; pass < _passes; pass++)
            {
                TensorPrimitives.Subtract(later, earlier, flux);
                TensorPrimitives.Multiply<float>(flux, _conductance, flux);
                TensorPrimitives.Add(earlier, flux, earlier);
                TensorPrimitives.Subtract(later, flux, later);
            }
        }

        return filtered;
    }
}
