namespace ChlEdge.Device.Drivers.Fluorometers;

/// <summary>One value from a fluorometer.</summary>
/// <param name="Chl">Chlorophyll in mg/m3, as the calibration gives it.</param>
/// <param name="Raw">The counts or volts behind it.</param>
/// <param name="Saturated">
/// Whether the sensor was at its ceiling, so that the true value may be any amount higher.
/// </param>
/// <param name="Gain">The amplifier's gain, where it has a choice.</param>
internal readonly record struct ChlSample(double Chl, double? Raw = null, bool Saturated = false, int? Gain = null);

/// <summary>A source of chlorophyll samples.</summary>
internal interface IFluorometer
{
    /// <summary>What is wrong with it, or null.</summary>
    string? Problem { get; }

    /// <summary>What to check if no sample comes.</summary>
    string Hint { get; }

    /// <summary>The longest that its first sample may take, warm-up included.</summary>
    TimeSpan Patience { get; }

    /// <summary>
    /// Powers up and hands over each sample until it is stopped, then powers down. It outlasts any fault, and never
    /// throws one.
    /// </summary>
    Task StreamAsync(Action<ChlSample> take, CancellationToken stop);
}
