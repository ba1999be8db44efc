using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lane = System.Numerics.Vector<double>;

namespace ChlEdge.Ground.Ecosystem.Column;

/// <summary>
/// Mixing, sinking and upwelling in a column that is closed at both ends. All are implicit and written as fluxes, so at any
/// step they keep every value positive and the total the same.
/// </summary>
internal static class Transport
{
    public const double SinkingMDay = 6;

    private const double MixedLayerM2S = 0.01;
    private const double SecondsPerDay = 86400;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Step(Stocks stocks, Conditions now, double days)
    {
        // The metres of water that each layer trades with the one below it, in each column.
        ReadOnlySpan<Lane> factors = MemoryMarshal.Cast<double, Lane>(stocks.MixedLayerFactors);
        Span<Lane> traded = stackalloc Lane[Layers.Count * factors.Length];
        double stirring = Math.Log(MixedLayerM2S / now.DiffusivityM2S);
        for (int layer = 0; layer + 1 < Layers.Count; layer++)
        {
            double apartM = Layers.MiddleM(layer + 1) - Layers.MiddleM(layer), calmM = now.DiffusivityM2S * SecondsPerDay * days / apartM;
            for (int i = 0; i < factors.Length; i++)
            {
                // The mixed layer's base slides between two layers' middles, so that it deepens smoothly.
                Lane mixed = ((now.MixedLayerM * factors[i]) - new Lane(Layers.MiddleM(layer))) * (1 / apartM);
                traded[(layer * factors.Length) + i] = calmM * Vector.Exp(stirring * Vector.ClampNative(mixed, Lane.Zero, Lane.One));
            }
        }

        Upwell(stocks, now.UpwellingMDay * days);
        Solve(stocks, traded, 0, Pool.Nutrient, Pool.Phytoplankton, Pool.Zooplankton, Pool.Chlorophyll);
        Solve(stocks, traded, SinkingMDay * days, Pool.Detritus);
    }

    /// <summary>Eddies and upwelling, which one dimension cannot hold, as a trade of nutrient between the bottom layer and the top.</summary>
    private static void Upwell(Stocks stocks, double metres)
    {
        double topM = Layers.ThicknessM(0), bottomM = Layers.ThicknessM(Layers.Count - 1);
        Span<Lane> top = stocks.Across(Pool.Nutrient, 0), bottom = stocks.Across(Pool.Nutrient, Layers.Count - 1);
        ReadOnlySpan<Lane> factors = MemoryMarshal.Cast<double, Lane>(stocks.UpwellingFactors);
        for (int i = 0; i < top.Length; i++)
        {
            Lane traded = metres * factors[i], flux = traded * (bottom[i] - top[i]) / (Lane.One + (traded * ((1 / topM) + (1 / bottomM))));
            top[i] += flux / topM;
            bottom[i] -= flux / bottomM;
        }
    }

    /// <summary>Backward Euler with upwind sinking, by Thomas's algorithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Solve(Stocks stocks, ReadOnlySpan<Lane> traded, double sunkM, params ReadOnlySpan<Pool> pools)
    {
        int width = traded.Length / Layers.Count;
        Span<Lane> fromBelow = stackalloc Lane[traded.Length], fromAbove = stackalloc Lane[width], kept = stackalloc Lane[width];
        for (int layer = 0; layer < Layers.Count; layer++)
        {
            Lane thickness = new(Layers.ThicknessM(layer)), sinkingOut = new(layer == Layers.Count - 1 ? 0 : sunkM);
            for (int i = 0, at = layer * width; i < width; i++, at++)
            {
                Lane arriving = Lane.Zero, pivot = thickness + traded[at] + sinkingOut;
                if (layer > 0)
                {
                    arriving = traded[at - width] + new Lane(sunkM);
                    pivot += traded[at - width] - (arriving * fromBelow[at - width]);
                }

                Lane inverse = Lane.One / pivot;
                (fromAbove[i], kept[i], fromBelow[at]) = (arriving * inverse, thickness * inverse, traded[at] * inverse);
            }

            foreach (Pool pool in pools)
            {
                Blend(stocks.Across(pool, layer), kept, stocks.Across(pool, Math.Max(0, layer - 1)), fromAbove);
            }
        }

        kept.Fill(Lane.One);
        for (int layer = Layers.Count - 2; layer >= 0; layer--)
        {
            foreach (Pool pool in pools)
            {
                Blend(stocks.Across(pool, layer), kept, stocks.Across(pool, layer + 1), fromBelow[(layer * width)..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Blend(Span<Lane> target, ReadOnlySpan<Lane> kept, ReadOnlySpan<Lane> other, ReadOnlySpan<Lane> taken)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = (kept[i] * target[i]) + (taken[i] * other[i]);
        }
    }
}
