using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

/// <summary>The two parts of the sea, by how soon they change. The modes and the sensor's gain count as slow.</summary>
internal enum Pace
{
    Fast,
    Slow,
}

/// <summary>
/// A belief's covariance in pieces that each fade at one rate, so that a planner can find it between any two later
/// times.
/// </summary>
/// <remarks>
/// With k and l two paces and t and u counted from now, the covariance of part k at t with part l at u is
/// Unread(k) exp(-|t - u| / decay k), where k is l, plus Learnt(k, l) exp(-t / decay k) exp(-u / decay l).
/// </remarks>
internal sealed class PacedCovariance(
    Prior prior,
    double spread,
    double widening,
    Dense<double> states,
    StateRange[] fast,
    StateRange[] slow
)
{
    private const int RowsAtOnce = 64;

    /// <summary>The covariance of one part between some patches and some cells, before any reading or image.</summary>
    public Dense<float> Unread(Pace pace, Patches patches, Patches cells)
    {
        ResidualLayer layer = pace == Pace.Fast ? prior.TimeScales!.Fast : prior.TimeScales!.Slow;
        return InBands(patches.Count, cells.Count, (top, band) =>
        {
            for (int row = 0; row < band.Rows; row++)
            {
                patches.Covary(top + row, layer, spread, cells, band[row]);
            }

            if (pace == Pace.Slow)
            {
                Dense<double> loadings = patches.Loadings.Window(top, 0, band.Rows, prior.Modes.Count);
                MatrixProduct.Add(band, spread * spread, loadings, cells.Loadings, Transpose.Right);
            }
        });
    }

    /// <summary>
    /// How that has changed, between one part of the things with some features and one part of others.
    /// </summary>
    public Dense<float> Learnt(Pace leftPace, Dense<double> left, Pace rightPace, Dense<double> right)
    {
        var workspace = new Dense<double>(RowsAtOnce, states.Columns);
        return InBands(left.Rows, right.Rows, (top, band) =>
        {
            foreach (StateRange to in StatesOf(rightPace))
            {
                Dense<double> weighted = workspace.Window(0, 0, band.Rows, to.Count);
                weighted.Clear();
                foreach (StateRange from in StatesOf(leftPace))
                {
                    Dense<double> features = left.Window(top, from.First, band.Rows, from.Count);
                    MatrixProduct.Add(weighted, 1, features, states.Window(from.First, to.First, from.Count, to.Count));
                }

                MatrixProduct.Add(band, 1, weighted, right.Window(0, to.First, right.Rows, to.Count), Transpose.Right);
            }

            if (leftPace == Pace.Slow && rightPace == Pace.Slow)
            {
                // The modes' states hold their whole covariance, which started as the identity.
                int modes = prior.Modes.Count;
                MatrixProduct.Add(
                    band,
                    -1,
                    left.Window(top, 0, band.Rows, modes),
                    right.Window(0, 0, right.Rows, modes),
                    Transpose.Right
                );
            }
        });
    }

    private StateRange[] StatesOf(Pace pace) => pace == Pace.Fast ? fast : slow;

    /// <summary>Sums in double precision a few rows at a time, and keeps single precision.</summary>
    private Dense<float> InBands(int rows, int columns, Action<int, Dense<double>> fill)
    {
        var result = new Dense<float>(rows, columns);
        var workspace = new Dense<double>(RowsAtOnce, columns);
        for (int top = 0; top < rows; top += RowsAtOnce)
        {
            Dense<double> band = workspace.Window(0, 0, Math.Min(RowsAtOnce, rows - top), columns);
            band.Clear();
            fill(top, band);
            TensorPrimitives.Multiply(band.Span, widening, band.Span);
            TensorPrimitives.ConvertTruncating<double, float>(
                band.Span,
                result.Window(top, 0, band.Rows, columns).Span
            );
        }

        return result;
    }
}
