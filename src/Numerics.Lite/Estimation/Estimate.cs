using MathNet.Numerics;

namespace ChlEdge.Numerics.Estimation;

/// <summary>
/// What is believed of a positive quantity: its log10 is normal with this mean and standard deviation.
/// </summary>
public readonly record struct Estimate(double Log10, double SdLog10)
{
    /// <summary>The median: mg/m3 for chlorophyll, or a plain factor for a sensor's gain.</summary>
    public double Value => double.Exp10(Log10);

    /// <summary>The probability that the quantity is above a threshold.</summary>
    public double ProbabilityAbove(double threshold) =>
        SpecialFunctions.Erfc((Math.Log10(threshold) - Log10) / (SdLog10 * Math.Sqrt(2))) / 2;
}

/// <summary>What the readings have taught about the sensor that took them.</summary>
/// <param name="Gain">What it now reads in the dark, divided by the truth.</param>
/// <param name="DriftPerDay">The factor by which its gain changes in a day.</param>
/// <param name="Quenching">The factor by which an overhead sun lowers its readings.</param>
public readonly record struct SensorEstimate(Estimate Gain, Estimate DriftPerDay, Estimate Quenching);
