using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>All that an image says of the amplitudes a: its squared error is |Values - Operator a|^2 plus a constant.</summary>
/// <param name="Operator">The upper triangular root of L'H'HL, for modes L and the selection H of seen cells.</param>
/// <param name="Values">inv(Operator') L'H'z, for the image z.</param>
internal sealed record ModeObservation(Dense<double> Operator, double[] Values)
{
    // Keeps the root real when clouds hide the whole of a mode.
    private const double Ridge = 1e-4;

    /// <param name="loadings">A row for each cell and a column for each of the orthonormal modes.</param>
    /// <param name="image">The image, with its gaps.</param>
    public static ModeObservation Of(Dense<float> loadings, ReadOnlySpan<float> image)
    {
        // The modes are orthonormal, so the products over a few gaps give those over all the rest.
        int modes = loadings.Columns,
            seen = GapKernels.Seen(image),
            gathered = 0;
        bool byGaps = 2 * seen > image.Length;
        Dense<float> rows = new(CellBlocks.Width, modes),
            products = new(modes, modes);
        for (int cell = 0; cell < image.Length; cell++)
        {
            if (float.IsNaN(image[cell]) == byGaps)
            {
                loadings[cell].CopyTo(rows[gathered++]);
            }

            if (gathered == rows.Rows || cell == image.Length - 1)
            {
                MatrixProduct.Add(
                    products,
                    byGaps ? -1 : 1,
                    rows.Window(0, 0, gathered, modes),
                    rows.Window(0, 0, gathered, modes),
                    Transpose.Left
                );
                gathered = 0;
            }
        }

        float[] values = new float[image.Length],
            projection = new float[modes];
        GapKernels.Split(image, values, new float[image.Length]);
        RowKernels.AddCombination<float>(projection, values, loadings);
        var root = new Dense<double>(modes, modes);
        TensorPrimitives.ConvertChecked<float, double>(products.Span, root.Span);
        root.AddToDiagonal(Ridge + (byGaps ? 1 : 0));
        double[] whitened = [.. projection.Select(value => (double)value)];
        PositiveDefinite.Factor(root).Whiten(whitened);
        for (int mode = 1; mode < modes; mode++)
        {
            root[mode][..mode].Clear();
        }

        return new(root, whitened);
    }
}

/// <summary>The Kalman filter on mode amplitudes: Dreano's appendix, equations 23 to 27.</summary>
internal sealed class ModeFilter(ModeDynamics dynamics, double noiseVariance)
{
    private readonly double[] _state = new double[dynamics.Size];
    private readonly Dense<double> _carried = new(dynamics.Modes, dynamics.Size);
    private readonly Dense<double> _system = new(dynamics.Modes, dynamics.Modes + dynamics.Size + 1);
    private Dense<double> _covariance = dynamics.Stationary.Clone();
    private Dense<double> _spare = new(dynamics.Size, dynamics.Size);

    /// <summary>The present amplitudes.</summary>
    public ReadOnlySpan<double> Amplitudes => _state.AsSpan(0, dynamics.Modes);

    /// <summary>Moves one step on.</summary>
    public void Advance()
    {
        int modes = dynamics.Modes,
            older = dynamics.Size - modes;
        double[] before = [.. _state];
        before.AsSpan(0, older).CopyTo(_state.AsSpan(modes));
        _carried.Clear();
        MatrixProduct.Add(_carried, 1, dynamics.Transition, _covariance);
        dynamics.Noise.CopyTo(_spare.Corner(modes));
        MatrixProduct.Add(_spare.Corner(modes), 1, _carried, dynamics.Transition, Transpose.Right);
        _carried.Window(0, 0, modes, older).CopyTo(_spare.Window(0, modes, modes, older));
        _covariance.Corner(older).CopyTo(_spare.Window(modes, modes, older, older));
        for (int mode = 0; mode < modes; mode++)
        {
            _state[mode] = TensorPrimitives.Dot<double>(dynamics.Transition[mode], before);
            for (int other = mode + 1; other < dynamics.Size; other++)
            {
                _spare[other, mode] = _spare[mode, other];
            }
        }

        (_covariance, _spare) = (_spare, _covariance);
    }

    /// <summary>Takes in an image, and returns the squared error that the forecast had on it, less a constant of the image.</summary>
    public double Assimilate(ModeObservation image)
    {
        // Factoring [S, HP, innovation] whitens the last two, and the update is then a product of whitened parts.
        int modes = dynamics.Modes;
        Dense<double> gain = _system.Window(0, modes, modes, dynamics.Size);
        _system.Clear();
        MatrixProduct.Add(gain, 1, image.Operator, _covariance.Window(0, 0, modes, dynamics.Size));
        MatrixProduct.Add(_system.Corner(modes), 1, gain.Corner(modes), image.Operator, Transpose.Right);
        double squares = 0;
        for (int mode = 0; mode < modes; mode++)
        {
            _system[mode, mode] += noiseVariance;
            _system[mode][^1] = image.Values[mode] - TensorPrimitives.Dot(image.Operator[mode], Amplitudes);
            squares += _system[mode][^1] * _system[mode][^1];
        }

        PositiveDefinite.Factor(_system);
        RowKernels.AddCombination<double>(
            _state,
            [.. Enumerable.Range(0, modes).Select(mode => _system[mode][^1])],
            gain
        );
        MatrixProduct.Add(_covariance, -1, gain, gain, Transpose.Left);
        return squares;
    }
}
