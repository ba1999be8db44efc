using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regression;

/// <summary>Least squares and the lasso, on variables scaled to unit variance. A constant variable gets no weight.</summary>
internal sealed class LinearModels
{
    private const int MostSweeps = 10_000;

    private readonly double[] _means;
    private readonly double[] _perSd;
    private readonly double _meanResponse;
    private readonly Dense<double> _correlations;
    private readonly double[] _covariances;

    public LinearModels(Cases cases)
    {
        var scaled = new Dense<double>(cases.Variables, cases.Count);
        _means = new double[scaled.Rows];
        _perSd = new double[scaled.Rows];
        _covariances = new double[scaled.Rows];
        _meanResponse = cases.Y.Average();
        for (int j = 0; j < scaled.Rows; j++)
        {
            double[] column = cases.Column(j);
            TensorPrimitives.Subtract(column, _means[j] = column.Average(), scaled[j]);
            double sd = TensorPrimitives.Norm<double>(scaled[j]) / Math.Sqrt(cases.Count);
            _perSd[j] = sd > 1e-9 * Math.Abs(_means[j]) ? 1 / sd : 0;
            TensorPrimitives.Multiply(scaled[j], _perSd[j], scaled[j]);
            _covariances[j] = TensorPrimitives.Dot<double>(scaled[j], cases.Y) / cases.Count;
        }

        _correlations = new(scaled.Rows, scaled.Rows);
        MatrixProduct.Add(_correlations, 1.0 / cases.Count, scaled, scaled, Transpose.Right);
    }

    /// <summary>The least penalty at which the lasso uses no variable.</summary>
    public double StrongestPenalty => _covariances.Select(Math.Abs).Append(0).Max();

    /// <summary>Collinear variables share their weight, because of a ridge too faint to matter otherwise.</summary>
    public TermModel LeastSquares()
    {
        Dense<double> system = _correlations.Clone();
        double[] weights = [.. _covariances];
        system.AddToDiagonal(1e-8);
        PositiveDefinite.Factor(system).Solve(weights);
        return Model(weights);
    }

    /// <summary>Minimises half the mean squared error plus the penalty times the sum of absolute scaled weights, by coordinate descent.</summary>
    public TermModel Lasso(double penalty)
    {
        double[] weights = new double[_covariances.Length];
        double change = double.PositiveInfinity,
            settled = 1e-10 * StrongestPenalty;
        for (int sweep = 0; sweep < MostSweeps && change > settled; sweep++)
        {
            change = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                double alone =
                    _covariances[j]
                    - TensorPrimitives.Dot<double>(_correlations[j], weights)
                    + (_correlations[j, j] * weights[j]);
                double shrunk = Math.CopySign(Math.Max(0, Math.Abs(alone) - penalty), alone);
                change = Math.Max(change, Math.Abs(shrunk - weights[j]));
                weights[j] = shrunk;
            }
        }

        return Model(weights);
    }

    private TermModel Model(double[] weights) =>
        new(
            _meanResponse,
            [.. weights.Select((weight, j) => (Func<double, double>)(x => weight * _perSd[j] * (x - _means[j])))]
        );
}
