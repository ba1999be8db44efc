using BenchmarkDotNet.Attributes;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Device.Running;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Storage.Disks;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Benchmarks.Delivery;

/// <summary>
/// What a reading costs in bytes on the link and on the card, for a glider that surfaces every four hours. It prints
/// them.
/// </summary>
[IterationCount(1)]
[WarmupCount(0)]
[InvocationCount(1)]
public class DeviceCosts
{
    private const int Wakings = 180;

    [Params(1, 10, 100)]
    public int ReadingsPerWaking { get; set; }

    [Benchmark]
    public async Task ThirtyDays()
    {
        var clock = new SimulatedClock(Priors.Start);
        using var station = new GroundStation(new MemoryDisk(), clock, NullLogger.Instance);
        using var card = new FaultyDisk(new MemoryDisk(), 0);
        var settings = new DeviceSettings("a", DeviceKey.Generate(), new() { Vehicle = new() { Work = 200 } })
        {
            Armed = true,
            Pack = Pack.Encode(Priors.Random(Priors.Sea(50, 55), new(1))),
        };
        station.Enrol(settings.Name, settings.Key);
        await using var link = new PerfectLink(station);
        using var loop = new DeviceLoop(
            settings,
            new Glider(clock, ReadingsPerWaking),
            link,
            card,
            clock,
            NullLogger.Instance
        );
        for (int waking = 0; waking < Wakings; waking++)
        {
            await loop.WakeAsync(sample: true, default);
        }

        DeviceView view = station.Device(settings.Name);
        double readings = view.Readings;
        Console.WriteLine(
            $"// {readings} readings. Bytes for each: {view.UplinkBytes / readings:0.0} up, "
                + $"{view.DownlinkBytes / readings:0.0} down, {card.BytesWritten / readings:0} written to the card."
        );
    }

    /// <summary>It hands over a dive's readings when it surfaces.</summary>
    private sealed class Glider(SimulatedClock clock, int readingsPerDive) : IPlatform
    {
        private readonly SimulatedPlatform _hull = new(new WavyOcean(), clock, new(21, 61), 0.25, 1);

        public Task<Situation> SenseAsync(bool sample, CancellationToken cancel)
        {
            List<Reading> readings = [];
            while (readings.Count < readingsPerDive)
            {
                clock.Set(clock.GetUtcNow() + (TimeSpan.FromHours(4) / readingsPerDive));
                readings.AddRange(_hull.Sense(sample).Readings);
            }

            return Task.FromResult(_hull.Sense(sample: false) with { Readings = readings });
        }

        public void Steer(IReadOnlyList<GeoPoint> waypoints) => _hull.Steer(waypoints);
    }

    private sealed class PerfectLink : ITransport
    {
        private readonly Queue<byte[]> _mail = [];
        private readonly GroundStation _station;

        public PerfectLink(GroundStation station) =>
            (_station = station).Sending += message => _mail.Enqueue(message.Payload);

        public bool AnswersPromptly => false;

        public string? Problem => null;

        public Task<bool> SendAsync(byte[] message, CancellationToken cancel)
        {
            _station.Receive(new Publication(Topics.Up("a"), message));
            return Task.FromResult(true);
        }

        public Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel) =>
            Task.FromResult(_mail.TryDequeue(out byte[]? message) ? message : null);

        public ValueTask DisposeAsync() => default;
    }
}
