using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Covariance;

/// <summary>How correlation falls with h = distance / range. The definitions are gstat's.</summary>
internal enum CorrelationShape
{
    /// <summary>exp(-h).</summary>
    Exponential,

    /// <summary>exp(-h^2).</summary>
    Gaussian,

    /// <summary>1 - 1.5 h + 0.5 h^3, and zero beyond h = 1.</summary>
    Spherical,
}

/// <summary>An isotropic correlation: 1 at no distance, and (1 - nugget) times its shape beyond.</summary>
internal readonly record struct Correlation(CorrelationShape Shape, double RangeKm, double Nugget = 0)
{
    public double At(double km)
    {
        Span<double> result = [0];
        Correlate(0, 0, [km], [0], result);
        return result[0];
    }

    /// <summary>The correlation of one place with many.</summary>
    public void Correlate(
        double xKm,
        double yKm,
        ReadOnlySpan<double> xsKm,
        ReadOnlySpan<double> ysKm,
        Span<double> result
    )
    {
        if (Shape == CorrelationShape.Exponential)
        {
            new ExponentialKernel(RangeKm, Nugget).Correlate(xKm, yKm, 0, xsKm, ysKm, result);
            return;
        }

        // Beyond the cap a Gaussian is below 1e-17, and further out it would slow down on subnormal numbers.
        double perKmSquared = 1 / (RangeKm * RangeKm),
            cap = Shape == CorrelationShape.Gaussian ? 40 : 1;
        for (int i = 0; i < result.Length; i++)
        {
            double dx = xsKm[i] - xKm,
                dy = ysKm[i] - yKm;
            result[i] = -double.MinNative(cap, ((dx * dx) + (dy * dy)) * perKmSquared);
        }

        if (Shape == CorrelationShape.Gaussian)
        {
            TensorPrimitives.Exp(result, result);
        }
        else
        {
            foreach (ref double value in result)
            {
                value = 1 - (Math.Sqrt(-value) * (1.5 + (0.5 * value)));
            }
        }

        for (int i = 0; Nugget > 0 && i < result.Length; i++)
        {
            result[i] *= xsKm[i] == xKm && ysKm[i] == yKm ? 1 : 1 - Nugget;
        }
    }
}
