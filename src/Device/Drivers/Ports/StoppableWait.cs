using System.Diagnostics;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>Waits that end quietly when they are stopped.</summary>
internal static class StoppableWait
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    /// <summary>False if it was stopped first.</summary>
    public static async Task<bool> PauseAsync(TimeSpan time, CancellationToken stop)
    {
        await Task.Delay(time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !stop.IsCancellationRequested;
    }

    /// <summary>
    /// Whether a condition came true in time. It is polled, so this is for short waits on a part's answer.
    /// </summary>
    public static async Task<bool> UntilAsync(Func<bool> condition, TimeSpan patience, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        while (!condition())
        {
            if (Stopwatch.GetElapsedTime(started) >= patience || !await PauseAsync(Glance, stop))
            {
                return false;
            }
        }

        return true;
    }
}
