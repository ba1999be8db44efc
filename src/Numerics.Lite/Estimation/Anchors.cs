using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

/// <summary>
/// The bounded set of visited cells that carry one layer of the residual, and the inverse of their prior correlation.
/// </summary>
/// <param name="prior">The sea that they lie in.</param>
/// <param name="layer">What they carry.</param>
/// <param name="firstState">Where their states start among the belief's.</param>
/// <param name="capacity">How many there may be.</param>
internal sealed class Anchors(Prior prior, ResidualLayer layer, int firstState, int capacity)
{
    private readonly int[] _cells = new int[capacity];
    private readonly Sites _sites = new(capacity);
    private readonly double[] _correlation = new double[capacity];
    private readonly double[] _update = new double[capacity];
    private readonly Dense<double> _precision = new(capacity, capacity);

    public ResidualLayer Layer => layer;

    /// <summary>The layer's standard deviation, as a multiple of the residual's.</summary>
    public double Amplitude { get; } = layer.Variance > 0 ? Math.Sqrt(layer.Variance) : 1;

    /// <summary>
    /// Whether the layer has no variance until an event that the prior did not foresee gives it some.
    /// </summary>
    public bool IsForEvents => layer.Variance == 0;

    public int FirstState => firstState;

    public int Capacity => capacity;

    public int Count { get; private set; }

    public bool IsFull => Count == capacity;

    public StateRange States => new(firstState, Count);

    public ReadOnlySpan<int> Cells => _cells.AsSpan(0, Count);

    public Dense<double> Precision => _precision.Corner(Count);

    /// <summary>The prior correlation of a site with each anchor.</summary>
    public void Correlate(Site site, Span<double> result) => _sites.Correlate(layer, site, result[..Count]);

    /// <summary>The state that carries the layer in a cell, made if need be.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="weights">The belief's w.</param>
    /// <param name="covariance">The belief's D.</param>
    /// <param name="heirs">Room for as many numbers as w has.</param>
    /// <param name="bequest">The same again.</param>
    public int StateOf(
        int cell,
        Span<double> weights,
        Dense<double> covariance,
        Span<double> heirs,
        Span<double> bequest
    )
    {
        int slot = Cells.IndexOf(cell);
        if (slot < 0)
        {
            slot = IsFull ? Evict(weights, covariance, heirs[..weights.Length], bequest[..weights.Length]) : Count;
            Occupy(slot, cell);
        }

        return firstState + slot;
    }

    /// <summary>Names a slot's cell and leaves the precision to the caller, who is restoring it.</summary>
    public void Place(int slot, int cell)
    {
        _cells[slot] = cell;
        _sites.Set(slot, Site.Of(prior, cell));
        Count = Math.Max(Count, slot + 1);
    }

    /// <summary>
    /// Frees the anchor that the others can best replace. What is believed at those others does not change.
    /// </summary>
    private int Evict(Span<double> weights, Dense<double> covariance, Span<double> heirs, Span<double> bequest)
    {
        int slot = LeastMissed(weights, covariance);
        int gone = firstState + slot;
        heirs.Clear();
        Release(slot, States.Of(heirs));
        TensorPrimitives.MultiplyAdd(heirs, weights[gone], weights, weights);

        // With d the anchor's row of D and c its own entry, D += h d' + d h' + c h h'.
        TensorPrimitives.MultiplyAdd(heirs, covariance[gone, gone] / 2, covariance[gone], bequest);
        RowKernels.AddOuterBothWays<double>(covariance, heirs, bequest);
        covariance.ClearCross(gone);
        weights[gone] = 0;
        return slot;
    }

    private int LeastMissed(Span<double> weights, Dense<double> covariance)
    {
        int least = 0;
        double leastLoss = double.MaxValue;
        for (int slot = 0; slot < Count; slot++)
        {
            int state = firstState + slot;
            double loss = (Math.Abs(covariance[state, state]) + (weights[state] * weights[state])) * Uniqueness(slot);
            if (loss < leastLoss)
            {
                least = slot;
                leastLoss = loss;
            }
        }

        return least;
    }

    /// <summary>The share of an anchor's prior variance that the others cannot stand in for.</summary>
    private double Uniqueness(int slot) => 1 / _precision[slot, slot];

    /// <summary>
    /// Empties a slot, and gives the kriging weights with which the other anchors best stand in for it.
    /// </summary>
    private void Release(int slot, Span<double> weights)
    {
        Dense<double> precision = Precision;
        Span<double> update = _update.AsSpan(0, Count);
        TensorPrimitives.Multiply(precision[slot], -Uniqueness(slot), weights);
        weights[slot] = 0;
        TensorPrimitives.Multiply(precision[slot], Math.Sqrt(Uniqueness(slot)), update);
        RowKernels.AddOuter<double>(precision, update, subtract: true);
        precision.ClearCross(slot);
    }

    /// <summary>Puts a cell in a slot that was just released, or in the next unused one.</summary>
    private void Occupy(int slot, int cell)
    {
        Place(slot, cell);
        Span<double> correlation = _correlation.AsSpan(0, Count);
        Span<double> update = _update.AsSpan(0, Count);
        Correlate(Site.Of(prior, cell), correlation);
        update.Clear();
        RowKernels.AddCombination(update, correlation, Precision);

        // The inverse of a bordered matrix. The floor matters only for cells that coincide, as at a pole.
        double unexplained = Math.Max(1e-9, 1 - TensorPrimitives.Dot<double>(correlation, update));
        update[slot] = -1;
        TensorPrimitives.Divide(update, Math.Sqrt(unexplained), update);
        RowKernels.AddOuter<double>(Precision, update);
    }
}

/// <summary>Some of a belief's states that lie together.</summary>
internal readonly record struct StateRange(int First, int Count)
{
    public Span<double> Of(Span<double> states) => states.Slice(First, Count);
}
