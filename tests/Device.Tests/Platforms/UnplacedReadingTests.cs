using ChlEdge.Device.Platforms.Real;
using ChlEdge.Device.Running;
using ChlEdge.Device.Tests.Safety;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Disks;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Device.Tests.Platforms;

/// <summary>Several runs of a board on one card. Each sample's median is 1.5 mg/m3.</summary>
public sealed class UnplacedReadingTests : IDisposable
{
    private readonly MemoryDisk _card = new();
    private readonly Shore _shore = new(TimeProvider.System);

    private LoggedReading[] Sent => [.. _shore.Heard.OfType<ReadingBatch>().SelectMany(batch => batch.Readings)];

    public void Dispose() => _card.Dispose();

    [Fact]
    public async Task A_single_waking_sends_its_sample_whatever_it_lacks_and_says_what()
    {
        await RunAsync(Located(new(Priors.Start)), once: true);
        await RunAsync(new(Priors.Start.AddHours(4)), once: true);
        await RunAsync(Located(new(bootedAt: null)), once: true);

        Assert.Equal(
            [
                (Verdict.Held, Priors.Start, true),
                (Verdict.NoFix, Priors.Start.AddHours(4), false),
                (Verdict.NoTime, Priors.Start.AddHours(4), true),
            ],
            Sent.Select(reading => (reading.Verdict, reading.Time, reading.Position.IsValid))
        );
        Assert.All(Sent, reading => Assert.Equal(1.5, reading.Chl, 0.001));
    }

    [Fact]
    public async Task A_sample_that_still_waits_for_a_fix_when_the_program_stops_is_sent_after_the_next_start()
    {
        await RunAsync(new(Priors.Start), once: false);
        Assert.Empty(Sent);

        await RunAsync(Located(new(Priors.Start.AddHours(4))), once: false);

        Assert.Equal([Verdict.NoFix, Verdict.Held], Sent.Select(reading => reading.Verdict));
    }

    private static BenchDrivers Located(BenchDrivers drivers)
    {
        drivers.PlaceAt(new(20, 60));
        return drivers;
    }

    private async Task RunAsync(BenchDrivers drivers, bool once)
    {
        var platform = new RealPlatform(drivers, new(NullLogger.Instance), NullLogger.Instance) { IsLastWaking = once };
        using var loop = new DeviceLoop(
            new("a", _shore.Key, new()),
            platform,
            _shore,
            _card,
            drivers.Time,
            NullLogger.Instance
        );
        await loop.WakeAsync(sample: true, default);
        loop.KeepWaitingReadings();
    }
}
