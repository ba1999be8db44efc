using System.Runtime.CompilerServices;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>What a layer holds: nitrogen in four forms, in mmol/m3, and the phytoplankton's chlorophyll, in mg/m3.</summary>
internal enum Pool
{
    Nutrient,
    Phytoplankton,
    Zooplankton,
    Detritus,
    Chlorophyll,
}

/// <summary>The column's layers from the surface down, thinnest where light changes fastest.</summary>
internal static class Layers
{
    public const int Count = 20;

    /// <summary>The numbers that describe a column: every pool in every layer.</summary>
    public const int Elements = ((int)Pool.Chlorophyll + 1) * Count;

    public static ReadOnlySpan<double> EdgesM =>
        [0, 5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 130, 150, 170, 200, 250];

    public static double BottomM => EdgesM[Count];

    public static IEnumerable<int> All => Enumerable.Range(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ThicknessM(int layer) => EdgesM[layer + 1] - EdgesM[layer];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MiddleM(int layer) => (EdgesM[layer] + EdgesM[layer + 1]) / 2;

    /// <summary>The layer that holds a depth. Beyond either end, the nearest.</summary>
    public static int At(double depthM) => All.LastOrDefault(layer => EdgesM[layer] <= depthM);

    /// <summary>Where a pool's value for a layer stands among a column's elements.</summary>
    public static int In(this Pool pool, int layer) => ((int)pool * Count) + layer;
}
