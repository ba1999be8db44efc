using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

public sealed class AssimilationTests
{
    [Theory]
    [InlineData(5, 0)]
    [InlineData(30, 0)]
    [InlineData(5, 0.4)]
    public void At_full_rank_SEIK_is_the_Kalman_filter(int members, double staticWeight) => Seeded.Check(5, random =>
        {
            (Linear system, ErrorModel errors, Cycle[] cycles) = RandomSystem(random);
            Matrix climate = Covariance(random, 4),
                p = ToMatrix(errors.Initial.Covariance);
            Vector x = Vector.Build.Dense(errors.Initial.Mean);
            var filter = new HybridSeik(system, members, new(ToDense(climate), staticWeight));

            foreach (Filtered step in filter.Run(cycles, errors))
            {
                if (step.Cycle.Day > 0)
                {
                    x = system.Step * x;
                    p =
                        ((1 - staticWeight) * system.Step * p * system.Step.Transpose())
                        + (staticWeight * climate)
                        + (Linear.Days * ToMatrix(errors.Q));
                }

                (Matrix h, Matrix r, Vector y) = Stack([step.Cycle], errors, 4);
                Matrix s = (h * p * h.Transpose()) + r,
                    gain = p * h.Transpose() * s.Inverse();
                Vector innovation = y - (h * x);
                x = x + (gain * innovation);
                p = p - (gain * h * p);
                AssertNear(x, p, step.Analysis, 1e-9);
                Assert.Equal(
                    -0.5 * (Math.Log((Math.Tau * s).Determinant()) + (innovation * s.Solve(innovation))),
                    step.LogLikelihood,
                    1e-8
                );
            }
        });

    [Fact]
    public void The_smoother_equals_conditioning_on_the_whole_record_at_once() => Seeded.Check(5, random =>
        {
            (Linear system, ErrorModel errors, Cycle[] cycles) = RandomSystem(random);

            // Every state is linear in the first state and the model's errors since.
            int size = 4 * cycles.Length;
            Matrix spread = Matrix.Build.Dense(size, size),
                causes = Matrix.Build.Dense(size, size);
            for (int cause = 0; cause < cycles.Length; cause++)
            {
                causes.SetSubMatrix(
                    4 * cause,
                    4 * cause,
                    cause == 0 ? ToMatrix(errors.Initial.Covariance) : Linear.Days * ToMatrix(errors.Q)
                );
                for (int time = cause; time < cycles.Length; time++)
                {
                    spread.SetSubMatrix(4 * time, 4 * cause, system.Step.Power(time - cause));
                }
            }

            (Matrix h, Matrix r, Vector y) = Stack(cycles, errors, 4);
            Vector prior = Vector.Build.Dense([.. errors.Initial.Mean, .. new double[size - 4]]);
            Matrix seen = h * spread,
                gain = causes * seen.Transpose() * ((seen * causes * seen.Transpose()) + r).Inverse(),
                left = causes - (gain * seen * causes);
            Vector mean = prior + (gain * (y - (seen * prior)));

            Smoothed[] smoothed =
            [
                .. EnsembleSmoother.Backwards([.. new HybridSeik(system, 5).Run(cycles, errors)], errors).Reverse(),
            ];
            for (int time = 0, at = 0; time < cycles.Length; time++, at += 4)
            {
                AssertNear(
                    (spread * mean).SubVector(at, 4),
                    (spread * left * spread.Transpose()).SubMatrix(at, 4, at, 4),
                    smoothed[time].State,
                    1e-6
                );
                if (time > 0)
                {
                    AssertNear(
                        mean.SubVector(at, 4),
                        left.SubMatrix(at, 4, at, 4),
                        smoothed[time - 1].ModelError!,
                        1e-6
                    );
                }
            }
        });

