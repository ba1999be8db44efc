using System.Numerics;
using System.Runtime.CompilerServices;
using Lane = System.Numerics.Vector<double>;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>
/// Mixing, sinking and upwelling in a column that is closed at both ends. All are written as fluxes that cannot overdraw
/// a layer, so at any step they keep every value positive and the total the same.
/// </summary>
internal static class Transport
{
    public const double SinkingMDay = 6;

    private const double MixedLayerM2S = 0.01;
    private const double SecondsPerDay = 86400;

    // Water upwells from below 80 m.
    private const int FirstDeepLayer = 11;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Step(ColumnStates stocks, Conditions now, double days)
    {
        // The metres of water that each layer trades with the one below it.
        Span<Lane> traded = stackalloc Lane[Layers.Count],
            fromBelow = stackalloc Lane[Layers.Count];
        double stirring = MixedLayerM2S / now.DiffusivityM2S,
            logStirring = Math.Log(stirring),
            calmM2 = now.DiffusivityM2S * SecondsPerDay * days;
        for (int group = 0; group < stocks.Groups; group++)
        {
            Lane mixedLayerM = now.MixedLayerM * new Lane(stocks.MixedLayerFactors, group * Lane.Count);
            for (int layer = 0; layer + 1 < Layers.Count; layer++)
            {
                // The mixed layer's base slides between two layers' middles, so that it deepens smoothly.
                double perM = 1 / (Layers.MiddleM(layer + 1) - Layers.MiddleM(layer));
                Lane mixed = (mixedLayerM - new Lane(Layers.MiddleM(layer))) * perM;
                Lane enhancement = mixed switch
                {
                    _ when Vector.LessThanOrEqualAll(mixed, Lane.Zero) => Lane.One,
                    _ when Vector.GreaterThanOrEqualAll(mixed, Lane.One) => new(stirring),
                    _ => Vector.Exp(logStirring * Vector.ClampNative(mixed, Lane.Zero, Lane.One)),
                };
                traded[layer] = calmM2 * perM * enhancement;
            }

            Upwell(
                stocks.Profile(Pool.Nutrient, group),
                now.UpwellingMDay * days * new Lane(stocks.UpwellingFactors, group * Lane.Count)
            );
            Mix(stocks, group, traded, fromBelow);
            Sink(stocks.Profile(Pool.Detritus, group), traded, SinkingMDay * days, fromBelow);
        }
    }

    /// <summary>Eddies and upwelling, which one dimension cannot hold, as a trade of nutrient between the top layer and all the deep ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Upwell(Span<Lane> nutrient, Lane metres)
    {
        // The same depth of water goes each way, and never more than the top layer has.
        double topM = Layers.ThicknessM(0),
            deepM = Layers.BottomM - Layers.EdgesM[FirstDeepLayer];
        Lane share = topM / deepM * metres / (new Lane(topM) + metres),
            risen = Lane.Zero;
        for (int layer = FirstDeepLayer; layer < Layers.Count; layer++)
        {
            Lane lost = share * (nutrient[layer] - nutrient[0]);
            nutrient[layer] -= lost;
            risen += lost * Layers.ThicknessM(layer);
        }

        nutrient[0] += risen * (1 / topM);
    }

    /// <summary>Backward Euler by Thomas's algorithm, for the four pools that share a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Mix(ColumnStates stocks, int group, ReadOnlySpan<Lane> traded, Span<Lane> fromBelow)
    {
        Span<Lane> n = stocks.Profile(Pool.Nutrient, group),
            p = stocks.Profile(Pool.Phytoplankton, group);
        Span<Lane> z = stocks.Profile(Pool.Zooplankton, group),
            chl = stocks.Profile(Pool.Chlorophyll, group);
        for (int layer = 0, above = 0; layer < Layers.Count; above = layer++)
        {
            (Lane kept, Lane fromAbove) = Eliminate(layer, traded, 0, fromBelow);
            n[layer] = (kept * n[layer]) + (fromAbove * n[above]);
            p[layer] = (kept * p[layer]) + (fromAbove * p[above]);
            z[layer] = (kept * z[layer]) + (fromAbove * z[above]);
            chl[layer] = (kept * chl[layer]) + (fromAbove * chl[above]);
        }

        for (int layer = Layers.Count - 2; layer >= 0; layer--)
        {
            n[layer] += fromBelow[layer] * n[layer + 1];
            p[layer] += fromBelow[layer] * p[layer + 1];
            z[layer] += fromBelow[layer] * z[layer + 1];
            chl[layer] += fromBelow[layer] * chl[layer + 1];
        }
    }

    /// <summary>The same for detritus, which also sinks, by upwind differences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sink(Span<Lane> detritus, ReadOnlySpan<Lane> traded, double sunkM, Span<Lane> fromBelow)
    {
        for (int layer = 0, above = 0; layer < Layers.Count; above = layer++)
        {
            (Lane kept, Lane fromAbove) = Eliminate(layer, traded, sunkM, fromBelow);
            detritus[layer] = (kept * detritus[layer]) + (fromAbove * detritus[above]);
        }

        for (int layer = Layers.Count - 2; layer >= 0; layer--)
        {
            detritus[layer] += fromBelow[layer] * detritus[layer + 1];
        }
    }

    /// <summary>One row of the downward sweep: a layer's new value as shares of its own, of that above and of that below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Lane Kept, Lane FromAbove) Eliminate(
        int layer,
        ReadOnlySpan<Lane> traded,
        double sunkM,
        Span<Lane> fromBelow
    )
    {
        double thicknessM = Layers.ThicknessM(layer);
        Lane arriving = Lane.Zero,
            pivot = traded[layer] + new Lane(layer == Layers.Count - 1 ? thicknessM : thicknessM + sunkM);
        if (layer > 0)
        {
            arriving = traded[layer - 1] + new Lane(sunkM);
            pivot += traded[layer - 1] - (arriving * fromBelow[layer - 1]);
        }

        Lane inverse = Lane.One / pivot;
        fromBelow[layer] = traded[layer] * inverse;
        return (thicknessM * inverse, arriving * inverse);
    }
}
