using BenchmarkDotNet.Attributes;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Text.Logging;

namespace ChlEdge.Benchmarks.Delivery;

/// <summary>
/// A station on real files, and 1,000 devices connected to it on loopback. Each sends a batch and waits for its receipt
/// before the next. An operation is one reading, durably stored and confirmed, so the target is 100 microseconds.
/// </summary>
[IterationCount(3)]
[WarmupCount(1)]
[InvocationCount(1)]
public class StationBenchmarks
{
    private const int Devices = 1000;
    private const int Messages = 4;
    private const int BatchReadings = 50;

    private DirectoryInfo _folder;
    private StationHost _host;
    private Sender[] _senders;

    [GlobalSetup]
    public void Start()
    {
        _folder = Directory.CreateTempSubdirectory("chledge-benchmark-");
        _host = StationHost.StartAsync(new(_folder.FullName), StandardErrorLogger.For(Console.Error)).Result;
        _senders = [.. Enumerable.Range(0, Devices).Select(index => new Sender(_host, index))];
    }

    [Benchmark(OperationsPerInvoke = Devices * Messages * BatchReadings)]
    public void Reading() => Task.WaitAll(_senders.Select(sender => sender.SendAsync()));

    /// <summary>The count comes from the files, once the station has stopped.</summary>
    [GlobalCleanup]
    public void CountAndStop()
    {
        Task.WaitAll(_senders.Select(sender => sender.Transport.DisposeAsync().AsTask()));
        _host.DisposeAsync().AsTask().Wait();
        long sent = _senders.Sum(sender => sender.Sent),
            stored;
        using (var disk = new ChlEdge.Storage.Disks.FolderDisk(_folder.FullName))
        {
            using var station = new GroundStation(disk, TimeProvider.System, StandardErrorLogger.For(Console.Error));
            stored = station.Devices().Sum(device => device.Readings);
        }

        Console.WriteLine(
            $"// {sent} readings sent and {stored} stored, in {_folder.EnumerateFiles().Sum(file => file.Length) / stored} bytes each."
        );
        _folder.Delete(recursive: true);
        ArgumentOutOfRangeException.ThrowIfNotEqual(stored, sent);
    }

    private sealed class Sender
    {
        private readonly DeviceKey _key = DeviceKey.Generate();
        private readonly Random _random;
        private int _number;

        public Sender(StationHost host, int index)
        {
            host.Station.Enrol($"buoy{index}", _key);
            _random = new(index);
            Transport = new(host.Broker, $"buoy{index}", _key) { Patience = TimeSpan.FromMinutes(1) };
        }

        public MqttTransport Transport { get; }

        public long Sent { get; private set; }

        public async Task SendAsync()
        {
            for (int i = 0; i < Messages; i++)
            {
                var message = new UpMessage(
                    1,
                    ++_number,
                    [new ReadingBatch([.. Enumerable.Range(0, BatchReadings).Select(_ => Next())])]
                )
                {
                    IsPrompt = true,
                    Bulk = 0,
                };
                if (
                    !await Transport.SendAsync(message.Sealed(_key), default)
                    || await Transport.ReceiveAsync(expected: true, default) is not { } answer
                    || !DownMessage.Open(answer, _key, [1]).Stored.Has(_number)
                )
                {
                    throw new InvalidOperationException($"A message was not confirmed. {Transport.Problem}");
                }
            }
        }

        private LoggedReading Next() =>
            LoggedReading.Of(
                Sent++,
                new(
                    DateTimeOffset.UnixEpoch.AddMinutes(Sent),
                    new(24 + (0.001 * _random.NextDouble()), 58 + (0.0001 * Sent)),
                    0.5 + _random.NextDouble()
                )
            );
    }
}
