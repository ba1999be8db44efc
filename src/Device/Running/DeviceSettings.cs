using ChlEdge.Device.Missions;
using ChlEdge.Link.Security;

namespace ChlEdge.Device.Running;

/// <summary>What the mission loop is configured with, besides its platform and its transport.</summary>
/// <param name="Name">The name that it was enrolled under. See <see cref="Link.Messages.Topics.CheckName"/>.</param>
/// <param name="Key">Its secret, from <see cref="DeviceKey.Load"/>.</param>
/// <param name="Mission">What it is there to do, until an operator commands otherwise.</param>
internal sealed record DeviceSettings(string Name, DeviceKey Key, MissionSettings Mission)
{
    /// <summary>
    /// Whether it steers before an operator has armed or disarmed it. Otherwise its waypoints are advice.
    /// </summary>
    public bool Armed { get; init; }

    /// <summary>False for a vehicle that is not connected, whose waypoints can only ever be advice.</summary>
    public bool CanSteer { get; init; } = true;

    /// <summary>The most bytes of messages, up and down together, in a UTC day.</summary>
    public long DailyBytes { get; init; } = long.MaxValue;

    /// <summary>
    /// The least time between contacts, unless there is an alert or a decision to tell. Zero reports at every waking.
    /// </summary>
    public TimeSpan ReportEvery { get; init; }

    /// <summary>The size past which the store gives up its oldest records.</summary>
    public long StoreBytes { get; init; } = 64 << 20;

    /// <summary>A pack that is taken up once, and stands until the station sends another.</summary>
    public byte[]? Pack { get; init; }
}
