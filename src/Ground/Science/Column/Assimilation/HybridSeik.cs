using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Assimilation;

/// <summary>What the filter knew at one cycle.</summary>
/// <param name="Cycle">The time and its observations.</param>
/// <param name="Forecast">The state from earlier cycles alone.</param>
/// <param name="Analysis">The state with this cycle's observations too.</param>
/// <param name="LogLikelihood">The log density of those observations, given all before them.</param>
/// <param name="Before">The directions, a row each, along which the last analysis was spread into an ensemble.</param>
/// <param name="After">What the model made of each by this cycle.</param>
internal sealed record Filtered(
    Cycle Cycle,
    Gaussian Forecast,
    Gaussian Analysis,
    double LogLikelihood,
    Dense<double> Before,
    Dense<double> After
);

/// <summary>
/// The singular evolutive interpolated Kalman filter (Pham 2001). Each analysis is cut to one direction fewer than there
/// are members, and drawn as an ensemble with exactly that mean and covariance. The model carries the members forward, and
/// a static covariance fills in what so few cannot span.
/// </summary>
internal sealed class HybridSeik(IDynamics dynamics, int members, StaticCovariance? background = null, ulong seed = 1)
{
    private readonly Dense<double> _omega = Omega(members, new(seed));

    /// <summary>Filters through cycles in order of time. Two may share a time.</summary>
    public IEnumerable<Filtered> Run(IEnumerable<Cycle> cycles, ErrorModel errors, CancellationToken cancel = default)
    {
        Dense<double> dailyError = MatrixProduct.Of(
            errors.Patterns,
            MatrixProduct.Of(errors.Q, errors.Patterns),
            Transpose.Left
        );
        Filtered? last = null;
        foreach (Cycle cycle in cycles)
        {
            cancel.ThrowIfCancellationRequested();
            (Gaussian forecast, Dense<double> before, Dense<double> after) = last is null
                ? (errors.Initial, default, default)
                : Forecast(last, cycle.Day, dailyError);
            Gaussian analysis = forecast.Copy();
            double likelihood = cycle.Observations.Sum(seen =>
                analysis.Assimilate(seen.Element, seen.Value, errors.R[seen.Instrument] * seen.VarianceFactor)
            );
            yield return last = new(cycle, forecast, analysis, likelihood, before, after);
        }
    }

    /// <summary>Random orthonormal rows that each add up to zero: what makes the sampling exact to second order.</summary>
    private static Dense<double> Omega(int members, SplitMix random)
    {
        var omega = new Dense<double>(members - 1, members);
        for (int row = 0; row < omega.Rows; row++)
        {
            double[] draws = [.. Enumerable.Range(0, members).Select(_ => random.NextGaussian())];
            TensorPrimitives.Subtract(draws, draws.Average(), omega[row]);
        }

        // The second pass removes the rounding of the first.
        return Orthonormal(Orthonormal(omega));

        static Dense<double> Orthonormal(Dense<double> rows) =>
            PositiveDefinite.Whiten(MatrixProduct.Of(rows, rows, Transpose.Right), rows, out _);
    }

    private (Gaussian Forecast, Dense<double> Before, Dense<double> After) Forecast(
        Filtered last,
        double day,
        Dense<double> dailyError
    )
    {
        Dense<double> before = last.Analysis.Directions(members - 1),
            ensemble = new(members, before.Columns);
        for (int member = 0; member < members; member++)
        {
            last.Analysis.Mean.CopyTo(ensemble[member]);
        }

        MatrixProduct.Add(ensemble, Math.Sqrt(members - 1), _omega, before, Transpose.Left);
        double days = day - last.Cycle.Day,
            share = background?.ShareAfter(days) ?? 0;
        if (days > 0)
        {
            dynamics.Advance(ensemble, last.Cycle.Day, day);
        }

        // P = (1 - share) P(ensemble) + share B + Q.
        var forecast = Gaussian.Centre(ensemble);
        Span<double> covariance = forecast.Covariance.Span;
        TensorPrimitives.Multiply(covariance, 1 - share, covariance);
        TensorPrimitives.MultiplyAdd(dailyError.Span, days, covariance, covariance);
        if (background is not null)
        {
            TensorPrimitives.MultiplyAdd(background.Covariance.Span, share, covariance, covariance);
        }

        var after = new Dense<double>(before.Rows, before.Columns);
        MatrixProduct.Add(after, Math.Sqrt(1 - share), _omega, ensemble);
        return (forecast, before, after);
    }
}
