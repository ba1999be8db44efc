using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regression;

/// <summary>
/// A natural cubic spline whose coefficients are its values at the knots (Wood 2017, section 5.3.1). It is straight
/// beyond the outer knots.
/// </summary>
internal sealed class CubicSpline
{
    private readonly double[] _knots;

    // Row j gives the second derivative at knot j from the coefficients.
    private readonly Dense<double> _curvature;

    /// <summary>Places knots at even quantiles of the distinct values, of which there must be at least two.</summary>
    public CubicSpline(IEnumerable<double> values, int mostKnots)
    {
        double[] distinct = [.. values.Distinct().Order()];
        int count = Math.Min(mostKnots, distinct.Length),
            inner = count - 2;
        _knots =
        [
            .. Enumerable
                .Range(0, count)
                .Select(knot => Quantile(distinct, knot * (distinct.Length - 1.0) / (count - 1))),
        ];

        // Continuity of slope gives B * (second derivatives) = D * coefficients.
        Dense<double> b = new(inner, inner),
            d = new(inner, count);
        for (int i = 0; i < inner; i++)
        {
            double left = _knots[i + 1] - _knots[i],
                right = _knots[i + 2] - _knots[i + 1];
            d[i, i] = 1 / left;
            d[i, i + 1] = -(1 / left) - (1 / right);
            d[i, i + 2] = 1 / right;
            b[i, i] = (left + right) / 3;
            if (i > 0)
            {
                b[i - 1, i] = left / 6;
            }
        }

        CholeskyFactor<double> factor = PositiveDefinite.Factor(b);
        _curvature = new(count, count);
        for (int knot = 0; knot < count; knot++)
        {
            double[] column = [.. Enumerable.Range(0, inner).Select(i => d[i, knot])];
            factor.Solve(column);
            for (int i = 0; i < inner; i++)
            {
                _curvature[i + 1, knot] = column[i];
            }
        }

        Roughness = MatrixProduct.Of(d, _curvature.Window(1, 0, inner, count), Transpose.Left);
    }

    public int Knots => _knots.Length;

    /// <summary>The matrix whose quadratic form in the coefficients is the integral of the squared second derivative.</summary>
    public Dense<double> Roughness { get; }

    /// <summary>How much each coefficient counts at x.</summary>
    public double[] Basis(double x)
    {
        int j = Math.Clamp(Array.FindLastIndex(_knots, knot => knot <= x), 0, Knots - 2);
        double width = _knots[j + 1] - _knots[j],
            after = (x - _knots[j]) / width;
        double[] basis = new double[Knots];
        basis[j] = 1 - after;
        basis[j + 1] = after;
        TensorPrimitives.MultiplyAdd(_curvature[j], width * width / 6 * Bend(1 - after), basis, basis);
        TensorPrimitives.MultiplyAdd(_curvature[j + 1], width * width / 6 * Bend(after), basis, basis);
        return basis;

        // Beyond an outer knot only the inner knot's curvature counts, along its tangent.
        static double Bend(double share) => share < 0 ? -share : (share * share * share) - share;
    }

    private static double Quantile(double[] sorted, double place) =>
        double.Lerp(sorted[(int)place], sorted[Math.Min(sorted.Length - 1, (int)place + 1)], place % 1);
}
