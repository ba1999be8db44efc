using ChlEdge.Numerics.Quality;

namespace ChlEdge.Numerics.Estimation;

/// <summary>What is known of the sensors before the first reading, and how much the estimator may remember.</summary>
public sealed record EstimatorSettings
{
    /// <summary>The scatter of one reading about its cell's value.</summary>
    public double SensorSdLog10 { get; init; } = 0.05;

    /// <summary>The doubt about the sensor's gain. At the default, a factor of two is one standard deviation.</summary>
    public double BiasSdLog10 { get; init; } = 0.3;

    /// <summary>The doubt about its rate of fouling. The default is 15% a month.</summary>
    public double DriftSdLog10PerDay { get; init; } = 0.002;

    /// <summary>
    /// The expected loss of fluorescence under an overhead sun, and equally the doubt about it. Zero turns the
    /// correction off.
    /// </summary>
    public double QuenchingLog10 { get; init; } = 0.15;

    /// <summary>
    /// Whether the ocean and the sensor stay as they are in the middle of the prior's period, with no daylight.
    /// </summary>
    public bool Frozen { get; init; }

    /// <summary>How many visited cells carry the residual. Memory and time per reading grow with its square.</summary>
    public int Places { get; init; } = 256;

    /// <summary>How many sensors report, each with its own gain. Sensor 0 is the platform's own.</summary>
    public int Sensors { get; init; } = 1;

    /// <summary>The thresholds of the quality tests.</summary>
    public QualityLimits Quality { get; init; } = new();

    internal void Validate()
    {
        if (
            this
            is not {
                SensorSdLog10: >= 0 and <= 2,
                BiasSdLog10: >= 0 and <= 2,
                DriftSdLog10PerDay: >= 0 and <= 1,
                QuenchingLog10: >= 0 and <= 2
            }
        )
        {
            throw new ArgumentException("A sensor's standard deviations are in log10, from 0 to 2.");
        }

        if (this is not { Places: >= 2 and <= 4096, Sensors: >= 1 and <= 1024 })
        {
            throw new ArgumentException("An estimator has 2 to 4096 places and 1 to 1024 sensors.");
        }
    }
}
