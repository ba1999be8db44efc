namespace ChlEdge.Device.Missions;

/// <summary>What is wrong with the platform. The bits are transmitted, and stay as they are.</summary>
[Flags]
internal enum PlatformFaults
{
    None = 0,
    Sensor = 1,
    NoFix = 2,
    Vehicle = 4,
    LowBattery = 8,
    FenceBreached = 16,
    BatteryMonitor = 32,

    /// <summary>Control has gone back to the vehicle, and stays there until the operator arms steering again.</summary>
    SafeState = 64,
}
