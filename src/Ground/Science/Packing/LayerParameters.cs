namespace ChlEdge.Ground.Science.Packing;

/// <summary>The numbers that a fit of the layers searches over, each as its logarithm.</summary>
/// <remarks>There are four terms: small and large patches in the fast layer, then the same in the slow one.</remarks>
internal readonly struct LayerParameters(double[] logs)
{
    public const int Layers = 2;
    public const int TermsPerLayer = 2;
    public const int Terms = Layers * TermsPerLayer;
    public const int NuggetIndex = (3 * Terms) + Layers;
    public const int Count = NuggetIndex + 1;

    /// <summary>
    /// Images a day apart cannot tell how fast a change within a day is, so no layer is faster than this.
    /// </summary>
    public const double LeastDecayDays = 0.7;

    public double Nugget => Math.Exp(logs[NuggetIndex]);

    public static int VarianceIndex(int term) => term;

    public static int RangeIndex(int term) => Terms + term;

    public static int ContrastIndex(int term) => (2 * Terms) + term;

    public static int DecayIndex(int layer) => (3 * Terms) + layer;

    public double Variance(int term) => Math.Exp(logs[VarianceIndex(term)]);

    public double RangeKm(int term) => Math.Exp(logs[RangeIndex(term)]);

    /// <summary>The difference in the usual field across which correlation falls by a factor e.</summary>
    public double ContrastLog10(int term) => Math.Exp(logs[ContrastIndex(term)]);

    public double DecayDays(int layer) => LeastDecayDays + Math.Exp(logs[DecayIndex(layer)]);
}
