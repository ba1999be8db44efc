using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using ChlEdge.Link.Messages;

namespace ChlEdge.Compatibility.Tests;

public sealed class StationOutputTests
{
    private static readonly string[] Orders =
    [
        "pack a @sea.chlpack",
        "goto a --to 20.3,60.3",
        "hold a",
        "home a",
        "survey a",
        "fence a --inside @square.geojson",
        "recovery a --at 20.1,60.1",
        "cadence a --seconds 600",
        "arm a",
        "disarm a",
        "resend a",
    ];

    [Fact]
    public async Task The_stations_commands_keep_their_keys_and_headers()
    {
        using var recorder = new Recorder { Surface = new() { HeldValues = ["kind", "right"] } };
        await using var station = new LiveStation(recorder.Scratch);
        await station.StartAsync();
        string[] lines =
        [
            "device add b --out @b",
            "device share a b",
            "device list",
            .. Orders.Select(order => $"send {order}"),
            "device commands a",
            "export readings --out @out/readings.csv",
            "export readings --out @out/readings.geojson",
            "export tracks --out @out/tracks.csv",
            "export tracks --out @out/tracks.geojson",
            "export map --out @out/map.csv",
            "backup @backup.db",
            "restore @backup.db",
            "device rekey a --out @new.key",
            "device revoke a",
            "user add ann --right command",
            "user add bob --right view",
            "user list",
            "user remove bob",
        ];

        foreach (string line in lines)
        {
            await recorder.RunAsync($"chledge {line} --data @station");
        }

        recorder.Surface.AddFiles("chledge station", recorder.Scratch["station"]);
        recorder.Surface.AssertKeeps("output-station.txt");
    }

    [Fact]
    public async Task MQTT_keeps_its_JSON_topics_keys_and_names()
    {
        var surface = new Surface { HeldValues = ["kind", "state", "verdict", "reason", "order", "faults"] };
        using Scratch scratch = Inputs.Create();
        await using var station = new LiveStation(scratch);
        await station.StartAsync();

        foreach (string order in Orders)
        {
            await station.RunAsync($"send {order}");
        }

        foreach (CommandState state in Enum.GetValues<CommandState>().Where(state => state >= CommandState.Applied))
        {
            JsonElement command = await station.RunAsync("send arm a");
            await station.ReportAsync(new CommandResult(command.GetProperty("id").GetUInt32(), state));
            await station.SettleAsync();
        }

        foreach ((string topic, JsonElement json) in station.Published)
        {
            surface.AddJson(topic, json);
        }

        surface.AssertKeeps("mqtt.txt");
    }

    [Fact]
    public async Task The_webhook_keeps_its_body()
    {
        var surface = new Surface();
        using Scratch scratch = Inputs.Create();
        using var receiver = new TcpListener(IPAddress.Loopback, 0);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        receiver.Start();
        await using var station = new LiveStation(scratch, $"--webhook http://{receiver.LocalEndpoint}/");
        await station.StartAsync();

        using TcpClient caller = await receiver.AcceptTcpClientAsync(patience.Token);
        using var request = new StreamReader(caller.GetStream());
        surface.Add((await request.ReadLineAsync(patience.Token))!);
        Dictionary<string, string> headers = [];
        while ((await request.ReadLineAsync(patience.Token))?.Split(": ", 2) is [string name, string value])
        {
            headers[name] = value;
        }

        char[] body = new char[Convert.ToInt32(headers["Content-Length"], 10)];
        await request.ReadBlockAsync(body, patience.Token);
        surface.Add($"Content-Type: {headers["Content-Type"]}");
        surface.AddJson("body", JsonElement.Parse(body));
        surface.AssertKeeps("webhook.txt");
    }

    /// <summary>The requests are as the released commands write them.</summary>
    [Fact]
    public async Task The_control_socket_answers_a_released_command_line()
    {
        var surface = new Surface { HeldValues = ["IsBadInput", "by", "kind", "count", "revoked"] };
        using Scratch scratch = Inputs.Create();
        await using var station = new LiveStation(scratch);
        await station.StartAsync();
        string secret = Convert.ToBase64String(new byte[32]);
        string hold = Convert.ToBase64String(new OperatorCommand(CommandKind.Hold, default).Encode());
        string pack = Convert.ToBase64String(File.ReadAllBytes(scratch["sea.chlpack"]));
        string paths = $""" "Path":"{scratch["export.csv"]}","PackFolder":"{scratch["station/files"]}" """;
        string backup = $""" "Path":"{scratch["backup.db"]}" """;
        (string Label, string Request)[] requests =
        [
            ("devices", """{"$type":"devices"}"""),
            ("enrol", $$"""{"$type":"enrol","Name":"b","Secret":"{{secret}}"}"""),
            ("share", """{"$type":"share","Names":["a","b"]}"""),
            ("command", $$"""{"$type":"command","Name":"a","Command":"{{hold}}","Lifetime":"1.00:00:00","By":"ann"}"""),
            ("pack", $$"""{"$type":"pack","Name":"b","Pack":"{{pack}}","By":"ann"}"""),
            ("commands", """{"$type":"commands","Name":"b"}"""),
            ("commands of a stranger", """{"$type":"commands","Name":"c"}"""),
            ("export by device", $$"""{"$type":"export","Kind":0,{{paths}},"Device":"b","Area":null}"""),
            ("export from", $$"""{"$type":"export","Kind":1,{{paths}},"From":"2199-01-01T00:00:00+00:00"}"""),
            ("export until", $$"""{"$type":"export","Kind":0,{{paths}},"Until":"2001-01-01T00:00:00+00:00"}"""),
            ("export map", $$"""{"$type":"export","Kind":2,{{paths}}}"""),
            ("backup", $$"""{"$type":"backup",{{backup}}}"""),
            ("restore", $$"""{"$type":"restore",{{backup}}}"""),
            ("rekey", $$"""{"$type":"key","Name":"b","Secret":"{{secret}}"}"""),
            ("revoke", """{"$type":"key","Name":"b","Secret":null}"""),
        ];

        foreach ((string label, string request) in requests)
        {
            surface.AddJson(label, await AskAsync(scratch["station/control"], request));
        }

        surface.AssertKeeps("control-socket.txt");
    }

    private static async Task<JsonElement> AskAsync(string addressFile, string request)
    {
        var address = JsonElement.Parse(File.ReadAllText(addressFile));
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, address.GetProperty("Port").GetInt32());
        NetworkStream stream = client.GetStream();
        await stream.WriteAsync(address.GetProperty("Token").GetBytesFromBase64());
        await stream.WriteAsync(Encoding.UTF8.GetBytes(request));
        client.Client.Shutdown(SocketShutdown.Send);
        return await JsonSerializer.DeserializeAsync<JsonElement>(stream);
    }
}
