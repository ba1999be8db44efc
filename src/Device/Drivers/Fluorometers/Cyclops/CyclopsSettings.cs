using ChlEdge.Device.Drivers.Boards;

namespace ChlEdge.Device.Drivers.Fluorometers.Cyclops;

/// <summary>A Turner Cyclops, its calibration and how it is wired.</summary>
/// <param name="BlankVolts">Its output in pure water at the gains X1, X10 and X100.</param>
/// <param name="ChlPerVolt">mg/m3 per volt above that, at each gain.</param>
/// <param name="Divider">Its output divided by what reaches the ADS1115.</param>
internal sealed record CyclopsSettings(
    IReadOnlyList<double> BlankVolts,
    IReadOnlyList<double> ChlPerVolt,
    double Divider
)
{
    public int Address { get; init; } = 0x48;

    /// <summary>N of the input AINN.</summary>
    public int Channel { get; init; }

    /// <summary>The pins that, when high, ground the X10 and the X100 line. Without them it stays at X1.</summary>
    public (int X10, int X100)? GainPins { get; init; }

    /// <summary>How long the output takes to settle after a change of gain.</summary>
    public TimeSpan Settle { get; init; } = TimeSpan.FromSeconds(3);

    public PowerSwitch Power { get; init; } = PowerSwitch.None;
}
