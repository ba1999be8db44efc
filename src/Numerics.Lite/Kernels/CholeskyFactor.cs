using System.Numerics;
using System.Numerics.Tensors;

namespace ChlEdge.Numerics.Kernels;

/// <summary>
/// The U of A = U'U, from a <see cref="Cholesky.TryFactor"/> that succeeded. Nothing else can solve with A.
/// </summary>
internal readonly struct CholeskyFactor<T>(Dense<T> upper)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The factor's rows and columns from one index on.</summary>
    public CholeskyFactor<T> From(int first) => new(upper.Window(first, first, upper.Rows - first, upper.Rows - first));

    /// <summary>Replaces b with inv(U')b, whose squared length is b' inv(A) b.</summary>
    public void Whiten(Span<T> b)
    {
        for (int i = 0; i < b.Length; i++)
        {
            b[i] /= upper[i, i];
            TensorPrimitives.MultiplyAdd(upper[i][(i + 1)..b.Length], -b[i], b[(i + 1)..], b[(i + 1)..]);
        }
    }

    /// <summary>Replaces b with inv(A)b.</summary>
    public void Solve(Span<T> b)
    {
        Whiten(b);
        for (int i = b.Length - 1; i >= 0; i--)
        {
            b[i] = (b[i] - TensorPrimitives.Dot<T>(upper[i][(i + 1)..b.Length], b[(i + 1)..])) / upper[i, i];
        }
    }

    public double LogDeterminant()
    {
        double sum = 0;
        for (int i = 0; i < upper.Rows; i++)
        {
            sum += Math.Log(double.CreateTruncating(upper[i, i]));
        }

        return 2 * sum;
    }
}
