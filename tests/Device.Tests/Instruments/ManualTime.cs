namespace ChlEdge.Device.Tests.Instruments;

/// <summary>A board that has booted in 1970, and whose time moves only when it is told to.</summary>
internal sealed class ManualTime : TimeProvider
{
    public TimeSpan Uptime { get; set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Uptime.Ticks;

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch + Uptime;
}
