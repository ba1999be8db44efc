using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Assimilation;

/// <summary>What is known of a state.</summary>
internal sealed record Gaussian(double[] Mean, Dense<double> Covariance)
{
    /// <summary>The mean and covariance of some states, which are rows. Each is replaced by its departure over sqrt(count - 1).</summary>
    public static Gaussian Centre(Dense<double> members)
    {
        double[] mean = new double[members.Columns];
        RowKernels.AddCombination<double>(mean, [.. Enumerable.Repeat(1.0 / members.Rows, members.Rows)], members);
        for (int member = 0; member < members.Rows; member++)
        {
            TensorPrimitives.Subtract(members[member], mean, members[member]);
            TensorPrimitives.Divide(members[member], Math.Sqrt(members.Rows - 1), members[member]);
        }

        return new(mean, MatrixProduct.Of(members, members, Transpose.Left));
    }

    public Gaussian Copy() => new([.. Mean], Covariance.Clone());

    public double Variance(int element) => Math.Max(0, Covariance[element, element]);

    /// <summary>Kalman's update, in place. Returns the log density that the measurement had beforehand.</summary>
    public double Assimilate(int element, double value, double errorVariance)
    {
        double innovation = value - Mean[element],
            variance = Variance(element) + errorVariance,
            sd = Math.Sqrt(variance);
        double[] reach = new double[Mean.Length];
        TensorPrimitives.Divide(Covariance[element], sd, reach);
        TensorPrimitives.MultiplyAdd(reach, innovation / sd, Mean, Mean);
        RowKernels.AddOuter<double>(Covariance, reach, subtract: true);
        return -0.5 * (Math.Log(Math.Tau * variance) + (innovation * innovation / variance));
    }

    /// <summary>
    /// Rows L for which L'L is as much of the covariance as that many can hold, by Cholesky's method on the largest variance
    /// left. It is exact at full rank, and never overstates. Eigenvectors would hold a little more, at fifty times the cost.
    /// </summary>
    public Dense<double> Directions(int count)
    {
        var directions = new Dense<double>(count, Mean.Length);
        double[] left = [.. Enumerable.Range(0, Mean.Length).Select(Variance)],
            weights = new double[count];
        double negligible = 1e-13 * left.Max();
        for (
            int row = 0;
            row < count && TensorPrimitives.IndexOfMax<double>(left) is var pivot && left[pivot] > negligible;
            row++
        )
        {
            for (int earlier = 0; earlier < row; earlier++)
            {
                weights[earlier] = -directions[earlier, pivot];
            }

            Span<double> direction = directions[row];
            Covariance[pivot].CopyTo(direction);
            RowKernels.AddCombination<double>(
                direction,
                weights.AsSpan(0, row),
                directions.Window(0, 0, row, Mean.Length)
            );
            TensorPrimitives.Divide(direction, Math.Sqrt(left[pivot]), direction);
            for (int element = 0; element < left.Length; element++)
            {
                left[element] -= direction[element] * direction[element];
            }
        }

        return directions;
    }
}
