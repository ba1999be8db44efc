using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Merging;

/// <summary>
/// Equations (11) and (12) of Pennucci, Alvarez and Trees, which are simple kriging:
/// x = x0 + C H' inv(H C H' + R) (y - H x0), and P = C - C H' inv(H C H' + R) H C.
/// </summary>
internal sealed class Kriging
{
    private const int BlockCells = 384;
    private const int BandPoints = 96;

    private readonly FieldCovariance _covariance;
    private readonly int[] _cells;
    private readonly CholeskyFactor<double> _factor;

    /// <param name="covariance">C.</param>
    /// <param name="cells">Where the points are.</param>
    /// <param name="innovations">y - H x0.</param>
    /// <param name="noiseVariance">The diagonal of R.</param>
    public Kriging(FieldCovariance covariance, int[] cells, double[] innovations, double noiseVariance)
    {
        _covariance = covariance;
        _cells = cells;
        Dense<double> between = covariance.Between(cells, cells);
        Weights = [.. innovations];
        between.AddToDiagonal(noiseVariance + (1e-10 * between.Trace() / cells.Length));
        _factor = Cholesky.TryFactor(between)
            ?? throw new JobException("the covariance between the points is singular. Give a larger --sensor-sd.");

        _factor.Solve(Weights);
        Deviance = _factor.LogDeterminant() + TensorPrimitives.Dot<double>(innovations, Weights);
    }

    /// <summary>inv(H C H' + R) (y - H x0).</summary>
    public double[] Weights { get; }

    /// <summary>Minus twice the log likelihood of the innovations, less a constant.</summary>
    public double Deviance { get; }

    /// <summary>x - x0 at some cells.</summary>
    public double[] Increments(int[] cells) => _covariance.Between(cells, _cells).Times(Weights);

    /// <summary>x - x0 and the square root of P's diagonal at every cell, in time proportional to the cells.</summary>
    public (float[] Increments, float[] Sd) Map(CancellationToken cancel = default)
    {
        int count = _covariance.Sea.Cells,
            points = _cells.Length;
        float[] increments = new float[count],
            sd = new float[count];
        Dense<float> whitener = InverseFactor();
        Parallel.For(
            0,
            (count + BlockCells - 1) / BlockCells,
            new() { CancellationToken = cancel },
            () => new Workspace(points),
            MapBlock,
            _ => { }
        );
        return (increments, sd);

        Workspace MapBlock(int block, ParallelLoopState state, Workspace room)
        {
            int[] cells = [.. Enumerable.Range(block * BlockCells, Math.Min(BlockCells, count - (block * BlockCells)))];
            Dense<double> cross = room.Cross.Window(0, 0, cells.Length, points);
            _covariance.Fill(cross, cells, _cells);
            TensorPrimitives.ConvertTruncating<double, float>(cross.Span, room.Single.Span);

            // Nearly all the time goes here, so the product is in single precision and skips the triangle of zeros.
            room.Whitened.Clear();
            for (int start = 0; start < points; start += BandPoints)
            {
                int width = Math.Min(BandPoints, points - start),
                    depth = start + width;
                MatrixProduct.Add(
                    room.Whitened.Window(0, start, cells.Length, width),
                    1,
                    room.Single.Window(0, 0, cells.Length, depth),
                    whitener.Window(0, start, depth, width)
                );
            }

            for (int i = 0; i < cells.Length; i++)
            {
                increments[cells[i]] = (float)TensorPrimitives.Dot<double>(cross[i], Weights);
                sd[cells[i]] = (float)
                    Math.Sqrt(
                        Math.Max(
                            0,
                            _covariance.Variance(cells[i]) - TensorPrimitives.SumOfSquares<float>(room.Whitened[i])
                        )
                    );
            }

            return room;
        }
    }

    /// <summary>inv(U), whose row k is inv(U') times the unit vector k.</summary>
    private Dense<float> InverseFactor()
    {
        var inverse = new Dense<float>(_cells.Length, _cells.Length);
        Parallel.For(0, inverse.Rows, k =>
        {
            double[] unit = new double[inverse.Rows - k];
            unit[0] = 1;
            _factor.From(k).Whiten(unit);
            TensorPrimitives.ConvertTruncating<double, float>(unit, inverse[k][k..]);
        });
        return inverse;
    }

    private sealed class Workspace(int points)
    {
        public Dense<double> Cross { get; } = new(BlockCells, points);

        public Dense<float> Single { get; } = new(BlockCells, points);

        public Dense<float> Whitened { get; } = new(BlockCells, points);
    }
}
