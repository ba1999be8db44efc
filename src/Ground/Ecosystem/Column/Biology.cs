using System.Numerics;
using System.Runtime.CompilerServices;
using Lane = System.Numerics.Vector<double>;

namespace ChlEdge.Ground.Ecosystem.Column;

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
    public static void Step(Stocks stocks, Conditions now, double days)
    {
        double warmDays = days * Math.Pow(FactorPerDegree, now.TemperatureC - 20);
        Span<Lane> opticalDepth = stackalloc Lane[stocks.Across(Pool.Nutrient, 0).Length];
        opticalDepth.Clear();
        for (int layer = 0; layer < Layers.Count; layer++)
        {
            Span<Lane> n = stocks.Across(Pool.Nutrient, layer), p = stocks.Across(Pool.Phytoplankton, layer), z = stocks.Across(Pool.Zooplankton, layer);
            Span<Lane> d = stocks.Across(Pool.Detritus, layer), chl = stocks.Across(Pool.Chlorophyll, layer);
            for (int i = 0; i < n.Length; i++)
            {
                Lane shade = (new Lane(WaterShade) + (PigmentShade * chl[i])) * Layers.ThicknessM(layer);
                Lane light = now.ParMolM2Day * Vector.Exp(-Vector.MinNative(opticalDepth[i] + (0.5 * shade), new Lane(50)));
                opticalDepth[i] += shade;

                Lane ratio = Acclimate(chl[i] / p[i], light, n[i], days);
                Feed(ref n[i], ref p[i], ref z[i], ref d[i], light, days, warmDays);
                chl[i] = ratio * p[i];
            }
        }
    }

    /// <summary>Cells make more pigment in dim light, if they have the nutrient for it (after Cloern, Grenz and Vidergar-Lucas 1995).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane Acclimate(Lane ratio, Lane light, Lane nutrient, double days)
    {
        Lane share = BleachingLight * (nutrient + new Lane(StarvedPigmentShare * HalfNutrient)) / ((nutrient + new Lane(HalfNutrient)) * (light + new Lane(BleachingLight)));
        Lane balanced = new Lane(LeastRatio) + ((MostRatio - LeastRatio) * share);
        return ratio + ((balanced - ratio) * (AcclimationPerDay * days / (1 + (AcclimationPerDay * days))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Feed(ref Lane n, ref Lane p, ref Lane z, ref Lane d, Lane light, double days, double warmDays)
    {
        // Smith's curve for light, and Monod's for nutrient.
        Lane demand = Growth * warmDays * p * light / Vector.SquareRoot(new Lane(SaturatingLight * SaturatingLight) + (light * light));
        Lane uptake = n * (demand / (n + new Lane(HalfNutrient) + demand));

        // Holling's third curve: scarce prey are left alone, which damps the cycles of predator and prey.
        Lane grazing = Grazing * warmDays * p * z / (new Lane(HalfPrey * HalfPrey) + (p * p)), clumping = Aggregation * days * p;
        Lane respiring = Active(p, Respiration * warmDays), excreting = Active(z, Excretion * warmDays), preying = Predation * warmDays * z;
        Lane plants = p / (Lane.One + grazing + clumping + respiring), animals = z / (Lane.One + excreting + preying);
        Lane grazed = grazing * plants, decayed = d * (Remineralisation * warmDays / (1 + (Remineralisation * warmDays)));

        n = n - uptake + ((1 - ToGrazers - ToPellets) * grazed) + (respiring * plants) + (excreting * animals) + decayed;
        p = plants + uptake;
        z = animals + (ToGrazers * grazed);
        d = d - decayed + (ToPellets * grazed) + (clumping * plants) + (preying * animals);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane Active(Lane pool, double rate) => Vector.GreaterThan(pool, new Lane(Refuge)).As<long, double>() & new Lane(rate);
}
