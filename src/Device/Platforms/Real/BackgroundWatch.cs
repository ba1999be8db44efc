using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;

namespace ChlEdge.Device.Platforms.Real;

/// <summary>Keeps a platform's watch in real time, whatever its mission is doing.</summary>
internal sealed class BackgroundWatch : IAsyncDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestLook = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestWaking = TimeSpan.FromHours(1);

    private readonly CancellationTokenSource _stop = new();
    private readonly RealPlatform _platform;
    private readonly BoardClock _clock;
    private readonly Task[] _duties;
    private TimeSpan _lookedAt;

    public BackgroundWatch(RealPlatform platform, BoardClock clock)
    {
        _platform = platform;
        _clock = clock;
        _duties = [WatchAsync(_stop.Token), platform.RecordDivesAsync(_stop.Token)];
    }

    /// <summary>Whether the watch is kept and the mission attends to it. If not, the program is stuck.</summary>
    public bool IsAlert =>
        !_duties.Any(duty => duty.IsFaulted)
        && _clock.Uptime - _lookedAt < LongestLook
        && _clock.Uptime - _platform.AttendedAt < LongestWaking;

    /// <summary>Waits until the vehicle has answered its latest order, or has had its time.</summary>
    public async Task AwaitVehicleAsync(CancellationToken cancel)
    {
        await StoppableWait.UntilAsync(() => !_platform.AwaitsVehicle || !IsAlert, LongestWaking, cancel);
        cancel.ThrowIfCancellationRequested();
    }

    /// <summary>
    /// Switches the instruments off. The vehicle keeps its waypoint, so a restart does not disturb it.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_duties).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        do
        {
            _platform.Watch();
            _lookedAt = _clock.Uptime;
        } while (await StoppableWait.PauseAsync(LookEvery, stop));
    }
}
