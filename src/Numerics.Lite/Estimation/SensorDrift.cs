using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Estimation;

/// <summary>Fouling, in the states of a belief: each sensor's gain is followed by its rate of change.</summary>
internal static class SensorDrift
{
    /// <summary>Fouling keeps its rate for about a season.</summary>
    public const double DecayDays = 90;

    /// <summary>Each sensor's gain moves by some days of its drift.</summary>
    public static void Apply(double days, StateRange sensors, Span<double> weights, Dense<double> covariance)
    {
        int firstGain = sensors.First;
        int end = sensors.First + sensors.Count;
        for (int gain = firstGain; gain < end; gain += Belief.TermsPerSensor)
        {
            weights[gain] += days * weights[gain + 1];
            TensorPrimitives.MultiplyAdd(covariance[gain + 1], days, covariance[gain], covariance[gain]);
        }

        // The same for the columns. Between two gains, rounding would differ on the two sides of the diagonal, so one
        // side is copied.
        for (int state = 0; state < covariance.Rows; state++)
        {
            Span<double> row = covariance[state];
            bool isGain = state < end && (state - firstGain) % Belief.TermsPerSensor == 0;
            for (int gain = firstGain; gain < end; gain += Belief.TermsPerSensor)
            {
                row[gain] = isGain && gain < state ? covariance[gain, state] : row[gain] + (days * row[gain + 1]);
            }
        }
    }
}
