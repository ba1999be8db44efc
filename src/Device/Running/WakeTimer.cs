using ChlEdge.Device.Platforms;
using ChlEdge.Device.Telemetry;
using ChlEdge.Device.Telemetry.Transports;

namespace ChlEdge.Device.Running;

/// <summary>
/// Wakes a device for each sample, for news from the platform, for mail and to try a failed link again.
/// </summary>
internal sealed class WakeTimer(IPlatform platform, ITransport transport, StationLink link, TimeProvider clock)
{
    // A mooring whose energy is spent still says so daily.
    public static readonly TimeSpan LongestSleep = TimeSpan.FromDays(1);

    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(2);

    // Timers round down to the millisecond, and waking just early would be a waking for nothing.
    private static readonly TimeSpan Oversleep = TimeSpan.FromMilliseconds(5);

    /// <summary>One waking. It returns how long it should be until the next sample.</summary>
    public delegate Task<TimeSpan> Waking(bool sample, CancellationToken cancel);

    public static TimeSpan Shorter(TimeSpan a, TimeSpan b) => a < b ? a : b;

    public async Task RunAsync(Waking wake, CancellationToken cancel)
    {
        long started = clock.GetTimestamp();
        TimeSpan sampleAt = TimeSpan.Zero;
        TimeSpan retry = FirstRetry;
        while (!cancel.IsCancellationRequested)
        {
            // Elapsed time is monotonic, so a clock that jumps neither stalls the samples nor bunches them.
            TimeSpan woke = clock.GetElapsedTime(started);
            bool sample = woke >= sampleAt;
            TimeSpan interval;
            try
            {
                interval = await wake(sample, cancel);
            }
            catch (OperationCanceledException) when (cancel.IsCancellationRequested)
            {
                break;
            }

            sampleAt = sample ? woke + interval : Shorter(sampleAt, woke + interval);
            bool mustRetry = link.Problem is not null && transport.AnswersPromptly;
            TimeSpan sleep = Shorter(sampleAt - clock.GetElapsedTime(started), mustRetry ? retry : LongestSleep);
            retry = mustRetry ? Shorter(2 * retry, LongestSleep) : FirstRetry;
            await SleepAsync(sleep, cancel);
        }
    }

    private async Task SleepAsync(TimeSpan sleep, CancellationToken cancel)
    {
        using var asleep = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Task alarm = Task.Delay(sleep > TimeSpan.Zero ? sleep + Oversleep : TimeSpan.Zero, clock, asleep.Token);
        Task news = platform.WaitForNewsAsync(asleep.Token);
        do
        {
            await Task.WhenAny(alarm, news, transport.WaitForMailAsync(asleep.Token));
        } while (!alarm.IsCompleted && !news.IsCompleted && !await link.CheckMailAsync(CancellationToken.None));

        await asleep.CancelAsync();
    }
}
