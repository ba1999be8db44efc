using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Platforms.Real;

/// <summary>
/// Turns samples into values. On a glider the fluorometer runs all the time and each dive gives one. Elsewhere it is on
/// only for a burst.
/// </summary>
internal sealed class Sampler(IDrivers drivers, IFluorometer fluorometer, Func<Fix?> here, ILogger log)
{
    private const double SurfaceM = 0.5;

    // An ECO that is set to send a few lines and sleep ends its burst early.
    private static readonly TimeSpan LongestGap = TimeSpan.FromSeconds(4);

    private readonly Lock _lock = new();
    private readonly PartHealth _health = new("fluorometer", log);
    private readonly List<ChlSample> _burst = [];
    private readonly DiveRecorder _dive = new();
    private bool _hasDived;
    private bool _diveGaveValue;

    public string? Problem => fluorometer.Problem ?? _health.Problem;

    private bool Dives => drivers.Settings.Dives;

    /// <summary>Records dives until it is stopped.</summary>
    public Task RunAsync(CancellationToken stop) => Dives ? fluorometer.StreamAsync(Take, stop) : Task.CompletedTask;

    /// <summary>The value of the dive that has just ended, or of the water here and now if one is asked for.</summary>
    public async Task<UndatedValue?> CollectAsync(bool sample, bool surfaced, CancellationToken cancel)
    {
        lock (_lock)
        {
            _burst.Clear();
            if (_hasDived || surfaced)
            {
                return sample || surfaced ? EndDive(surfaced) : null;
            }
        }

        // A glider that has not dived is on deck, or its board is powered only at the surface.
        return sample && !drivers.IsSubmerged ? await BurstAsync(cancel) : null;
    }

    private UndatedValue? EndDive(bool surfaced)
    {
        UndatedValue? value = _dive.NearSurface();
        if (value is not null)
        {
            _health.Recover();
        }
        else if (surfaced && !_diveGaveValue)
        {
            _health.Fail("the dive brought no sample from near the surface");
        }

        if (value is not null || surfaced)
        {
            _dive.Clear();
            _diveGaveValue = !surfaced;
        }

        return value;
    }

    private async Task<UndatedValue?> BurstAsync(CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Task streaming = Dives ? Task.CompletedTask : fluorometer.StreamAsync(Take, stop.Token);
        int count = 0;
        while (
            count < drivers.Settings.Samples
            && await StoppableWait.UntilAsync(
                () => Burst().Length > count,
                count == 0 ? fluorometer.Patience : LongestGap,
                cancel
            )
        )
        {
            count = Burst().Length;
        }

        ChlSample[] samples = Burst();
        TimeSpan uptime = drivers.Clock.Uptime;
        Fix? fix = here();
        await stop.CancelAsync();
        await streaming;
        cancel.ThrowIfCancellationRequested();
        if (samples.Length == 0 || 2 * samples.Count(sample => sample.Saturated) >= samples.Length)
        {
            _health.Fail(
                samples.Length == 0
                    ? "no sample came"
                    : "it is saturated, so no reading is taken. Is something in front of it?"
            );
            return null;
        }

        _health.Recover();
        double[] values = [.. samples.Select(sample => sample.Chl).Order()];
        return new((values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2, uptime, fix);
    }

    private ChlSample[] Burst()
    {
        lock (_lock)
        {
            return [.. _burst];
        }
    }

    private void Take(ChlSample sample)
    {
        lock (_lock)
        {
            if (drivers.Vehicle?.DepthM is >= SurfaceM and double depthM)
            {
                _dive.Add(depthM, sample, drivers.Clock.Uptime, here());
            }

            _hasDived |= drivers.IsSubmerged;
            if (_burst.Count < drivers.Settings.Samples)
            {
                _burst.Add(sample);
            }
        }
    }
}
