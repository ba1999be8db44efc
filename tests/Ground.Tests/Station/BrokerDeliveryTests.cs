using System.Net;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Device.Running;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Disks;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Station;

/// <summary>Real sockets, TLS and files, where the other delivery tests have wires and disks in memory.</summary>
public sealed class BrokerDeliveryTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly DeviceKey _key = DeviceKey.Generate();
    private readonly SimulatedClock _clock = new(Priors.Start);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("embedded")]
    [InlineData("mosquitto")]
    public async Task Each_reading_arrives_once_through_restarts_of_device_broker_and_station(string kind)
    {
        var certificate = Certificate.Create(_scratch, "broker");
        using Mosquitto? mosquitto =
            kind == "mosquitto" ? new(_scratch, certificate, ("_station", "secret"), ("a", _key.BrokerPassword)) : null;
        StationOptions options = OptionsFor(mosquitto, "secret") with { Certificate = certificate.Context };
        StationHost host = await StationHost.StartAsync(options, NullLogger.Instance);
        options = options with { Mqtt = new(IPAddress.Loopback, host.Broker.Port) };
        host.Station.Enrol("a", _key);
        host.Station.SendPack("a", Bench.SmallPack, "tester");

        List<Reading> taken = [];
        var hull = new SimulatedPlatform(new WavyOcean(), _clock, new(20.4, 60.4), 0.25, 1);
        var glider = new SimulatedBoard(hull, Bench.Glider, NullLogger.Instance);
        await using var link = new Unreliable(
            new MqttTransport(host.Broker with { CaFile = certificate.ChainFile }, "a", _key)
            {
                Patience = TimeSpan.FromMilliseconds(200),
            },
            new(1)
        );
        using var disk = new FolderDisk(_scratch["device"]);
        DeviceLoop device = Boot();
        for (int round = 0; round < 3; round++)
        {
            await SampleAsync();
            await host.DisposeAsync();
            await SampleAsync();
            device.Dispose();
            device = Boot();
            host = await StationHost.StartAsync(options, NullLogger.Instance);
            await SampleAsync();
            mosquitto?.Restart();
            await SampleAsync();
        }

        await using (host)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            while (!device.IsDelivered || device.Mission is null)
            {
                await device.WakeAsync(sample: false, patience.Token);
            }

            device.Dispose();
            Assert.Equal(12, taken.Count);
            Assert.Equal(
                taken.Select(reading => LoggedReading.Of(0, reading).Reading),
                host.Station.Readings("a").Select(reading => reading.Reading)
            );
            Assert.Equal(CommandState.Applied, Assert.Single(host.Station.Commands("a")).State);
            Assert.True(host.Station.Device("a").Refused > 0, "no repeated message reached the station");
        }

        DeviceLoop Boot() =>
            new(new("a", _key, Bench.Glider), glider, link, disk, _clock, NullLogger.Instance)
            {
                Committed = (readings, _) => taken.AddRange(readings),
            };

        async Task SampleAsync()
        {
            _clock.Set(_clock.GetUtcNow().AddHours(4));
            await device.WakeAsync(sample: true, default);
        }
    }

    [Fact]
    public async Task A_broker_that_refuses_the_station_is_named_and_the_password_is_not()
    {
        using var mosquitto = new Mosquitto(_scratch, Certificate.Create(_scratch, "broker"), ("_station", "secret"));

        JobException error = await Assert.ThrowsAsync<JobException>(() =>
            StationHost.StartAsync(OptionsFor(mosquitto, "hunter2"), NullLogger.Instance)
        );

        Assert.StartsWith($"{mosquitto.Address} refused the station", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", error.Message, StringComparison.Ordinal);
    }

    private StationOptions OptionsFor(Mosquitto? mosquitto, string password)
    {
        SecretFile.Write(_scratch["password"], password);
        return new(_scratch["station"])
        {
            Clock = _clock,
            Broker = mosquitto?.Address,
            BrokerUser = "_station",
            BrokerPasswordFile = _scratch["password"],
        };
    }

    /// <summary>Loses a fifth of the messages each way, and follows each that goes up with an earlier one.</summary>
    private sealed class Unreliable(ITransport inner, Random random) : ITransport
    {
        private readonly List<byte[]> _sent = [];

        public bool AnswersPromptly => true;

        public string? Problem => inner.Problem;

        public async Task<bool> SendAsync(byte[] message, CancellationToken cancel)
        {
            _sent.Add(message);
            return random.Next(5) == 0
                || (
                    await inner.SendAsync(message, cancel)
                    && await inner.SendAsync(_sent[random.Next(_sent.Count)], cancel)
                );
        }

        public async Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel) =>
            await inner.ReceiveAsync(expected, cancel) is { } message && random.Next(5) > 0 ? message : null;

        public ValueTask DisposeAsync() => inner.DisposeAsync();
    }
}
