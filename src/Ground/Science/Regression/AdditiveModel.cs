using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regression;

/// <summary>A sum of penalised cubic splines, one in each variable, each as smooth as generalised cross-validation asks.</summary>
internal sealed class AdditiveModel
{
    // Bounds on the logarithm of a penalty relative to its spline's own sum of squares: from free to straight.
    private const double Free = -10;
    private const double Straight = 10;
    private const double Ridge = 1e-9;

    private readonly List<Smooth> _smooths = [];
    private readonly Cases _cases;
    private readonly double _inflation;
    private readonly double _totalSquares;
    private readonly int _size;

    // [X'X, R', X'y] for X'X = R'R. Factoring it with the penalties added also gives the trace of the influence matrix.
    private readonly Dense<double> _system;
    private readonly Dense<double> _factor;

    private AdditiveModel(Cases cases, int knots, double inflation)
    {
        _cases = cases;
        _inflation = inflation;
        foreach (
            int variable in Enumerable
                .Range(0, cases.Variables)
                .Where(variable => cases.Column(variable).Distinct().Skip(1).Any())
        )
        {
            _smooths.Add(new(variable, _size, cases.Column(variable), knots));
            _size += _smooths[^1].Size;
        }

        var design = new Dense<double>(cases.Count, _size + 1);
        double mean = cases.Y.Average();
        for (int row = 0; row < cases.Count; row++)
        {
            _smooths.ForEach(smooth =>
                smooth.Columns(cases.X[row, smooth.Variable]).CopyTo(design[row][smooth.First..])
            );
            design[row, _size] = cases.Y[row] - mean;
        }

        Dense<double> products = MatrixProduct.Of(design, design, Transpose.Left);
        _system = new(_size, (2 * _size) + 1);
        _factor = new(_size, (2 * _size) + 1);
        _totalSquares = products[_size, _size];
        for (int i = 0; i < _size; i++)
        {
            products[i, i] *= 1 + Ridge;
            products[i][.._size].CopyTo(_system[i]);
            _system[i][^1] = products[i, _size];
        }

        PositiveDefinite.Factor(products.Corner(_size));
        for (int i = 0; i < _size; i++)
        {
            for (int j = i; j < _size; j++)
            {
                _system[j, _size + i] = products[i, j];
            }
        }
    }

    /// <param name="cases">The cases.</param>
    /// <param name="knots">The knots of each spline.</param>
    /// <param name="inflation">A factor on the degrees of freedom in the score. 1.4 guards against its habit of overfitting (Kim and Gu 2004).</param>
    public static TermModel Fit(Cases cases, int knots = 5, double inflation = 1.4) =>
        new AdditiveModel(cases, knots, inflation).Search();

    private TermModel Search()
    {
        // The score can have several minima, so each penalty first scans its whole range.
        double[] logs = [.. _smooths.Select(_ => Straight)];
        double least = Score(logs, out _);
        foreach (double step in (double[])[2.5, 2.5, 1.2, 0.6, 0.3, 0.15])
        {
            for (int j = 0; j < logs.Length; j++)
            {
                (double best, double from, double to) =
                    step > 2 ? (logs[j], Free, Straight) : (logs[j], logs[j] - step, logs[j] + step);
                for (logs[j] = from; logs[j] <= to + 1e-9; logs[j] += step > 2 ? step : 2 * step)
                {
                    double score = Score(logs, out _);
                    if (score < least)
                    {
                        least = score;
                        best = logs[j];
                    }
                }

                logs[j] = best;
            }
        }

        Score(logs, out double[] coefficients);
        Func<double, double>[] terms = [.. Enumerable.Repeat<Func<double, double>>(_ => 0, _cases.Variables)];
        _smooths.ForEach(smooth =>
            terms[smooth.Variable] = x =>
                TensorPrimitives.Dot<double>(smooth.Columns(x), coefficients.AsSpan(smooth.First, smooth.Size))
        );
        return new(_cases.Y.Average(), terms);
    }

    /// <summary>The residual sum of squares over (cases - inflation * degrees of freedom)^2.</summary>
    private double Score(double[] logs, out double[] coefficients)
    {
        _system.CopyTo(_factor);
        for (int j = 0; j < logs.Length; j++)
        {
            _smooths[j].Penalise(_factor, Math.Exp(logs[j]));
        }

        coefficients = new double[_size];
        if (Cholesky.TryFactor(_factor) is null)
        {
            return double.PositiveInfinity;
        }

        double freedom = 1;
        double squares = _totalSquares;
        for (int i = _size - 1; i >= 0; i--)
        {
            freedom += TensorPrimitives.SumOfSquares<double>(_factor[i].Slice(_size, _size));
            coefficients[i] =
                (_factor[i][^1] - TensorPrimitives.Dot<double>(_factor[i][(i + 1).._size], coefficients.AsSpan(i + 1)))
                / _factor[i, i];
        }

        for (int i = 0; i < _size; i++)
        {
            squares +=
                coefficients[i]
                * (TensorPrimitives.Dot<double>(_system[i][.._size], coefficients) - (2 * _system[i][^1]));
        }

        double left = _cases.Count - (_inflation * freedom);
        return left > 0 ? squares / (left * left) : double.PositiveInfinity;
    }

    /// <summary>One variable's spline. The intercept takes its level, so its last coefficient is zero and its columns are centred.</summary>
    private sealed class Smooth
    {
        private readonly CubicSpline _spline;
        private readonly double[] _means;
        private readonly double _scale;

        public Smooth(int variable, int first, double[] values, int knots)
        {
            Variable = variable;
            First = first;
            _spline = new(values, knots);
            double[][] bases = [.. values.Select(_spline.Basis)];
            _means = [.. Enumerable.Range(0, Size).Select(column => bases.Average(basis => basis[column]))];
            double roughness = Enumerable.Range(0, Size).Sum(column => _spline.Roughness[column, column]);
            _scale = roughness > 0 ? values.Length / roughness : 0;
        }

        public int Variable { get; }

        public int First { get; }

        public int Size => _spline.Knots - 1;

        public double[] Columns(double x)
        {
            double[] columns = _spline.Basis(x)[..Size];
            TensorPrimitives.Subtract<double>(columns, _means, columns);
            return columns;
        }

        public void Penalise(Dense<double> system, double penalty)
        {
            for (int i = 0; i < Size; i++)
            {
                Span<double> row = system[First + i].Slice(First, Size);
                TensorPrimitives.MultiplyAdd(_spline.Roughness[i][..Size], penalty * _scale, row, row);
            }
        }
    }
}
