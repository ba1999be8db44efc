namespace ChlEdge.Device.Drivers.Boards;

/// <summary>How a part is powered.</summary>
/// <param name="Pin">The pin that is high while it is on, or null if it is always on.</param>
/// <param name="WarmUp">How long it needs after that.</param>
internal sealed record PowerSwitch(int? Pin, TimeSpan WarmUp)
{
    public static PowerSwitch None { get; } = new(null, TimeSpan.Zero);
}
