using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>Minimises |y - X beta|^2 + lambda beta' S beta. X = QR is factored once, for any number of penalties.</summary>
internal sealed class PenalisedRegression
{
    private readonly Dense<double> _r;
    private readonly double[] _projected;
    private readonly double _unexplained;
    private readonly int _points;

    /// <param name="design">X, of full column rank.</param>
    /// <param name="response">y.</param>
    public PenalisedRegression(Dense<double> design, ReadOnlySpan<double> response)
    {
        Dense<double> columns = design.Transposed();
        double[] y = response.ToArray();
        _points = design.Rows;
        _r = new(design.Columns, design.Columns);
        for (int k = 0; k < columns.Rows; k++)
        {
            Span<double> reflector = columns[k][k..];
            _r[k, k] = Spectrum.MakeReflector(reflector);
            Spectrum.Reflect(reflector, y.AsSpan(k));
            for (int later = k + 1; later < columns.Rows; later++)
            {
                // With a knot at every point X is triangular already.
                if (reflector[0] != 0)
                {
                    Spectrum.Reflect(reflector, columns[later][k..]);
                }

                _r[k, later] = columns[later, k];
            }
        }

        _projected = y[..columns.Rows];
        _unexplained = TensorPrimitives.SumOfSquares<double>(y.AsSpan(columns.Rows));
    }

    /// <summary>beta without a penalty.</summary>
    public double[] LeastSquares() => Unwhiten([.. _projected]);

    /// <summary>The GCV score of every lambda, from one eigendecomposition of inv(R') S inv(R).</summary>
    public GcvCurve Curve(Dense<double> penalty) =>
        new(Spectrum.Of(Whiten(penalty), _projected), _unexplained, _points);

    public double[] Solve(Dense<double> penalty, double lambda)
    {
        Dense<double> system = Whiten(penalty);
        TensorPrimitives.Multiply(system.Span, lambda, system.Span);
        system.AddToDiagonal(1);
        if (Cholesky.TryFactor(system) is not { } factor)
        {
            throw new InputException($"a lambda of {lambda:G3} is too large to solve with. Give a smaller one.");
        }

        double[] whitened = [.. _projected];
        factor.Solve(whitened);
        return Unwhiten(whitened);
    }

    private double[] Unwhiten(double[] whitened)
    {
        SchurElimination.BackSubstitute(_r, new(whitened, whitened.Length, 1));
        return whitened;
    }

    private Dense<double> Whiten(Dense<double> penalty) =>
        ForwardSubstitute(ForwardSubstitute(penalty.Clone()).Transposed());

    /// <summary>Replaces B with inv(R')B.</summary>
    private Dense<double> ForwardSubstitute(Dense<double> b)
    {
        for (int i = 0; i < b.Rows; i++)
        {
            TensorPrimitives.Divide(b[i], _r[i, i], b[i]);
            for (int later = i + 1; later < b.Rows; later++)
            {
                if (_r[i, later] != 0)
                {
                    TensorPrimitives.MultiplyAdd(b[i], -_r[i, later], b[later], b[later]);
                }
            }
        }

        return b;
    }
}
