using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Estimation;

/// <summary>The bounded set of visited cells that carry the residual, and the inverse of their prior correlation.</summary>
internal sealed class Anchors(Sea sea, ExponentialKernel kernel, int capacity)
{
    private readonly int[] _cells = new int[capacity];
    private readonly double[] _eastKm = new double[capacity];
    private readonly double[] _northKm = new double[capacity];
    private readonly double[] _correlation = new double[capacity];
    private readonly double[] _update = new double[capacity];
    private readonly Dense<double> _precision = new(capacity, capacity);

    public int Count { get; private set; }

    public bool IsFull => Count == capacity;

    public ReadOnlySpan<int> Cells => _cells.AsSpan(0, Count);

    public Dense<double> Precision => _precision.Corner(Count);

    /// <summary>The prior correlation of a cell with each anchor.</summary>
    public void Correlate(int cell, Span<double> result) => Correlate(sea.EastKm[cell], sea.NorthKm[cell], 0, result);

    /// <summary>The prior correlation of a patch with each anchor.</summary>
    public void Correlate(double eastKm, double northKm, double blurKm, Span<double> result) =>
        kernel.Correlate(eastKm, northKm, blurKm, _eastKm, _northKm, result[..Count]);

    /// <summary>The share of an anchor's prior variance that the others cannot stand in for.</summary>
    public double Uniqueness(int slot) => 1 / _precision[slot, slot];

    /// <summary>Empties a slot, and gives the kriging weights with which the other anchors best stand in for it.</summary>
    public void Release(int slot, Span<double> weights)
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
    public void Occupy(int slot, int cell)
    {
        Place(slot, cell);
        Span<double> correlation = _correlation.AsSpan(0, Count),
            update = _update.AsSpan(0, Count);
        Correlate(cell, correlation);
        update.Clear();
        RowKernels.AddCombination(update, correlation, Precision);

        // The inverse of a bordered matrix. The floor matters only for cells that coincide, as at a pole.
        double unexplained = Math.Max(1e-9, 1 - TensorPrimitives.Dot<double>(correlation, update));
        update[slot] = -1;
        TensorPrimitives.Divide(update, Math.Sqrt(unexplained), update);
        RowKernels.AddOuter<double>(Precision, update);
    }

    /// <summary>Names a slot's cell and leaves the precision to the caller, who is restoring it.</summary>
    public void Place(int slot, int cell)
    {
        _cells[slot] = cell;
        _eastKm[slot] = sea.EastKm[cell];
        _northKm[slot] = sea.NorthKm[cell];
        Count = Math.Max(Count, slot + 1);
    }
}
