using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

// Questions about the field, now or later. None of them changes the belief.
public sealed partial class Belief
{
    // Cells mapped at a time, which keeps the workspace in cache whatever the size of the sea.
    private const int MapBlock = 96;

    /// <summary>
    /// Chlorophyll in one cell, without sensor noise. A time before the latest reading gets the departure at that
    /// reading.
    /// </summary>
    public Estimate At(int cell, DateTimeOffset time)
    {
        Span<Estimate> result = stackalloc Estimate[1];
        WithViewsUntil(time).Departures(Patches.OfCells(Prior, [cell]), time, result);
        return result[0] with { Log10 = result[0].Log10 + ExpectedAt(time).Log10(cell) };
    }

    /// <summary>Chlorophyll in every cell, as <see cref="At"/> gives it.</summary>
    public Estimate[] Map(DateTimeOffset time)
    {
        Belief belief = WithViewsUntil(time);
        var map = new Estimate[Prior.Sea.Cells];
        Expectation expected = ExpectedAt(time);
        var block = new Patches(Prior, Math.Min(MapBlock, map.Length));
        var features = new Dense<double>(block.Count, belief.Size);
        var weighted = new Dense<double>(block.Count, belief.Size);
        for (int next = 0; next < map.Length; next += block.Count)
        {
            int first = Math.Min(next, map.Length - block.Count);
            for (int i = 0; i < block.Count; i++)
            {
                block.Set(i, [first + i]);
            }

            belief.Departures(block, time, map.AsSpan(first, block.Count), features, weighted);
            for (int cell = first; cell < first + block.Count; cell++)
            {
                map[cell] = map[cell] with { Log10 = map[cell].Log10 + expected.Log10(cell) };
            }
        }

        return map;
    }

    /// <summary>The means of <see cref="Map"/> alone, which are far quicker to find.</summary>
    internal float[] MeanMap(DateTimeOffset time)
    {
        Belief belief = WithViewsUntil(time);
        Expectation expected = ExpectedAt(time);
        float[] map = new float[Prior.Sea.Cells];
        for (int first = 0; first < map.Length; first += MapBlock)
        {
            int[] cells = [.. Enumerable.Range(first, Math.Min(MapBlock, map.Length - first))];
            Dense<double> features = belief.Features(Patches.OfCells(Prior, cells), time, asReadings: false);
            for (int i = 0; i < cells.Length; i++)
            {
                double departure = TensorPrimitives.Dot<double>(features[i], belief._weights.AsSpan(0, belief.Size));
                map[cells[i]] = (float)(expected.Log10(cells[i]) + departure);
            }
        }

        return map;
    }

    /// <summary>This belief, or a copy that has also seen the images between its latest reading and a time.</summary>
    internal Belief WithViewsUntil(DateTimeOffset time)
    {
        if (NextView(time) is null)
        {
            return this;
        }

        Belief copy = Clone();
        copy.AdvanceTo(time);
        return copy;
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
        Span<double> persistence = PersistenceUntil(time);
        Dense<double> weighted = MatrixProduct.Of(Covariance, Features(cells, time, asReadings: true), Transpose.Right);
        Dense<double> left = Features(patches, time, areReadings);
        var renewed = new Dense<double>(Prior.Modes.Count, cells.Count);
        for (int mode = 0; mode < renewed.Rows; mode++)
        {
            for (int cell = 0; cell < cells.Count; cell++)
            {
                renewed[mode, cell] =
                    spread * spread * (1 - (persistence[mode] * persistence[mode])) * cells.Loadings[cell, mode];
            }
        }

        var result = new Dense<float>(patches.Count, cells.Count);
        var workspace = new Dense<double>(Math.Min(MapBlock, patches.Count), cells.Count);
        double[] scratch = new double[cells.Count];
        for (int top = 0; top < patches.Count; top += MapBlock)
        {
            Dense<double> rows = workspace.Window(0, 0, Math.Min(MapBlock, patches.Count - top), cells.Count);
            rows.Clear();
            for (int i = 0; i < rows.Rows; i++)
            {
                foreach (Anchors layer in _layers)
                {
                    patches.Covary(top + i, layer.Layer, spread, cells, scratch);
                    TensorPrimitives.Add(rows[i], scratch, rows[i]);
                }
            }

            MatrixProduct.Add(rows, 1, left.Window(top, 0, rows.Rows, Size), weighted);
            MatrixProduct.Add(rows, 1, patches.Loadings.Window(top, 0, rows.Rows, renewed.Rows), renewed);
            Span<float> target = result.Window(top, 0, rows.Rows, cells.Count).Span;
            TensorPrimitives.ConvertTruncating<double, float>(rows.Span, target);
            TensorPrimitives.Multiply(target, (float)_wildness.Variance, target);
        }

        return result;
    }

