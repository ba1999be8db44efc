using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Vehicles;

namespace ChlEdge.Device.Drivers;

/// <summary>What a board is wired to. All that samples, guards and steers sees the world through this alone.</summary>
internal interface IDrivers
{
    PlatformSettings Settings { get; }

    BoardClock Clock { get; }

    IVehicle? Vehicle { get; }

    IFluorometer? Fluorometer { get; }

    /// <summary>The share of the battery that is left, if it is known.</summary>
    double? Charge { get; }

    /// <summary>Why the battery cannot be measured, or null.</summary>
    string? BatteryProblem { get; }

    /// <summary>The position, measured or reckoned, unless it is stale.</summary>
    Fix? Fix { get; }

    /// <summary>The latest position that was measured, however old.</summary>
    Fix? Measured { get; }

    /// <summary>Whether the vehicle is deeper than waves and a drifting pressure sensor can explain.</summary>
    bool IsSubmerged => Vehicle?.DepthM > 3;

    /// <summary>Reads the parts that do not speak unasked. It is called a few times a second.</summary>
    void Poll();
}
