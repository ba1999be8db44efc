using System.Collections.Concurrent;
using System.Text.Json;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Moorings;
using ChlEdge.Numerics.Planning;
using MQTTnet;

namespace ChlEdge.Compatibility.Tests;

/// <summary>'chledge station' on loopback, with a device called "a" that a test speaks for over MQTT.</summary>
internal sealed class LiveStation(Scratch scratch, string options = "") : IAsyncDisposable
{
    private static readonly GeoPoint Place = new(20.2, 60.2);

    private readonly IMqttClient _mqtt = new MqttClientFactory().CreateMqttClient();
    private readonly DateTimeOffset _now = DateTimeOffset.UtcNow;
    private RunningCommand? _command;
    private int _sent;

    public HttpClient Http { get; } = new();

    /// <summary>What the station has published as JSON.</summary>
    public ConcurrentQueue<(string Topic, JsonElement Json)> Published { get; } = [];

    /// <summary>Starts it, and has the device take a pack and report one of everything.</summary>
    public async Task StartAsync()
    {
        await Inputs.PackAsync(scratch, _now.UtcDateTime.AddDays(-1));
        await RunAsync("device add a --out @a");
        string line = $"chledge station --data @station --http 127.0.0.1:0 --mqtt 127.0.0.1:0 {options}";
        _command = new(scratch, line.Trim());
        Http.BaseAddress = await _command.AddressAsync("http");
        Uri broker = await _command.AddressAsync("mqtt");
        _mqtt.ApplicationMessageReceivedAsync += received =>
        {
            MqttApplicationMessage message = received.ApplicationMessage;
            Published.Enqueue((message.Topic, JsonElement.Parse(message.ConvertPayloadToString())));
            return Task.CompletedTask;
        };
        await _mqtt.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(broker.Host, broker.Port).Build());
        await _mqtt.SubscribeAsync("chledge/+/json/#");

        JsonElement pack = await RunAsync("send pack a @sea.chlpack");
        await ReportAsync(new CommandResult(pack.GetProperty("id").GetUInt32(), CommandState.Applied));
        await ReportEverythingAsync(Convert.ToUInt32(pack.GetProperty("pack").GetString(), 16));
        await SettleAsync();
    }

    public async Task<JsonElement> RunAsync(string line) =>
        (await Programs.RunAsync(scratch, $"chledge {line} --data @station --json")).Json;

    public async Task ReportAsync(MessagePart part)
    {
        _sent++;
        byte[] message = new UpMessage(1, _sent, [part]).Sealed(DeviceKey.Load(scratch["a/device.key"]));
        await _mqtt.PublishBinaryAsync("chledge/a/up", message);
    }

    /// <summary>Messages are handled in order, so all before it are done once a marked alert has come back.</summary>
    public async Task SettleAsync()
    {
        string mark = $"{1000 + _sent}";
        await ReportAsync(new Alarm(AlertKind.Dropped, _now, Place, 1000 + _sent));
        await Eventually.TrueAsync(() =>
            Published.Any(message =>
                message.Json.ValueKind == JsonValueKind.Object
                && message.Json.EnumerateObject().Any(property => property.Value.ToString() == mark)
            )
        );
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        _mqtt.Dispose();
        await (_command?.DisposeAsync() ?? default);
    }

    private async Task ReportEverythingAsync(uint pack)
    {
        foreach ((int index, Verdict verdict) in Enum.GetValues<Verdict>().Index())
        {
            var reading = new Reading(_now.AddMinutes(index - 100), Place, 1.5);
            await ReportAsync(new ReadingBatch([LoggedReading.Of(index, reading, verdict)]));
        }

        foreach ((int index, SampleReason reason) in Enum.GetValues<SampleReason>().Index())
        {
            DateTimeOffset time = _now.AddMinutes(index - 100);
            await ReportAsync(new DecisionReport(time, Place, null, [], 0, new(_now, reason), false));
        }

        foreach ((int index, PlanReason reason) in Enum.GetValues<PlanReason>().Index())
        {
            DateTimeOffset time = _now.AddMinutes(index - 50);
            await ReportAsync(new DecisionReport(time, Place, reason, [Place], 0.4, new(_now, default), true));
        }

        foreach (AlertKind kind in Enum.GetValues<AlertKind>())
        {
            await ReportAsync(new Alarm(kind, _now, Place, 1));
        }

        await ReportAsync(
            new Status
            {
                Time = _now,
                Position = Place,
                Battery = 0.7,
                Faults = Enum.GetValues<Faults>().Aggregate((all, fault) => all | fault),
                IsVehicle = true,
                Order = CommandKind.GoHome,
                PackId = pack,
                DailyBytes = 4096,
                NextContactIn = TimeSpan.FromHours(4),
            }
        );
    }
}
