using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

// Questions about the field, now or later. None of them changes the belief.
public sealed partial class Belief
{
    // Cells mapped at a time, which keeps the workspace in cache whatever the size of the sea.
    private const int MapBlock = 96;

    /// <summary>Chlorophyll in one cell, without sensor noise. A time before the latest reading gets the departure at that reading.</summary>
    public Estimate At(int cell, DateTimeOffset time)
    {
        Span<Estimate> result = stackalloc Estimate[1];
        Departures(Patches.OfCells(Prior, [cell]), time, result);
        return result[0] with { Log10 = result[0].Log10 + ExpectedAt(time).Log10(cell) };
    }

    /// <summary>Chlorophyll in every cell, as <see cref="At"/> gives it.</summary>
    public Estimate[] Map(DateTimeOffset time)
    {
        var map = new Estimate[Prior.Sea.Cells];
        Expectation expected = ExpectedAt(time);
        var block = new Patches(Prior, Math.Min(MapBlock, map.Length));
        Dense<double> features = new(block.Count, Size),
            weighted = new(block.Count, Size);
        for (int next = 0; next < map.Length; next += block.Count)
        {
            int first = Math.Min(next, map.Length - block.Count);
            for (int i = 0; i < block.Count; i++)
            {
                block.Set(i, [first + i]);
            }

            Departures(block, time, map.AsSpan(first, block.Count), features, weighted);
            for (int cell = first; cell < first + block.Count; cell++)
            {
                map[cell] = map[cell] with { Log10 = map[cell].Log10 + expected.Log10(cell) };
            }
        }

        return map;
    }

    /// <summary>Each patch's departure from the expected field.</summary>
    internal void Departures(Patches patches, DateTimeOffset time, Span<Estimate> result) =>
        Departures(patches, time, result, new(patches.Count, Size), new(patches.Count, Size));

    /// <summary>
    /// The covariance between some patches and what sensor 0 would read at some single cells. When the patches
    /// are readings too, it includes the doubt about the gain that they share. It leaves out the sensor's noise.
    /// </summary>
    internal Dense<float> CovarianceWithReadings(Patches patches, bool areReadings, Patches cells, DateTimeOffset time)
    {
        double spread = ExpectedAt(time).Spread;
        Span<double> persistence = Persistence(Math.Max(0, DaysUntil(time)), new double[_weights.Length]);
        Dense<double> features = new(cells.Count, Size);
        Features(cells, time, features, asReadings: true);
        Dense<double> weighted = MatrixProduct.Of(Covariance, features, Transpose.Right);

        Dense<float> result = new(patches.Count, cells.Count);
        Dense<double> left = new(patches.Count, Size),
            renewed = new(Prior.Modes.Count, cells.Count);
        Features(patches, time, left, areReadings);
        for (int mode = 0; mode < renewed.Rows; mode++)
        {
            for (int cell = 0; cell < cells.Count; cell++)
            {
                renewed[mode, cell] =
                    spread * spread * (1 - (persistence[mode] * persistence[mode])) * cells.Loadings[cell, mode];
            }
        }

        Dense<double> workspace = new(Math.Min(MapBlock, patches.Count), cells.Count);
        for (int top = 0; top < patches.Count; top += MapBlock)
        {
            Dense<double> rows = workspace.Window(0, 0, Math.Min(MapBlock, patches.Count - top), cells.Count);
            for (int i = 0, patch = top; i < rows.Rows; i++, patch++)
            {
                Kernel.Correlate(
                    patches.EastKm[patch],
                    patches.NorthKm[patch],
                    patches.BlurKm[patch],
                    cells.EastKm,
                    cells.NorthKm,
                    rows[i]
                );
                TensorPrimitives.Multiply(rows[i], cells.ResidualSd, rows[i]);
                TensorPrimitives.Multiply(rows[i], spread * spread * patches.ResidualSd[patch], rows[i]);
            }

            MatrixProduct.Add(rows, 1, left.Window(top, 0, rows.Rows, Size), weighted);
            MatrixProduct.Add(rows, 1, patches.Loadings.Window(top, 0, rows.Rows, renewed.Rows), renewed);
            TensorPrimitives.ConvertTruncating<double, float>(
                rows.Span,
                result.Window(top, 0, rows.Rows, cells.Count).Span
            );
        }

        return result;
    }

    private void Departures(
        Patches patches,
        DateTimeOffset time,
        Span<Estimate> result,
        Dense<double> features,
        Dense<double> weighted
    )
    {
        double spread = ExpectedAt(time).Spread;
        Features(patches, time, features, asReadings: false);
        weighted.Clear();
        ReadOnlySpan<(int, int)> ocean = [ModeStates, AnchorStates];
        foreach ((int top, int rows) in ocean)
        {
            foreach ((int left, int columns) in ocean)
            {
                MatrixProduct.Add(
                    weighted.Window(0, left, patches.Count, columns),
                    1,
                    features.Window(0, top, patches.Count, rows),
                    _covariance.Window(top, left, rows, columns)
                );
            }
        }

        for (int i = 0; i < patches.Count; i++)
        {
            // What has decayed from a mode since the latest reading has been renewed at its prior variance.
            Span<double> all = features[i],
                modes = all[..Prior.Modes.Count];
            double prior =
                (patches.ResidualSd[i] * patches.ResidualSd[i])
                + TensorPrimitives.SumOfSquares<double>(patches.Loadings[i]);
            double variance =
                (spread * spread * prior)
                - TensorPrimitives.SumOfSquares<double>(modes)
                + TensorPrimitives.Dot<double>(all, weighted[i]);
            result[i] = new(
                TensorPrimitives.Dot<double>(all, _weights.AsSpan(0, Size)),
                Math.Sqrt(Math.Max(variance, 1e-12))
            );
        }
    }

    /// <summary>Writes a row of features for each patch.</summary>
    private void Features(Patches patches, DateTimeOffset time, Dense<double> features, bool asReadings)
    {
        Span<double> scale = Persistence(Math.Max(0, DaysUntil(time)), new double[_weights.Length]);
        TensorPrimitives.Multiply(scale, ExpectedAt(time).Spread, scale);
        for (int i = 0; i < patches.Count; i++)
        {
            Span<double> row = features[i],
                residual = row[_firstAnchor..];
            patches.Loadings[i].CopyTo(row);
            row[Prior.Modes.Count.._firstAnchor].Clear();
            _anchors.Correlate(patches.EastKm[i], patches.NorthKm[i], patches.BlurKm[i], residual);
            TensorPrimitives.Multiply(residual, patches.ResidualSd[i], residual);
            TensorPrimitives.Multiply(row, scale, row);
            row[GainIndex(0)] = asReadings ? 1 : 0;
        }
    }
}
