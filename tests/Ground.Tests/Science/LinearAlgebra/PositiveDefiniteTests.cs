using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Science.LinearAlgebra;

public class PositiveDefiniteTests
{
    [Fact]
    public void A_matrix_that_rounding_has_spoilt_still_solves()
    {
        // Two copies of one variable. The solution of least length shares their weight equally.
        double[] weights = [1, 1];
        PositiveDefinite.Factor(new Dense<double>([1, 1 + 1e-10, 1 + 1e-10, 1], 2, 2)).Solve(weights);
        Assert.All(weights, weight => Assert.Equal(0.5, weight, 1e-6));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(double.NaN)]
    public void A_matrix_that_is_no_covariance_fails_the_job(double offDiagonal) =>
        Assert.Throws<JobException>(() =>
            PositiveDefinite.Factor(new Dense<double>([1, offDiagonal, offDiagonal, 1], 2, 2))
        );
}
