using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Device.Running;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Storage.Disks;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Station;

/// <summary>A device on a <see cref="Bench"/>, with the simulated glider that carries it.</summary>
internal sealed class Board : IPlatform
{
    private readonly Bench _bench;

    public Board(Bench bench, DeviceSettings settings, Wire wire, ulong seed)
    {
        _bench = bench;
        Settings = settings;
        Wire = wire;
        Disk = new(Medium, seed);
        Glider = new(new WavyOcean(), bench.Clock, new(20.4, 60.4), 0.25, seed);
        Loop = Boot();
    }

    public DeviceSettings Settings { get; set; }

    public Wire Wire { get; }

    public MemoryDisk Medium { get; } = new();

    public FaultyDisk Disk { get; }

    public SimulatedPlatform Glider { get; set; }

    public DeviceLoop Loop { get; private set; }

    /// <summary>Changes what the platform senses.</summary>
    public Func<Situation, Situation> Tamper { get; set; } = situation => situation;

    public List<Reading> Taken { get; } = [];

    /// <summary>The readings that the device has said are durable.</summary>
    public List<Reading> Committed { get; } = [];

    /// <summary>Each route that it was steered along, and a null each time that it was released.</summary>
    public List<IReadOnlyList<GeoPoint>?> Steered { get; } = [];

    /// <summary>Adds readings a second apart to a situation, as a logger's file would.</summary>
    public static Func<Situation, Situation> Burst(int count) =>
        at =>
            at with
            {
                Readings =
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(i => new Reading(
                            at.Time!.Value.AddSeconds(i - count),
                            at.Position!.Value,
                            1 + (0.1 * Math.Sin(i))
                        )),
                ],
            };

    public Task<Situation> SenseAsync(bool sample, CancellationToken cancel)
    {
        Situation situation = sample ? Tamper(Glider.Sense(sample)) : Glider.Sense(sample);
        Taken.AddRange(situation.Readings);
        return Task.FromResult(situation);
    }

    public void Steer(IReadOnlyList<GeoPoint> waypoints)
    {
        Steered.Add(waypoints);
        Glider.Steer(waypoints);
    }

    public void Release() => Steered.Add(null);

    /// <summary>Samples some times, moving the clock on before each.</summary>
    public async Task WakeAsync(int times = 1, double hours = 4)
    {
        for (int i = 0; i < times; i++)
        {
            _bench.Clock.Set(_bench.Now.AddHours(hours));
            await Loop.WakeAsync(sample: true, default);
        }
    }

    /// <summary>Makes contact without sampling until the station has everything.</summary>
    public async Task DrainAsync()
    {
        Wire.Mischief = null;
        Wire.Sends = int.MaxValue;
        for (int calls = 0; calls == 0 || !Loop.IsDelivered; calls++)
        {
            Assert.True(calls < 100, $"{Loop.Backlog} readings are stuck");
            await Loop.WakeAsync(sample: false, default);
        }
    }

    /// <summary>Cuts the power, does something to the card, and starts again.</summary>
    public void Reboot(Action? meanwhile = null)
    {
        Disk.Cut();
        Loop.Dispose();
        Disk.PowerOn();
        meanwhile?.Invoke();
        Loop = Boot();
    }

    /// <summary>The station has exactly these readings, each once.</summary>
    public void AssertStored(IEnumerable<Reading> readings) =>
        Assert.Equal(
            readings.Select(reading => LoggedReading.Of(0, reading).Reading).OrderBy(reading => reading.Time),
            _bench.Station.Readings(Settings.Name).Select(reading => reading.Reading)
        );

    private DeviceLoop Boot() =>
        new(Settings, this, Wire, Disk, _bench.Clock, NullLogger.Instance)
        {
            Committed = (readings, isDurable) => Committed.AddRange(isDurable ? readings : []),
        };
}
