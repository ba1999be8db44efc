using System.Numerics;
using System.Runtime.CompilerServices;
using Lane = System.Numerics.Vector<double>;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>
/// Growth, grazing, death and decay. In a step a pool X with loss rates r keeps X / (1 + dt sum r), and each loss takes
/// r dt of what is kept (Patankar 1980). So no pool can be overdrawn at any step, and what one loses another gains.
/// </summary>
internal static class Biology
{
    /// <summary>Chlorophyll per nitrogen, in mg/mmol, of cells in full sun. It is about 130 g of carbon to the gram.</summary>
    public const double LeastRatio = 0.6;

    /// <summary>The same for well-fed cells in the dark: about 26 g of carbon to the gram.</summary>
    public const double MostRatio = 3;

    // Per day at 20 C. Warmth speeds them all alike (Eppley 1972).
    private const double Growth = 1.2;
    private const double Respiration = 0.1;
    private const double Grazing = 1.2;
    private const double Excretion = 0.04;
    private const double Remineralisation = 0.1;
    private const double FactorPerDegree = 1.066;

    // Per day and per mmol/m3. Both make detritus, so a bloom exports its nitrogen and a desert recycles it.
    private const double Aggregation = 0.1;
    private const double Predation = 0.3;

    // Where uptake and grazing run at half speed, in mmol/m3.
    private const double HalfNutrient = 0.3;
    private const double HalfPrey = 0.5;

    // Where what is grazed goes. The rest is dissolved.
    private const double ToGrazers = 0.3;
    private const double ToPellets = 0.3;

    // Light, in mol photons/m2/day: where growth saturates, and where cells have shed half their extra pigment.
    private const double SaturatingLight = 7;
    private const double BleachingLight = 8;
    private const double AcclimationPerDay = 0.3;
    private const double StarvedPigmentShare = 0.4;

    // Attenuation per metre, by water and by each mg/m3 of chlorophyll.
    private const double WaterShade = 0.035;
    private const double PigmentShade = 0.03;

    // A pool that has died back can recover, and never dwindles into subnormal numbers, which are slow.
    private const double Refuge = 1e-6;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Step(ColumnStates stocks, Conditions now, double days)
    {
        double warmDays = days * Math.Pow(FactorPerDegree, now.TemperatureC - 20);
        double acclimated = AcclimationPerDay * days / (1 + (AcclimationPerDay * days));
        Span<Lane> light = stackalloc Lane[Layers.Count];
        for (int group = 0; group < stocks.Groups; group++)
        {
            Span<Lane> n = stocks.Profile(Pool.Nutrient, group),
                p = stocks.Profile(Pool.Phytoplankton, group),
                z = stocks.Profile(Pool.Zooplankton, group);
            Span<Lane> d = stocks.Profile(Pool.Detritus, group),
                chl = stocks.Profile(Pool.Chlorophyll, group);

            // Three short loops, since the processor overlaps the divisions of several layers only if their instructions are close.
            var above = new Lane(now.ParMolM2Day);
            for (int layer = 0; layer < Layers.Count; layer++)
            {
                Lane passed = Fading(
                    (new Lane(WaterShade) + (PigmentShade * chl[layer])) * (0.5 * Layers.ThicknessM(layer))
                );
                light[layer] = above * passed;
                above = light[layer] * passed;
            }

            // Until the next loop ends, chl holds the ratio to nitrogen.
            for (int layer = 0; layer < Layers.Count; layer++)
            {
                chl[layer] = Acclimate(chl[layer] / p[layer], light[layer], n[layer], acclimated);
            }

            for (int layer = 0; layer < Layers.Count; layer++)
            {
                Feed(ref n[layer], ref p[layer], ref z[layer], ref d[layer], light[layer], days, warmDays);
                chl[layer] *= p[layer];
            }
        }
    }

    /// <summary>exp(-x) by the series of its inverse: within 0.4% up to x = 1, beyond which little light is left to get wrong.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane Fading(Lane x) =>
        Lane.One
        / (Lane.One + (x * (Lane.One + (x * (new Lane(1 / 2.0) + (x * (new Lane(1 / 6.0) + (x * (1 / 24.0)))))))));

    /// <summary>Cells make more pigment in dim light, if they have the nutrient for it (after Cloern, Grenz and Vidergar-Lucas 1995).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane Acclimate(Lane ratio, Lane light, Lane nutrient, double acclimated)
    {
        Lane share =
            BleachingLight
            * (nutrient + new Lane(StarvedPigmentShare * HalfNutrient))
            / ((nutrient + new Lane(HalfNutrient)) * (light + new Lane(BleachingLight)));
        Lane balanced = new Lane(LeastRatio) + ((MostRatio - LeastRatio) * share);
        return ratio + ((balanced - ratio) * acclimated);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Feed(ref Lane n, ref Lane p, ref Lane z, ref Lane d, Lane light, double days, double warmDays)
    {
        // Smith's curve for light, and Monod's for nutrient.
        Lane demand =
            Growth
            * warmDays
            * p
            * light
            / Vector.SquareRoot(new Lane(SaturatingLight * SaturatingLight) + (light * light));
        Lane uptake = n * (demand / (n + new Lane(HalfNutrient) + demand));

        // Holling's third curve: scarce prey are left alone, which damps the cycles of predator and prey.
        Lane grazing = Grazing * warmDays * p * z / (new Lane(HalfPrey * HalfPrey) + (p * p)),
            clumping = Aggregation * days * p;
        Lane respiring = Active(p, Respiration * warmDays),
            excreting = Active(z, Excretion * warmDays),
            preying = Predation * warmDays * z;
        Lane plants = p / (Lane.One + grazing + clumping + respiring),
            animals = z / (Lane.One + excreting + preying);
        Lane grazed = grazing * plants,
            decayed = d * (Remineralisation * warmDays / (1 + (Remineralisation * warmDays)));

        n =
            n
            - uptake
            + ((1 - ToGrazers - ToPellets) * grazed)
            + (respiring * plants)
            + (excreting * animals)
            + decayed;
        p = plants + uptake;
        z = animals + (ToGrazers * grazed);
        d = d - decayed + (ToPellets * grazed) + (clumping * plants) + (preying * animals);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane Active(Lane pool, double rate) =>
        Vector.GreaterThan(pool, new Lane(Refuge)).As<long, double>() & new Lane(rate);
}
