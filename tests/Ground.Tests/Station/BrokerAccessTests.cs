using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Ground.Station.Brokers;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;
using MQTTnet.Protocol;

namespace ChlEdge.Ground.Tests.Station;

/// <summary>The embedded broker listens on loopback here, under the rules that it has when other machines can reach it.</summary>
public sealed class BrokerAccessTests : IAsyncLifetime, IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, DeviceKey> _keys = new()
    {
        ["a"] = DeviceKey.Generate(),
        ["b"] = DeviceKey.Generate(),
    };
    private readonly ConcurrentQueue<string> _received = [];
    private IBroker _broker = null!;

    private BrokerAddress Address => _broker.Address with { CaFile = _scratch["broker.pem"] };

    public async Task InitializeAsync() => _broker = await StartAsync(Certificate.Create(_scratch, "broker"));

    public async Task DisposeAsync() => await _broker.DisposeAsync();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Only_the_right_name_and_password_get_in()
    {
        string a = _keys["a"].BrokerPassword;
        string b = _keys["b"].BrokerPassword;
        string reader = SecretFile.Read(_scratch["reader.password"]);
        (string Id, string? User, string? Password)[] refused =
        [
            ("x", null, null),
            ("a", "a", ""),
            ("a", "a", b),
            ("b", "a", a),
            ("c", "c", a),
            ("x", BrokerAccess.Gateway, reader),
            ("x", BrokerAccess.Reader, a),
            ("a", BrokerAccess.Reader, reader),
        ];

        foreach ((string id, string? user, string? password) in refused.Append(("a", "a", a)))
        {
            using IMqttClient client = new MqttClientFactory().CreateMqttClient();
            MqttClientConnectResult result = await client.ConnectAsync(Address.ClientOptions(id, user, password));
            Assert.Equal(
                refused.Contains((id, user, password))
                    ? MqttClientConnectResultCode.BadUserNameOrPassword
                    : MqttClientConnectResultCode.Success,
                result.ResultCode
            );
        }
    }

    [Theory]
    [InlineData("a", "chledge/a/up", "chledge/a/down")]
    [InlineData(BrokerAccess.Gateway, "chledge/b/up chledge/a/up", "chledge/a/down chledge/b/down chledge/+/down")]
    [InlineData(BrokerAccess.Reader, "", "chledge/+/json/#")]
    public async Task Each_client_can_use_only_its_own_topics(string user, string published, string subscribed)
    {
        using IMqttClient client = await ConnectAsync(
            Address,
            user,
            _keys.GetValueOrDefault(user)?.BrokerPassword ?? SecretFile.Read(_scratch[$"{user[1..]}.password"])
        );
        List<string> granted = [];
        foreach (
            string filter in (string[])
                [
                    "chledge/a/down",
                    "chledge/b/down",
                    "chledge/+/down",
                    "chledge/+/json/#",
                    "chledge/a/up",
                    "chledge/#",
                    "#",
                ]
        )
        {
            granted.AddRange(
                (await client.SubscribeAsync(filter)).Items.Single().ResultCode
                == MqttClientSubscribeResultCode.GrantedQoS0
                    ? [filter]
                    : []
            );
        }

        // At QoS 1 the broker has dealt with a message by the time that it is acknowledged.
        foreach (
            string topic in (string[])
                ["chledge/b/up", "chledge/b/down", "chledge/a/down", "chledge/a/json/readings", "other", "chledge/a/up"]
        )
        {
            await client.PublishBinaryAsync(topic, new byte[340], MqttQualityOfServiceLevel.AtLeastOnce);
            await client.PublishBinaryAsync(topic, new byte[341], MqttQualityOfServiceLevel.AtLeastOnce);
        }

        Assert.Equal((published, subscribed), (string.Join(' ', _received), string.Join(' ', granted)));
    }

    [Fact]
    public void Mosquittos_client_gets_in_with_no_id_of_its_own() =>
        Tool.Run(
                "mosquitto_sub",
                "-h",
                Address.Host,
                "-p",
                $"{Address.Port}",
                "--cafile",
                Address.CaFile!,
                "-u",
                BrokerAccess.Reader,
                "-P",
                SecretFile.Read(_scratch["reader.password"]),
                "-t",
                "chledge/+/json/#",
                "-E"
            )
            .Succeeded();

    [Fact]
    public async Task A_device_talks_only_to_a_broker_whose_certificate_it_trusts_for_that_host()
    {
        var misnamed = Certificate.Create(_scratch, "misnamed", isForLoopback: false);
        await using IBroker other = await StartAsync(misnamed);

        foreach (
            BrokerAddress address in (BrokerAddress[])
                [
                    Address with
                    {
                        CaFile = null,
                    },
                    Address with
                    {
                        CaFile = misnamed.ChainFile,
                    },
                    other.Address with
                    {
                        CaFile = misnamed.ChainFile,
                    },
                    Address with
                    {
                        Tls = false,
                    },
                    Address,
                ]
        )
        {
            await using var transport = new MqttTransport(address, "a", _keys["a"]);
            Assert.Equal(address == Address, await transport.SendAsync([1], default));
        }
    }

    [Theory]
    [InlineData(true, 1, null, "this system does not trust its certificate")]
    [InlineData(true, 1, "broker.pem", "broker.pem, nor signed by one that is")]
    [InlineData(false, 1, "other.pem", "its certificate is not for 127.0.0.1")]
    [InlineData(true, -1, "other.pem", "Set this machine's clock, or renew")]
    public async Task A_refused_certificate_is_refused_with_its_cause(
        bool isForLoopback,
        int daysLeft,
        string? trusted,
        string cause
    )
    {
        await using IBroker other = await StartAsync(Certificate.Create(_scratch, "other", isForLoopback, daysLeft));
        await using var transport = new MqttTransport(
            other.Address with
            {
                CaFile = trusted is null ? null : _scratch[trusted],
            },
            "a",
            _keys["a"]
        );

        Assert.False(await transport.SendAsync([1], default));
        Assert.Contains(cause, transport.Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_TLS_nothing_goes_beyond_this_machine()
    {
        Assert.Contains(
            "needs TLS",
            Assert
                .Throws<InputException>(() => BrokerListener.CheckExposure(new(IPAddress.Any, 1883), hasTls: false))
                .Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "needs TLS",
            Assert.Throws<InputException>(() => BrokerAddress.Parse("mqtt://station.invalid")).Message,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "hunter2",
            Assert.Throws<InputException>(() => BrokerAddress.Parse("mqtts://a:hunter2@station.invalid")).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<InputException>(() =>
            BrokerAddress.Parse($"mqtts://é{string.Concat(Enumerable.Repeat(".o", 200))}.invalid")
        );
        Assert.Equal(new("station.invalid", 8883, Tls: true), BrokerAddress.Parse("mqtts://station.invalid"));
    }

    [Fact]
    public async Task A_packet_that_claims_256_MB_ends_its_own_connection_and_no_other()
    {
        await using StationHost host = await StationHost.StartAsync(new(_scratch["station"]), NullLogger.Instance);
        using IMqttClient bystander = await ConnectAsync(host.Broker, null, null);
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, host.Broker.Port);

        await client.GetStream().WriteAsync(new byte[] { 0x10, 0xFF, 0xFF, 0xFF, 0x7F });

        Assert.True(
            await Record.ExceptionAsync(() => client.GetStream().ReadExactlyAsync(new byte[1]).AsTask()) is IOException
        );
        await bystander.PingAsync();
    }

    [Fact]
    public async Task Readings_are_republished_as_JSON_and_revoking_the_key_ends_the_connection()
    {
        await using StationHost host = await StationHost.StartAsync(new(_scratch["station"]), NullLogger.Instance);
        host.Station.Enrol("a", _keys["a"]);
        using IMqttClient device = await ConnectAsync(host.Broker, "a", _keys["a"].BrokerPassword),
            dashboard = await ConnectAsync(host.Broker, null, null);
        var json = new TaskCompletionSource<string>();
        dashboard.ApplicationMessageReceivedAsync += received =>
            Task.FromResult(json.TrySetResult(received.ApplicationMessage.ConvertPayloadToString()));
        await dashboard.SubscribeAsync("chledge/+/json/readings");

        await device.PublishBinaryAsync(
            Topics.Up("a"),
            new UpMessage(
                1,
                1,
                [new ReadingBatch([LoggedReading.Of(0, new(Priors.Start, new(24.5, 58.25), 0.5))])]
            ).Sealed(_keys["a"])
        );
        JsonElement reading = JsonElement.Parse(await json.Task.WaitAsync(TimeSpan.FromMinutes(2)))[0];
        host.Station.SetKey("a", null);

        Assert.Equal(
            "a 2025-03-01T00:00:00Z 24.5 58.25",
            string.Join(' ', ((string[])["device", "time", "lat", "lon"]).Select(key => reading.GetProperty(key)))
        );
        Assert.Equal(0.5, reading.GetProperty("chl").GetDouble(), 0.0003);
        await Eventually.TrueAsync(() => !device.IsConnected);
    }

    private static async Task<IMqttClient> ConnectAsync(BrokerAddress broker, string? user, string? password)
    {
        IMqttClient client = new MqttClientFactory().CreateMqttClient();
        Assert.Equal(
            MqttClientConnectResultCode.Success,
            (await client.ConnectAsync(broker.ClientOptions(user ?? "anyone", user, password))).ResultCode
        );
        return client;
    }

    private Task<IBroker> StartAsync(Certificate certificate) =>
        EmbeddedBroker.StartAsync(
            new(IPAddress.Loopback, 0),
            certificate.Context,
            new(_keys.GetValueOrDefault, _scratch.Folder, isLoopback: false),
            message =>
            {
                _received.Enqueue(message.Topic);
                return default;
            }
        );
}
