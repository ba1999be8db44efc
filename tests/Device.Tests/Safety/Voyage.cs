using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Device.Running;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Storage.Disks;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Device.Tests.Safety;

/// <summary>The whole of the device's code aboard a simulated hull, with a <see cref="Shore"/> to talk to.</summary>
internal sealed class Voyage : IDisposable
{
    private readonly MemoryDisk _card = new();
    private readonly DeviceSettings _settings;
    private readonly SimulatedBoard _board;
    private readonly SetClock _clock = new();
    private DateTimeOffset _sampleAt;

    public Voyage(
        Prior? prior,
        MissionSettings mission,
        Func<TimeProvider, SimulatedPlatform> launch,
        double graceKm = 0,
        bool armed = true
    )
    {
        Hull = launch(_clock);
        Hull.Stepped += _ => Track.Add((Hull.Time, Hull.Position));
        Shore = new(_clock);
        _board = new(Hull, mission, NullLogger.Instance, graceKm);

        // Safety owes nothing to the belief, and a small one makes a voyage cheap.
        mission = mission with { Estimator = new() { Places = 4 } };
        _settings = new("a", Shore.Key, mission) { Armed = armed, Pack = prior is null ? null : Pack.Encode(prior) };
        Loop = Boot();
    }

    public SimulatedPlatform Hull { get; }

    public Shore Shore { get; }

    public DeviceLoop Loop { get; private set; }

    public List<(DateTimeOffset Time, GeoPoint Place)> Track { get; } = [];

    public DateTimeOffset Now => _clock.Now;

    /// <summary>Called after each waking.</summary>
    public Action? Woke { get; set; }

    /// <summary>Sails for some hours, waking for samples and for news as a board that is always on does.</summary>
    public async Task SailAsync(double hours)
    {
        DateTimeOffset end = Now.AddHours(hours);
        while (Now < end)
        {
            if (Now >= _sampleAt || _board.HasNews)
            {
                await WakeAsync();
            }

            _clock.Now = _board.SailUntilNews(_sampleAt < end ? _sampleAt : end);
        }
    }

    public async Task WakeAsync()
    {
        bool sample = Now >= _sampleAt;
        TimeSpan interval = await Loop.WakeAsync(sample, default);
        _sampleAt = sample ? Now + interval : _sampleAt;
        Woke?.Invoke();
    }

    /// <summary>Switches the board off for a time, in which the hull goes on with the waypoint that it has.</summary>
    public void Restart(TimeSpan offFor)
    {
        Loop.Dispose();
        _clock.Now += offFor;
        Hull.MoveUntil(Now);
        _board.Restart();
        _sampleAt = default;
        Loop = Boot();
    }

    public void Dispose() => Loop.Dispose();

    private DeviceLoop Boot() => new(_settings, _board, Shore, _card, _clock, NullLogger.Instance);

    private sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = Priors.Start;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
