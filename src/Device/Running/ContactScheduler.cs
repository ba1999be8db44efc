using ChlEdge.Device.Telemetry;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Running;

/// <summary>Calls the station when a report is due, or sooner if something is urgent.</summary>
internal sealed class ContactScheduler(
    StationLink link,
    ITransport transport,
    TimeSpan reportEvery,
    TimeProvider clock,
    ILogger log
)
{
    private string? _problem;

    /// <summary>How long it will be until the next contact, given the time between samples.</summary>
    public TimeSpan NextIn(TimeSpan sampleInterval) =>
        sampleInterval > reportEvery ? WakeTimer.Shorter(sampleInterval, WakeTimer.LongestSleep) : reportEvery;

    /// <param name="now">The time, if it is known.</param>
    /// <param name="decideAgain">
    /// Called when what came down calls for a new decision, which the same call reports.
    /// </param>
    /// <param name="cancel">Ends the call.</param>
    public async Task CallIfDueAsync(DateTimeOffset? now, Action decideAgain, CancellationToken cancel)
    {
        link.Budget.Tick(now, clock.GetUtcNow());
        if (!link.HasUrgent && (now - link.LastContact)?.Duration() < reportEvery)
        {
            return;
        }

        link.BeginContact();
        while (await link.TalkAsync(cancel))
        {
            decideAgain();
        }

        await transport.HangUpAsync(cancel);
        if (link.Problem is null)
        {
            link.LastContact = now;
        }

        if (link.Problem != _problem)
        {
            _problem = link.Problem;
            log.ProblemChanged(_problem, "In touch with the station again.");
        }
    }
}
