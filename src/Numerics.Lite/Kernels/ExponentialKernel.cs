using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChlEdge.Numerics.Kernels;

/// <summary>
/// The residual's correlation in space: 1 at no distance, and (1 - nugget) exp(-distance / range) beyond.
/// </summary>
internal readonly record struct ExponentialKernel(double RangeKm, double Nugget)
{
    /// <summary>
    /// The correlation of one place with many. A blur above zero stands for the mean over a patch of that radius.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correlate(
        double xKm,
        double yKm,
        double blurKm,
        ReadOnlySpan<double> xsKm,
        ReadOnlySpan<double> ysKm,
        Span<double> result
    )
    {
        double rate = -1 / RangeKm,
            sill = 1 - Nugget,
            blurSquared = blurKm * blurKm;
        int i = 0;
        for (; i + Vector<double>.Count <= result.Length; i += Vector<double>.Count)
        {
            Vector<double> dx = new Vector<double>(xsKm[i..]) - new Vector<double>(xKm);
            Vector<double> dy = new Vector<double>(ysKm[i..]) - new Vector<double>(yKm);
            Vector<double> distance = Vector.SquareRoot((dx * dx) + (dy * dy) + new Vector<double>(blurSquared));
            Vector
                .ConditionalSelect(Vector.IsZero(distance), Vector<double>.One, Vector.Exp(distance * rate) * sill)
                .CopyTo(result[i..]);
        }

        for (; i < result.Length; i++)
        {
            double dx = xsKm[i] - xKm,
                dy = ysKm[i] - yKm,
                distance = Math.Sqrt((dx * dx) + (dy * dy) + blurSquared);
            result[i] = distance == 0 ? 1 : Math.Exp(distance * rate) * sill;
        }
    }
}
