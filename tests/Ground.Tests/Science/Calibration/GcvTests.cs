using ChlEdge.Ground.Science.Calibration.Blending;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;
using static ChlEdge.Ground.Tests.Science.Calibration.MadeSea;

namespace ChlEdge.Ground.Tests.Science.Calibration;

public sealed class GcvTests
{
    private static readonly double[] Lambdas = [0.01, 0.3, 10];

    [Fact]
    public void The_fast_score_equals_that_of_the_full_influence_matrix() => Seeded.Check(6, random =>
        {
            (KnotBasis basis, double[] y) = Problem(random, everyPoint: random.Next(2) == 0);
            var regression = new PenalisedRegression(basis.AtPoints, y);
            Matrix<double> x = basis.AtPoints.ToMatrix();
            Vector<double> response = Vector<double>.Build.Dense(y);

            foreach (
                (Dense<double> penalty, double lambda) in from penalty in (Dense<double>[])
                    [basis.Mass.Value, basis.Stiffness, basis.Bending()]
                from lambda in Lambdas
                select (penalty, lambda)
            )
            {
                Matrix<double> solver =
                        (x.TransposeThisAndMultiply(x) + (lambda * penalty.ToMatrix())).Inverse() * x.Transpose(),
                    influence = x * solver;
                double score =
                    y.Length
                    * Math.Pow((response - (influence * response)).L2Norm() / (y.Length - influence.Trace()), 2);
                Assert.Equal(1, regression.Curve(penalty).Score(lambda) / score, 1e-7);
                Assert.Equal(influence.Trace(), regression.Curve(penalty).DegreesOfFreedom(lambda), 1e-7);
                Near(solver * response, regression.Solve(penalty, lambda), 1e-9);
            }
        });

    [Fact]
    public void Scores_coefficients_and_the_best_lambda_equal_those_of_mgcv()
    {
        (KnotBasis basis, double[] y) = Problem(new(1), everyPoint: false);
        var regression = new PenalisedRegression(basis.AtPoints, y);
        GcvCurve curve = regression.Curve(basis.Stiffness);
        double best = curve.BestLambda()!.Value;

        double[] mgcv = R(
            $"""
            suppressMessages(library(mgcv))
            y <- scan(text = "{string.Join(' ', y)}", quiet = TRUE)
            X <- matrix(scan(text = "{Lines(basis.AtPoints)}", quiet = TRUE), length(y), byrow = TRUE)
            S <- matrix(scan(text = "{Lines(basis.Stiffness)}", quiet = TRUE), ncol(X))
            fit <- function(sp) gam(y ~ X - 1, paraPen = list(X = list((S + t(S)) / 2, sp = sp)), method = "GCV.Cp")
            best <- fit(-1)
            cat(sprintf("%.15g", c(best$sp, sapply(c({string.Join(
                ',',
                Lambdas
            )}), function(sp) fit(sp)$gcv.ubre), best$gcv.ubre, coef(best))))
            """
        );

        Assert.Equal(1, best / mgcv[0], 1e-3);
        Near(mgcv[1..5], Lambdas.Append(best).Select(curve.Score), 1e-9);
        Near(mgcv[5..], regression.Solve(basis.Stiffness, best), 1e-4);
    }

    [Fact]
    public void With_a_ridge_on_a_knot_at_every_point_the_score_is_the_mean_square_whatever_lambda()
    {
        GcvCurve curve = new PenalisedRegression(Matrices.Identity(3), [1, -2, 4]).Curve(Matrices.Identity(3));

        Near([7, 7, 7], Lambdas.Select(curve.Score), 1e-12);
        Assert.Null(curve.BestLambda());
    }

    private static string Lines(Dense<double> matrix) =>
        string.Join('\n', matrix.ToMatrix().EnumerateRows().Select(row => string.Join(' ', row.Enumerate())));

    private static (KnotBasis Basis, double[] Response) Problem(Random random, bool everyPoint)
    {
        Matchups matchups = Monthly(1, 24, 20, (_, _, _) => 1)
            .With(
                Enumerable
                    .Range(0, 70)
                    .Select(_ => (X: random.Next(24), Y: random.Next(20)))
                    .Select(at =>
                        (0, at.X, at.Y, double.Exp10((0.2 * Math.Sin(at.X / 5.0)) + (0.1 * random.Gaussian())))
                    )
            );
        KnotBasis all = new BlendProblem(matchups, new()).Factorise(OpenEdge.Free, default).Basis;
        return (
            everyPoint ? all : all.Keep([.. Enumerable.Range(0, all.Knots).Where(knot => knot % 3 == 0)]),
            [.. matchups.Pairs.Select(pair => pair.Difference)]
        );
    }
}
