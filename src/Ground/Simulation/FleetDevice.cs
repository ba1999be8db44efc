using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Device.Running;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Storage.Disks;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Simulation;

/// <summary>A member's board, whose power can be cut.</summary>
internal sealed class FleetDevice : IAsyncDisposable
{
    // A waking writes and flushes two to six times after it has committed its reading.
    private const int CutWithinOperations = 5;

    private readonly DeviceSettings _settings;
    private readonly FaultyDisk _disk;
    private readonly TimeProvider _clock;
    private readonly SplitMix _random;
    private readonly SimulatedBoard _board;
    private DeviceLoop _loop;

    public FleetDevice(
        DeployedPlatform member,
        DeviceKey key,
        string folder,
        TimeProvider clock,
        FleetLink link,
        ulong seed
    )
    {
        Member = member;
        Link = link;
        _clock = clock;
        _random = new(seed + 1);
        _settings = new(member.Name, key, member.Settings) { Armed = true, DailyBytes = member.DailyBytes };
        _disk = new(new FolderDisk(folder), seed + 2);
        _board = new(member.Platform, member.Settings, NullLogger.Instance);
        _loop = Boot();
    }

    public DeployedPlatform Member { get; }

    public FleetLink Link { get; }

    /// <summary>How many times the next waking, and the restarts after it, lose power.</summary>
    public int CutsDue { get; set; }

    /// <summary>When its next sample is due.</summary>
    public DateTimeOffset SampleAt { get; set; }

    public bool HasPack => _loop.Mission is not null;

    public bool IsDelivered => _loop.IsDelivered;

    /// <summary>
    /// A cut falls after the waking's reading is committed. One that fell before would take a reading that no device
    /// could save.
    /// </summary>
    public async Task<TimeSpan> WakeAsync(bool sample, CancellationToken cancel)
    {
        for (; CutsDue > 0; CutsDue--, sample = false)
        {
            try
            {
                PlanCut(!sample);
                await _loop.WakeAsync(sample, cancel);
                _disk.Cut();
            }
            catch (PowerCutException)
            {
                // What was in memory is gone, and the disk keeps what it will.
            }

            _loop.Dispose();
            await Link.DisposeAsync();
            _disk.PowerOn();
            _board.Restart();
            _loop = Boot();
        }

        return await _loop.WakeAsync(sample, cancel);
    }

    /// <summary>Sails on to its next waking, for a sample or for news, and returns the time of that.</summary>
    public DateTimeOffset SailToNextWaking(DateTimeOffset latest) =>
        _board.SailUntilNews(SampleAt < latest ? SampleAt : latest);

    public async ValueTask DisposeAsync()
    {
        _loop.Dispose();
        _disk.Dispose();
        await Link.DisposeAsync();
    }

    private void PlanCut(bool now) =>
        _disk.CutAt = now && CutsDue > 0 ? _disk.Operations + _random.Next(CutWithinOperations) : -1;

    private DeviceLoop Boot() =>
        new(_settings, _board, Link, _disk, _clock, NullLogger.Instance) { Committed = (_, _) => PlanCut(now: true) };
}