    [Fact]
    public void EM_recovers_known_Q_and_R_and_the_initial_state()
    {
        var random = new Random(7);
        var system = new Linear(
            Matrix.Build.DenseOfArray(
                new[,]
                {
                    { 0.9, 0.2 },
                    { -0.2, 0.8 },
                }
            )
        );
        Matrix q = Matrix.Build.DenseOfArray(
                new[,]
                {
                    { 0.5, 0.2 },
                    { 0.2, 0.3 },
                }
            ),
            root = q.Cholesky().Factor;
        double[] r = [0.25, 0.6];
        Vector x = Vector.Build.Dense([9, -7]);
        var cycles = new Cycle[3000];
        for (int time = 0; time < cycles.Length; time++)
        {
            cycles[time] = new(
                time * Linear.Days,
                [.. r.Select((variance, i) => new Observation(i, x[i] + (Math.Sqrt(variance) * random.Gaussian()), i))]
            );
            x = (system.Step * x) + (root * Vector.Build.Dense(2, _ => random.Gaussian()));
        }

        var guess = new ErrorModel(
            new([0, 0], Matrices.Diagonal(2, 25)),
            Matrices.Diagonal(2, 1),
            Matrices.Diagonal(2, 3 / Linear.Days),
            [2, 0.2]
        );
        var fit = ExpectationMaximisation.Fit(new(system, 3), cycles, guess, 60, 0.02);

        Assert.InRange(((Linear.Days * ToMatrix(fit.Errors.Q)) - q).Enumerate().Max(Math.Abs), 0, 0.05);
        Assert.All(r.Zip(fit.Errors.R), pair => Assert.InRange(pair.Second / pair.First, 0.88, 1.12));
        Assert.InRange((Vector.Build.Dense(fit.Errors.Initial.Mean) - Vector.Build.Dense([9, -7])).L2Norm(), 0, 1.5);
    }

    [Fact]
    public void A_static_covariance_corrects_what_a_small_ensemble_cannot_see()
    {
        // Two members span only the first element. The climate says that the third varies with the second, which is measured.
        var errors = new ErrorModel(
            new([0, 0, 0], new([9, 0, 0, 0, 1, 1, 0, 1, 1], 3, 3)),
            new(1, 3),
            new(1, 1),
            [0.5]
        );
        Cycle[] cycles = [new(0, []), new(Linear.Days, [new(1, 2)])];
        var still = new Linear(Matrix.Build.DenseIdentity(3));

        Assert.Equal(0, new HybridSeik(still, 2).Run(cycles, errors).Last().Analysis.Mean[2], 9);
        Assert.Equal(
            1,
            new HybridSeik(still, 2, new(errors.Initial.Covariance, 0.5)).Run(cycles, errors).Last().Analysis.Mean[2],
            9
        );
    }

    private static (Linear System, ErrorModel Errors, Cycle[] Cycles) RandomSystem(Random random) =>
        (
            new(Matrix.Build.Dense(4, 4, (_, _) => 0.45 * random.Gaussian())),
            new(
                new([1, -2, 0.5, 3], ToDense(Covariance(random, 4))),
                Matrices.Diagonal(4, 1),
                ToDense(Covariance(random, 4) / Linear.Days),
                [0.3, 1.5]
            ),
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(time => new Cycle(
                        time * Linear.Days,
                        [
                            .. Enumerable
                                .Range(0, random.Next(1, 4))
                                .Select(_ => new Observation(
                                    random.Next(4),
                                    random.Gaussian(),
                                    random.Next(2),
                                    random.Between(0.5, 2)
                                )),
                        ]
                    )),
            ]
        );

    /// <summary>The observations of some cycles as y = H x + noise of covariance R, where x holds their states end to end.</summary>
    private static (Matrix H, Matrix R, Vector Y) Stack(Cycle[] cycles, ErrorModel errors, int size)
    {
        Observation[] all =
        [
            .. cycles.SelectMany(
                (cycle, time) => cycle.Observations.Select(seen => seen with { Element = seen.Element + (size * time) })
            ),
        ];
        return (
            Matrix.Build.Dense(all.Length, size * cycles.Length, (row, column) => all[row].Element == column ? 1 : 0),
            Matrix.Build.DenseOfDiagonalArray([.. all.Select(seen => errors.R[seen.Instrument] * seen.VarianceFactor)]),
            Vector.Build.Dense([.. all.Select(seen => seen.Value)])
        );
    }

    private static Matrix Covariance(Random random, int size)
    {
        Matrix half = Matrix.Build.Dense(size, size + 2, (_, _) => 0.5 * random.Gaussian());
        return half.TransposeAndMultiply(half);
    }

    private static void AssertNear(Vector mean, Matrix covariance, Gaussian actual, double tolerance)
    {
        Assert.InRange((mean - Vector.Build.Dense(actual.Mean)).L2Norm(), 0, tolerance);
        Assert.InRange((covariance - ToMatrix(actual.Covariance)).FrobeniusNorm(), 0, tolerance);
    }

    private static Matrix ToMatrix(Dense<double> matrix) =>
        Matrix.Build.Dense(matrix.Rows, matrix.Columns, (row, column) => matrix[row, column]);

    private static Dense<double> ToDense(Matrix matrix) =>
        new(matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);

    private sealed record Linear(Matrix Step) : IDynamics
    {
        public const double Days = StaticCovariance.Days;

        public void Advance(Dense<double> members, double fromDay, double toDay) =>
            ToDense(ToMatrix(members).TransposeAndMultiply(Step)).CopyTo(members);
    }
}
