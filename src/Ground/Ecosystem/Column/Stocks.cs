using System.Numerics;
using System.Runtime.InteropServices;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Ecosystem.Column;

/// <summary>The contents of several columns under one sky. They lie side by side, so that each instruction steps several at once.</summary>
internal sealed class Stocks
{
    private readonly Dense<double> _values;

    /// <summary>Columns in a plausible state to spin up from: a little life near the surface, over a nutricline.</summary>
    /// <param name="deepNutrient">Each column's nutrient at depth, in mmol/m3, which sets how much nitrogen it has for good.</param>
    public Stocks(params IReadOnlyList<double> deepNutrient)
    {
        Count = deepNutrient.Count;
        int lanes = (Count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        _values = new(Layers.Elements, lanes);
        (UpwellingFactors, MixedLayerFactors) = ([.. Enumerable.Repeat(1.0, lanes)], [.. Enumerable.Repeat(1.0, lanes)]);
        for (int element = 0; element < Layers.Elements; element++)
        {
            double depthM = Layers.MiddleM(element % Layers.Count);
            for (int lane = 0; lane < lanes; lane++)
            {
                _values[element, lane] = element < Layers.Count ? deepNutrient[lane % Count] * Math.Min(1, depthM / 150) : 0.1 * Math.Exp(-depthM / 80);
            }
        }
    }

    public int Count { get; }

    /// <summary>What each column multiplies the forcing's upwelling by.</summary>
    public double[] UpwellingFactors { get; }

    /// <summary>What each multiplies the depth of the mixed layer by.</summary>
    public double[] MixedLayerFactors { get; }

    public ref double this[int element, int column] => ref _values[element, column];

    /// <summary>One pool in one layer of every column.</summary>
    public Span<Vector<double>> Across(Pool pool, int layer) => MemoryMarshal.Cast<double, Vector<double>>(_values[pool.In(layer)]);

    /// <summary>All of a column's nitrogen, in mmol/m2.</summary>
    public double Nitrogen(int column)
    {
        double total = 0;
        for (int element = 0; element < Pool.Chlorophyll.In(0); element++)
        {
            total += _values[element, column] * Layers.ThicknessM(element % Layers.Count);
        }

        return total;
    }
}
