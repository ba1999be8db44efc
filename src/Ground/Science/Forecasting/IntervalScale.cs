using ChlEdge.Ground.Science.LinearAlgebra;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// Widens the intervals after an image in which they missed more than 5% of the values, and narrows them after one in which
/// they missed fewer. Errors in the training images flatter a model, and sensors age.
/// </summary>
internal sealed class IntervalScale
{
    private const double MissRate = 0.05;

    // Near the interval's edge, this forgets an image after about twenty more.
    private const double Gain = 0.25;

    public double Factor { get; private set; } = 1;

    public void Learn(ReadOnlySpan<float> mean, ReadOnlySpan<float> sd, ReadOnlySpan<float> truth)
    {
        int misses = 0;
        for (int cell = 0; cell < truth.Length; cell++)
        {
            misses += Math.Abs(truth[cell] - mean[cell]) > 1.96f * sd[cell] ? 1 : 0;
        }

        Factor = Math.Clamp(
            Factor * Math.Exp(Gain * (misses - (MissRate * GapKernels.Seen(truth))) / truth.Length),
            0.5,
            4
        );
    }
}
