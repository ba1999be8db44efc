using ChlEdge.Ground.Science.LinearAlgebra;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// Widens the intervals after an image in which they missed more than 5% of the values, and narrows them after one in which
/// they missed fewer. Errors in the training images flatter a model, and sensors age.
/// </summary>
internal sealed class IntervalScale(double gain)
{
    private const double MissRate = 0.05;

    // Near the interval's edge, this forgets an image after about twenty more.
    public const double CompositeGain = 0.25;

    // Calm and wild spells last a week or two, so daily images are followed more closely.
    public const double DailyGain = 0.75;

    private long _seen;
    private int _images;

    public double Factor { get; private set; } = 1;

    /// <summary>Starts again from intervals that need no correction.</summary>
    public void Reset() => Factor = 1;

    public void Learn(ReadOnlySpan<float> mean, ReadOnlySpan<float> sd, ReadOnlySpan<float> truth)
    {
        int misses = 0;
        for (int cell = 0; cell < truth.Length; cell++)
        {
            misses += Math.Abs(truth[cell] - mean[cell]) > 1.96f * sd[cell] ? 1 : 0;
        }

        // An image counts beside the usual one, so that a cloudy sea learns as fast as a clear one.
        int seen = GapKernels.Seen(truth);
        _seen += seen;
        _images++;
        double usual = Math.Max(Math.Max(1, seen), (double)_seen / _images);
        Factor = Math.Clamp(Factor * Math.Exp(gain * (misses - (MissRate * seen)) / usual), 0.5, 4);
    }
}
