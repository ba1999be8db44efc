using System.Numerics;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Numerics.Lite.Tests.Kernels;

public class KernelTests
{
    [Fact]
    public void A_product_equals_MathNets_at_any_size_transpose_and_stride() => Seeded.Check(120, random =>
        {
            CheckProduct<double>(random, 1e-12);
            CheckProduct<float>(random, 2e-4);
        });

    [Fact]
    public void A_product_of_unequal_sizes_is_refused() =>
        Assert.Throws<ArgumentException>(() => MatrixProduct.Of(new Dense<double>(2, 3), new Dense<double>(4, 2)));

    [Fact]
    public void A_factor_solves_and_gives_the_determinant_as_MathNet_does() => Seeded.Check(40, random =>
        {
            int size = 1 + random.Next(90);
            Matrix<double> root = Copy(Random<double>(random, size, size)),
                matrix = root.TransposeAndMultiply(root) + Matrix<double>.Build.DenseIdentity(size);
            var factor = new Dense<double>(matrix.ToRowMajorArray(), size, size);
            double[] right = Random<double>(random, 1, size)[0].ToArray(),
                solution = [.. right];

            CholeskyFactor<double> solver = Assert.NotNull(Cholesky.TryFactor(factor));
            solver.Solve(solution);

            Near(matrix.Cholesky().Factor.Transpose(), Copy(factor).UpperTriangle(), 1e-10);
            Near(
                matrix.Solve(Matrix<double>.Build.DenseOfColumnArrays(right)),
                Matrix<double>.Build.DenseOfColumnArrays(solution),
                1e-10
            );
            Assert.Equal(matrix.Cholesky().DeterminantLn, solver.LogDeterminant(), 1e-9);
        });

    [Theory]
    [InlineData(2)]
    [InlineData(double.NaN)]
    public void A_matrix_that_is_not_positive_definite_has_no_factor(double offDiagonal) =>
        Assert.Null(Cholesky.TryFactor(new Dense<double>([1, offDiagonal, offDiagonal, 1], 2, 2)));

    [Fact]
    public void The_row_kernels_equal_their_matrix_forms() => Seeded.Check(60, random =>
        {
            int size = 1 + random.Next(70);
            Dense<double> matrix = Random<double>(random, size, size),
                v = Random<double>(random, 1, size),
                sum = Random<double>(random, 1, size);
            Matrix<double> before = Copy(matrix),
                row = Copy(v),
                start = Copy(sum),
                diagonal = Matrix<double>.Build.DiagonalOfDiagonalVector(row.Row(0));

            RowKernels.AddCombination<double>(sum[0], v[0], matrix);
            RowKernels.AddOuter<double>(matrix, v[0], subtract: true);
            RowKernels.ScaleBothSides<double>(matrix, v[0]);

            Near(start + (row * before), Copy(sum), 1e-12);
            Near(diagonal * (before - row.TransposeThisAndMultiply(row)) * diagonal, Copy(matrix), 1e-12);
        });

    [Fact]
    public void Correlation_is_one_at_no_distance_and_exponential_past_the_nugget()
    {
        double[] east = [.. Enumerable.Range(0, 19).Select(i => 3.0 * i)],
            north = [.. east.Select(x => 4 * x / 3)],
            result = new double[east.Length];

        new ExponentialKernel(RangeKm: 20, Nugget: 0.1).Correlate(0, 0, 0, east, north, result);

        Assert.All(result, (value, i) => Assert.Equal(i == 0 ? 1 : 0.9 * Math.Exp(-5.0 * i / 20), value, 1e-14));
    }

    [Fact]
    public void The_generator_gives_the_published_SplitMix64_sequence()
    {
        var random = new SplitMix(1234567);
        Assert.Equal<ulong>(
            [6457827717110365317, 3203168211198807973, 9817491932198370423],
            [random.NextBits(), random.NextBits(), random.NextBits()]
        );
    }

    private static void CheckProduct<T>(Random random, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // One side in ten is long enough to need more than one block.
        int Side() => 1 + random.Next(random.Next(10) == 0 ? 450 : 40);
        int rows = Side();
        int inner = Side();
        int columns = Side();
        var transpose = (Transpose)random.Next(3);
        Dense<T> left = transpose == Transpose.Left ? Random<T>(random, inner, rows) : Random<T>(random, rows, inner);
        Dense<T> right =
            transpose == Transpose.Right ? Random<T>(random, columns, inner) : Random<T>(random, inner, columns);
        Dense<T> frame = Random<T>(random, rows + 2, columns + 2);
        Matrix<double> expected = Copy(frame);
        Matrix<double> product =
            (transpose == Transpose.Left ? Copy(left).Transpose() : Copy(left))
            * (transpose == Transpose.Right ? Copy(right).Transpose() : Copy(right));
        expected.SetSubMatrix(1, 1, expected.SubMatrix(1, rows, 1, columns) - (0.5 * product));

        MatrixProduct.Add(frame.Window(1, 1, rows, columns), T.CreateChecked(-0.5), left, right, transpose);

        Near(expected, Copy(frame), tolerance);
    }

    private static Dense<T> Random<T>(Random random, int rows, int columns)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int stride = columns + random.Next(3);
        return new Dense<T>(
            [.. Enumerable.Range(0, rows * stride).Select(_ => T.CreateChecked(random.Between(-1, 1)))],
            rows,
            stride
        ).Window(0, 0, rows, columns);
    }

    private static Matrix<double> Copy<T>(Dense<T> matrix)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Matrix<double>.Build.Dense(matrix.Rows, matrix.Columns, (i, j) => double.CreateChecked(matrix[i, j]));

    private static void Near(Matrix<double> expected, Matrix<double> actual, double tolerance) =>
        Assert.InRange((expected - actual).Enumerate().Max(Math.Abs), 0, tolerance);
}