    /// <summary>
    /// What the readings and images so far have taught, split by pace. It needs <see cref="HasTwoPaces"/>.
    /// </summary>
    internal PacedCovariance ByPace(DateTimeOffset time) =>
        new(
            Prior,
            ExpectedAt(time).Spread,
            _wildness.Variance,
            Covariance,
            [_layers[0].States],
            [ModeStates, new(GainIndex(0), 1), new(_layers[1].FirstState, Size - _layers[1].FirstState)]
        );

    /// <summary>A row of features for each patch. Those of readings include the gain of sensor 0.</summary>
    internal Dense<double> Features(Patches patches, DateTimeOffset time, bool asReadings)
    {
        var features = new Dense<double>(patches.Count, Size);
        WriteFeatures(patches, time, features, asReadings);
        return features;
    }

    private Span<double> PersistenceUntil(DateTimeOffset time) =>
        Persistence(Math.Max(0, DaysUntil(time)), new double[_weights.Length]);

    private void Departures(
        Patches patches,
        DateTimeOffset time,
        Span<Estimate> result,
        Dense<double> features,
        Dense<double> weighted
    )
    {
        WriteFeatures(patches, time, features, asReadings: false);
        weighted.Clear();
        ReadOnlySpan<StateRange> ocean = [ModeStates, AnchorStates];
        foreach ((int top, int rows) in ocean)
        {
            foreach ((int left, int columns) in ocean)
            {
                Dense<double> target = weighted.Window(0, left, patches.Count, columns);
                MatrixProduct.Add(
                    target,
                    1,
                    features.Window(0, top, patches.Count, rows),
                    _covariance.Window(top, left, rows, columns)
                );
            }
        }

        double spread = ExpectedAt(time).Spread;
        double layers = _layers.Sum(layer => layer.Layer.Variance);
        for (int i = 0; i < patches.Count; i++)
        {
            // What has decayed from a mode since the latest reading has been renewed at its prior variance.
            Span<double> all = features[i];
            double prior =
                (patches.ResidualSd[i] * patches.ResidualSd[i] * layers)
                + TensorPrimitives.SumOfSquares<double>(patches.Loadings[i]);
            double variance =
                (spread * spread * prior)
                - TensorPrimitives.SumOfSquares<double>(ModeStates.Of(all))
                + TensorPrimitives.Dot<double>(all, weighted[i]);
            result[i] = new(
                TensorPrimitives.Dot<double>(all, _weights.AsSpan(0, Size)),
                Widening * Math.Sqrt(Math.Max(variance, 1e-12))
            );
        }
    }

    private void WriteFeatures(Patches patches, DateTimeOffset time, Dense<double> features, bool asReadings)
    {
        Span<double> scale = PersistenceUntil(time);
        TensorPrimitives.Multiply(scale, ExpectedAt(time).Spread, scale);
        for (int i = 0; i < patches.Count; i++)
        {
            Span<double> row = features[i];
            row.Clear();
            patches.Loadings[i].CopyTo(row);
            foreach (Anchors layer in _layers)
            {
                Span<double> covariances = layer.States.Of(row);
                layer.Correlate(patches[i], covariances);
                TensorPrimitives.Multiply(covariances, patches.ResidualSd[i] * layer.Amplitude, covariances);
            }

            TensorPrimitives.Multiply(row, scale, row);
            row[GainIndex(0)] = asReadings ? 1 : 0;
        }
    }
}
