using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>The covariance of each possible sensor with the whole sea, scaled so that products of rows are shares of the sea's variance.</summary>
internal sealed class SensorInfluence
{
    private const int MostTargets = 3000;
    private const int BlockRows = 128;

    /// <param name="covariance">The field's.</param>
    /// <param name="cells">Where sensors are or could be.</param>
    /// <param name="cancel">Stops the work.</param>
    public SensorInfluence(FieldCovariance covariance, int[] cells, CancellationToken cancel)
    {
        var targets = new CandidatePlaces(covariance.Sea, [.. Enumerable.Range(0, covariance.Sea.Cells)], MostTargets);
        double total = Math.Max(
            1e-300,
            targets.Cells.Zip(targets.AreasKm2, (cell, area) => area * covariance.Variance(cell)).Sum()
        );
        double[] weights = [.. targets.AreasKm2.Select(area => Math.Sqrt(area / total))];
        Covariance = covariance;
        Cells = cells;
        Rows = new(cells.Length, targets.Count);
        Parallel.ForEach(cells.Chunk(BlockRows).Index(), new() { CancellationToken = cancel }, block =>
        {
            Dense<double> rows = covariance.Between(block.Item, targets.Cells);
            for (int i = 0; i < rows.Rows; i++)
            {
                TensorPrimitives.Multiply(rows[i], weights, rows[i]);
                TensorPrimitives.ConvertTruncating<double, float>(rows[i], Rows[(block.Index * BlockRows) + i]);
            }
        });
    }

    public FieldCovariance Covariance { get; }

    public int[] Cells { get; }

    public Dense<float> Rows { get; }
}

/// <summary>
/// The A-optimal criterion as a gain, 1 - trace(P) / trace(C) = trace(inv(H C H' + R) H C C H') / trace(C). Only the sensors
/// that moved since the last call are worked out again, so an instance serves one thread.
/// </summary>
/// <param name="influence">The possible sensors.</param>
/// <param name="existing">Those of its rows that belong to every network.</param>
/// <param name="count">How many more a network has.</param>
/// <param name="noiseVariance">The diagonal of R.</param>
internal sealed class NetworkGain(SensorInfluence influence, int[] existing, int count, double noiseVariance)
{
    private readonly int[] _last = [.. Enumerable.Repeat(-1, existing.Length + count)];
    private readonly Dense<double> _between = new(existing.Length + count, existing.Length + count);
    private readonly Dense<double> _overlap = new(existing.Length + count, existing.Length + count);
    private readonly Dense<double> _work = new(existing.Length + count, 3 * (existing.Length + count));

    /// <summary>The share of the sea's variance that these sensors and the existing ones explain.</summary>
    public double Of(int[] network)
    {
        int size = existing.Length + network.Length;
        for (int i = 0; i < size; i++)
        {
            Put(i, i < existing.Length ? existing[i] : network[i - existing.Length]);
        }

        // Factoring [A G I] leaves [U inv(U')G inv(U')], and the trace is the sum of the products of those two.
        Dense<double> work = _work.Window(0, 0, size, 3 * size);
        work.Clear();
        _between.Corner(size).CopyTo(work.Corner(size));
        _overlap.Corner(size).CopyTo(work.Window(0, size, size, size));
        work.Corner(size).AddToDiagonal(noiseVariance);
        work.Window(0, 2 * size, size, size).AddToDiagonal(1);
        if (Cholesky.TryFactor(work) is null)
        {
            return 0;
        }

        double gain = 0;
        for (int i = 0; i < size; i++)
        {
            gain += TensorPrimitives.Dot<double>(work[i].Slice(size, size), work[i][(2 * size)..]);
        }

        return gain;
    }

    private void Put(int sensor, int row)
    {
        if (_last[sensor] == row)
        {
            return;
        }

        _last[sensor] = row;
        for (int other = 0; other < _last.Length && _last[other] >= 0; other++)
        {
            _between[sensor, other] = _between[other, sensor] = influence.Covariance.Between(
                influence.Cells[row],
                influence.Cells[_last[other]]
            );
            _overlap[sensor, other] = _overlap[other, sensor] = TensorPrimitives.Dot<float>(
                influence.Rows[row],
                influence.Rows[_last[other]]
            );
        }
    }
}
