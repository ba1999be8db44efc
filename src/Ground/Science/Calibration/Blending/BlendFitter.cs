using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>How much a penalised blend smooths.</summary>
/// <param name="Lambda">The penalty's weight. For the double penalty, that of the first derivative.</param>
/// <param name="SecondLambda">The double penalty's weight on the second derivative.</param>
/// <param name="DegreesOfFreedom">The trace of the influence matrix.</param>
/// <param name="Gcv">The score, where it is defined.</param>
internal sealed record Smoothing(double Lambda, double? SecondLambda, double DegreesOfFreedom, double? Gcv);

/// <summary>Fits blends to some of the pairs. The methods share their basis and its QR factors.</summary>
internal sealed class BlendFitter
{
    // The second derivative's weight beside the first's, once both penalties have the same trace.
    private static readonly double[] Balances = [0.05, 1, 20];

    private readonly BlendProblem _problem;
    private readonly int[] _training;
    private readonly Lazy<Regression> _everyPoint;
    private readonly Lazy<Regression> _someKnots;

    /// <param name="problem">The pairs.</param>
    /// <param name="basis">The basis with a knot at each of them.</param>
    /// <param name="training">Those to fit, in rising order.</param>
    /// <param name="mostKnots">The most knots of a penalised blend.</param>
    public BlendFitter(BlendProblem problem, KnotBasis basis, int[] training, int mostKnots)
    {
        _problem = problem;
        _training = training;
        _everyPoint = new(() => Regress(training));
        _someKnots =
            training.Length <= mostKnots
                ? _everyPoint
                : new(() =>
                    Regress([
                        .. Enumerable.Range(0, mostKnots).Select(knot => training[knot * training.Length / mostKnots]),
                    ])
                );

        Regression Regress(int[] knots)
        {
            KnotBasis kept = basis.Keep(knots);
            return new(kept, new(kept.AtPoints.Pick(training), Responses(BlendMethod.Basis)));
        }
    }

    /// <summary>The correction at every pair, fitted or not. There is no smoothing without a penalty, or if GCV cannot choose its weight.</summary>
    public (double[] Corrections, Smoothing? Smoothing) Fit(BlendMethod method, double? lambda)
    {
        if (method is BlendMethod.Normal or BlendMethod.Corrector)
        {
            return (_everyPoint.Value.Basis.AtPoints.Times(Responses(method)), null);
        }

        (KnotBasis basis, PenalisedRegression regression) = (
            method == BlendMethod.Basis ? _everyPoint : _someKnots
        ).Value;
        (Dense<double> penalty, Smoothing? smoothing) = Penalties(method, basis)
            .Select(tried => (tried.Penalty, Smoothing: Smooth(regression.Curve(tried.Penalty), lambda, tried.Balance)))
            .DefaultIfEmpty()
            .MinBy(tried => tried.Smoothing?.Gcv ?? double.PositiveInfinity);
        return (
            basis.AtPoints.Times(
                smoothing is null ? regression.LeastSquares() : regression.Solve(penalty, smoothing.Lambda)
            ),
            smoothing
        );
    }

    private static IEnumerable<(Dense<double> Penalty, double? Balance)> Penalties(
        BlendMethod method,
        KnotBasis basis
    ) =>
        method switch
        {
            BlendMethod.Ridge => [(Matrices.Identity(basis.Knots), null)],
            BlendMethod.Square => [(basis.Mass.Value, null)],
            BlendMethod.First => [(basis.Stiffness, null)],
            BlendMethod.Second => [(basis.Bending(), null)],
            BlendMethod.Double => Mixtures(basis.Stiffness, basis.Bending()),
            _ => [],
        };

    private static IEnumerable<(Dense<double>, double?)> Mixtures(Dense<double> first, Dense<double> second)
    {
        foreach (double balance in Balances)
        {
            double weight = balance * first.Trace() / Math.Max(1e-9, second.Trace());
            Dense<double> sum = first.Clone();
            TensorPrimitives.MultiplyAdd(second.Span, weight, sum.Span, sum.Span);
            yield return (sum, weight);
        }
    }

    private static Smoothing? Smooth(GcvCurve curve, double? given, double? balance)
    {
        if ((given ?? curve.BestLambda()) is double lambda)
        {
            return new(
                lambda,
                lambda * balance,
                curve.DegreesOfFreedom(lambda),
                double.IsFinite(curve.Score(lambda)) ? curve.Score(lambda) : null
            );
        }

        return null;
    }

    private double[] Responses(BlendMethod method) =>
        [.. _training.Select(point => _problem.Response(method, _problem.Pairs[point]))];

    private sealed record Regression(KnotBasis Basis, PenalisedRegression Solver);
}
