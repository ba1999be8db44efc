using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lane = System.Numerics.Vector<double>;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>The contents of several columns under one sky. They are kept in groups as wide as a vector, and a group is stepped as one.</summary>
internal sealed class ColumnStates
{
    private readonly double[] _values;

    /// <summary>Columns in a plausible state to spin up from: a little life near the surface, over a nutricline.</summary>
    /// <param name="deepNutrient">Each column's nutrient at depth, in mmol/m3, which sets how much nitrogen it has for good.</param>
    public ColumnStates(params IReadOnlyList<double> deepNutrient)
    {
        Count = deepNutrient.Count;
        Groups = (deepNutrient.Count + Lane.Count - 1) / Lane.Count;
        int lanes = Groups * Lane.Count;
        _values = new double[Layers.Elements * lanes];
        UpwellingFactors = [.. Enumerable.Repeat(1.0, lanes)];
        MixedLayerFactors = [.. Enumerable.Repeat(1.0, lanes)];
        for (int element = 0; element < Layers.Elements; element++)
        {
            double depthM = Layers.MiddleM(element % Layers.Count),
                life = 0.1 * Math.Exp(-depthM / 80);
            for (int column = 0; column < lanes; column++)
            {
                this[element, column] =
                    element < Layers.Count ? deepNutrient[column % Count] * Math.Min(1, depthM / 150) : life;
            }
        }
    }

    public int Count { get; }

    public int Groups { get; }

    /// <summary>What each column multiplies the forcing's upwelling by.</summary>
    public double[] UpwellingFactors { get; }

    /// <summary>What each multiplies the depth of the mixed layer by.</summary>
    public double[] MixedLayerFactors { get; }

    public ref double this[int element, int column] =>
        ref _values[((((column / Lane.Count) * Layers.Elements) + element) * Lane.Count) + (column % Lane.Count)];

    /// <summary>One pool in each layer of a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lane> Profile(Pool pool, int group) =>
        MemoryMarshal.Cast<double, Lane>(_values.AsSpan()).Slice((group * Layers.Elements) + pool.In(0), Layers.Count);

    /// <summary>All of a column's nitrogen, in mmol/m2.</summary>
    public double Nitrogen(int column)
    {
        double total = 0;
        for (int element = 0; element < Pool.Chlorophyll.In(0); element++)
        {
            total += this[element, column] * Layers.ThicknessM(element % Layers.Count);
        }

        return total;
    }
}
