using MathNet.Numerics;

namespace ChlEdge.Ground.Science.Covariance.SpaceTime;

/// <summary>Dreano's appendix, table 1, in s = distance / range.</summary>
internal enum SpatialBlock
{
    /// <summary>exp(-s^(2 gamma)).</summary>
    Exponential,

    /// <summary>2^(1 - nu) s^nu K_nu(s) / Gamma(nu).</summary>
    Matern,

    /// <summary>(1 + s^(2 gamma))^-nu.</summary>
    Cauchy,

    /// <summary>cosh(s)^-nu.</summary>
    Sech,
}

/// <summary>Dreano's appendix, table 2, in x = (lag / time scale)^(2 alpha).</summary>
internal enum TemporalBlock
{
    /// <summary>x + 1. The table's outer power becomes the interaction, as in Dreano's appendix, equation 28.</summary>
    Power,

    /// <summary>ln(x + b) / ln(b), for b above 1.</summary>
    Logarithmic,

    /// <summary>(x + b) / (b (x + 1)), for b up to 1.</summary>
    Rational,
}

/// <summary>
/// A space-time covariance of Gneiting (2002): variance (1 - nugget) tau / psi * phi(distance / psi^(beta / 2)), where phi is
/// the spatial block and psi the temporal one. Tau applies only between images, and the nugget only between different values.
/// </summary>
internal sealed record GneitingModel(SpatialBlock Spatial, TemporalBlock Temporal)
{
    public double Variance { get; init; } = 1;

    /// <summary>The share of the variance that is white noise.</summary>
    public double Nugget { get; init; }

    public double RangeKm { get; init; } = 1;

    /// <summary>From 0 to 1: how smooth the exponential and Cauchy blocks are.</summary>
    public double Gamma { get; init; } = 0.5;

    /// <summary>The Matérn block's smoothness, or the outer power of the Cauchy and sech blocks.</summary>
    public double Nu { get; init; } = 1;

    public double TimeDays { get; init; } = 1;

    /// <summary>From 0 to 1: how smooth the field is in time.</summary>
    public double Alpha { get; init; } = 0.5;

    /// <summary>The constant of the logarithmic and rational blocks.</summary>
    public double B { get; init; } = 1;

    /// <summary>The share of the signal that outlasts its own image: 1 minus the temporal nugget.</summary>
    public double Tau { get; init; } = 1;

    /// <summary>From 0, where space and time separate, to 1, where large patterns outlast small ones most.</summary>
    public double Beta { get; init; }

    /// <summary>The correlation of two different values, which leaves the nugget out even at no distance.</summary>
    public double Correlation(double km, double days)
    {
        double psi = days == 0 ? 1 : Psi(Math.Pow(days / TimeDays, 2 * Alpha));
        return (1 - Nugget)
            * (days == 0 ? 1 : Tau / psi)
            * (km == 0 ? 1 : Phi(km / (RangeKm * Math.Pow(psi, Beta / 2))));
    }

    private double Phi(double s) =>
        Spatial switch
        {
            SpatialBlock.Exponential => Math.Exp(-Math.Pow(s, 2 * Gamma)),
            SpatialBlock.Matern => s > 100
                ? 0
                : 2 * Math.Pow(s / 2, Nu) * SpecialFunctions.BesselK(Nu, s) / SpecialFunctions.Gamma(Nu),
            SpatialBlock.Cauchy => Math.Pow(1 + Math.Pow(s, 2 * Gamma), -Nu),
            _ => Math.Exp(-Nu * (s + Math.Log((1 + Math.Exp(-2 * s)) / 2))),
        };

    private double Psi(double x) =>
        Temporal switch
        {
            TemporalBlock.Power => x + 1,
            TemporalBlock.Logarithmic => Math.Log(x + B) / Math.Log(B),
            _ => (x + B) / (B * (x + 1)),
        };
}
