using System.Globalization;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class RegressionTests
{
    [Fact]
    public void The_lasso_meets_its_optimality_conditions() => Seeded.Check(40, random =>
        {
            Cases cases = Draw(random, random.Next(8, 60), random.Next(2, 12), x => (2 * x[0]) - x[1], 1);
            var models = new LinearModels(cases);
            double penalty = random.Between(0.02, 1.1) * models.StrongestPenalty;

            TermModel lasso = models.Lasso(penalty);

            double[] residuals = [.. cases.Y.Select((y, row) => y - lasso.Predict(cases.X[row]))];
            Assert.Equal(0, residuals.Average(), 1e-9);
            for (int j = 0; j < cases.Variables; j++)
            {
                double slope = lasso.Terms[j](1) - lasso.Terms[j](0),
                    gradient =
                        cases.Column(j).PopulationCovariance(residuals) / cases.Column(j).PopulationStandardDeviation();
                Assert.Equal(Math.Sign(slope) * penalty, gradient, slope == 0 ? penalty + 1e-7 : 1e-7);
            }
        });

    [Fact]
    public void Least_squares_agrees_with_QR()
    {
        Cases cases = Draw(new(1), 40, 4, x => 3 + x[0] - (2 * x[3]), 0.5);
        Matrix<double> design = cases.X.Matrix().InsertColumn(0, Vector<double>.Build.Dense(40, 1));
        Vector<double> fitted = design * design.QR().Solve(Vector<double>.Build.Dense(cases.Y));

        TermModel model = new LinearModels(cases).LeastSquares();

        Assert.All(Enumerable.Range(0, 40), row => Assert.Equal(fitted[row], model.Predict(cases.X[row]), 1e-6));
    }

    [Fact]
    public void Constant_collinear_and_two_valued_variables_do_no_harm()
    {
        Cases one = Draw(new(2), 50, 1, x => 2 * x[0], 0.01);
        Cases cases = one with
        {
            X = new([.. one.Column(0).SelectMany((x, row) => (double[])[x, 0.1, 5 - (3 * x), row % 2])], 50, 4),
        };
        var linear = new LinearModels(cases);

        Assert.All([linear.LeastSquares(), linear.Lasso(1e-4), AdditiveModel.Fit(cases)], model =>
        {
            Assert.Equal(1, model.Predict([0.5, 0.1, 3.5, 1]), 0.02);
            Assert.Equal(0, cases.Effect(model, 1));
        });
    }

    [Theory]
    [InlineData(1, 5, 1.4)]
    [InlineData(2, 10, 1)]
    public void The_additive_model_agrees_with_mgcv_inside_and_beyond_the_data(int seed, int knots, double inflation)
    {
        Cases cases = Draw(new(seed), 150, 3, x => Math.Sin(1.5 * x[0]) + (0.3 * x[1] * x[1]), 0.3);
        using var scratch = new Scratch();
        string table = scratch.Write(
            "cases.txt",
            string.Join('\n', cases.Y.Select((y, row) => $"{y} {string.Join(' ', cases.X[row].ToArray())}"))
        );
        string script = $"""
            d <- read.table(commandArgs(TRUE), col.names = c("y", "a", "b", "c"))
            m <- mgcv::gam(y ~ s(a, bs = "cr", k = {knots}) + s(b, bs = "cr", k = {knots}) + s(c, bs = "cr", k = {knots}), data = d, method = "GCV.Cp", gamma = {inflation})
            cat(fitted(m), predict(m, data.frame(a = c(-4, 4), b = c(4, -4), c = 0)))
            """;
        double[] expected =
        [
            .. Tool.Run("Rscript", scratch.Write("fit.R", script), table)
                .Succeeded()
                .Output.Split(' ')
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];

        TermModel model = AdditiveModel.Fit(cases, knots, inflation);

        Assert.All(Enumerable.Range(0, cases.Count), row =>
            Assert.Equal(expected[row], model.Predict(cases.X[row]), 0.01)
        );
        Assert.Equal(expected[^2], model.Predict([-4, 4, 0]), 0.03);
        Assert.Equal(expected[^1], model.Predict([4, -4, 0]), 0.03);
    }

    [Fact]
    public void Forward_validation_picks_splines_for_a_curve_and_the_lasso_for_one_variable_among_many()
    {
        Cases curved = Draw(new(3), 120, 2, x => x[0] * x[0], 0.3),
            sparse = Draw(new(3), 40, 14, x => -x[5], 0.5);

        ForwardChoice curve = ForwardChoice.Of(curved, null),
            few = ForwardChoice.Of(sparse, null);

        Assert.Equal((RegressionKind.Additive, RegressionKind.Lasso), (curve.Kind, few.Kind));
        Assert.Equal(0.3, curve.Rmse[RegressionKind.Additive], 0.1);
        Assert.Equal(5, Enumerable.Range(0, 14).MinBy(variable => sparse.Effect(few.Model, variable)));
    }

    [Fact]
    public void A_regression_of_fields_leaves_out_the_gaps_of_its_target()
    {
        var random = new Random(4);
        var predictors = new Dense<float>(
            [.. Enumerable.Range(0, 2 * 1500).Select(_ => (float)random.Gaussian())],
            2,
            1500
        );
        float[] target =
        [
            .. Enumerable
                .Range(0, 1500)
                .Select(cell => cell % 3 == 0 ? float.NaN : (2 * predictors[0, cell]) - predictors[1, cell]),
        ];

        Assert.Equal([2, -1], NormalEquations.Of(predictors, target).Ridge(0), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    /// <summary>Variables of about unit variance that share a common part.</summary>
    private static Cases Draw(Random random, int count, int variables, Func<double[], double> response, double noiseSd)
    {
        double[][] rows =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => random.Gaussian())
                .Select(common =>
                    Enumerable.Range(0, variables).Select(_ => (0.5 * common) + (0.85 * random.Gaussian())).ToArray()
                ),
        ];
        return new(
            new([.. rows.SelectMany(row => row)], count, variables),
            [.. rows.Select(row => response(row) + (noiseSd * random.Gaussian()))]
        );
    }
}
