using System.Collections.Concurrent;
using System.Text.Json;
using ChlEdge.Device.Configuration;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Link.Security;
using ChlEdge.Text.CommandLine;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Station;

public sealed class CommandLineTests : IDisposable
{
    private const string Square = """{"type":"Polygon","coordinates":[[[60,20],[61,20],[61,21],[60,21],[60,20]]]}""";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Devices_commands_and_backups_work_whether_the_station_is_running_or_not(bool isRunning)
    {
        RecordedLog log = new();
        await using StationHost? host = isRunning ? await StationHost.StartAsync(new(_scratch["station"]), log) : null;
        await Succeeds("device", "add", "a", "--out", _scratch["a"]);
        await Succeeds("device", "add", "b", "--out", _scratch["b"], "--kind", "mooring");
        await Succeeds("device", "share", "a", "b");
        await Succeeds("send", "pack", "a", _scratch.Write("sea.chlpack", Bench.SmallPack));
        await Succeeds("send", "hold", "a");
        await Succeeds("send", "goto", "a", "--to", "20.5,60.5");
        await Succeeds("send", "fence", "a", "--inside", _scratch.Write("fence.geojson", Square));
        Assert.Equal(
            "pack queued, hold superseded, go_to queued, fence queued",
            Summary(await Succeeds("device", "commands", "a"), "commands", "kind", "state")
        );

        await Succeeds("backup", _scratch["backup.db"]);
        await Succeeds("device", "revoke", "a");
        await Succeeds("device", "rekey", "b", "--out", _scratch["new.key"]);
        await Succeeds("restore", _scratch["backup.db"]);

        Assert.Equal(
            """a True ["b"], b False ["a"]""",
            Summary(await Succeeds("device", "list"), "devices", "name", "revoked", "peers")
        );
        (await Run("send", "arm", "a")).Refused("a's key is revoked");
        await using StationHost? started = isRunning
            ? null
            : await StationHost.StartAsync(new(_scratch["station"]), NullLogger.Instance);
        Assert.Equal(DeviceKey.Load(_scratch["new.key"]).Secret, (host ?? started)!.Station.KeyOf("b")!.Secret);
        Assert.Empty(log);
    }

    [Fact]
    public async Task Send_reads_KML_warns_of_what_it_removes_and_can_take_a_command_back()
    {
        const string Lane = """
            <kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><outerBoundaryIs><LinearRing>
            <coordinates>60.1,20.1 60.2,20.1 60.2,20.2 60.1,20.1</coordinates>
            </LinearRing></outerBoundaryIs></Polygon></Placemark></kml>
            """;
        await Succeeds("device", "add", "a", "--out", _scratch["a"]);
        await Succeeds("send", "pack", "a", _scratch.Write("sea.chlpack", Bench.SmallPack));
        await Succeeds("send", "fence", "a", "--keep-out", _scratch.Write("lane.kml", Lane));

        Ran fenced = await Run("send", "fence", "a", "--inside", _scratch.Write("fence.geojson", Square));
        Ran swapped = await Run("send", "goto", "a", "--to", "60.5,20.5");
        JsonElement depth = await Succeeds("send", "min-depth", "a", "--metres", "30");
        await Succeeds("send", "withdraw", "a", $"{depth.GetProperty("id")}");

        Assert.Contains("removes 1 keep-out", fenced.Error, StringComparison.Ordinal);
        Assert.Contains("look swapped", swapped.Error, StringComparison.Ordinal);
        Assert.Contains("no chart", depth.GetProperty("warnings")[0].GetString(), StringComparison.Ordinal);
        Assert.EndsWith(
            "go_to queued, min_depth withdrawn",
            Summary(await Succeeds("device", "commands", "a"), "commands", "kind", "state"),
            StringComparison.Ordinal
        );
        (await Run("send", "min-depth", "a")).Refused("either --metres or --none");
    }

    [Fact]
    public async Task A_new_devices_files_are_a_configuration_that_it_accepts_and_secrets_stay_with_their_owner()
    {
        Ran added = await Run(
            "device",
            "add",
            "boat-1",
            "--kind",
            "boat",
            "--out",
            _scratch["kit"],
            "--broker",
            "mqtts://station.invalid",
            "--ca",
            Certificate.Create(_scratch, "station").ChainFile
        );
        await Succeeds("backup", _scratch["backup.db"]);
        DeviceConfiguration configuration = new ConfigurationFile(_scratch["kit/device.toml"]).Configuration;

        Assert.Equal(
            ("boat-1", new("station.invalid", 8883, Tls: true) { CaFile = _scratch["kit/ca.pem"] }),
            (configuration.Device.Name, configuration.Broker)
        );
        Assert.DoesNotContain(
            configuration.Device.Key.BrokerPassword,
            added.Succeeded().Output + added.Error,
            StringComparison.Ordinal
        );
        Assert.Equal(
            "600\n600\n600\n",
            Tool.Run(
                "stat",
                "-c",
                "%a",
                _scratch["kit/device.key"],
                _scratch["backup.db"],
                _scratch["station/station.db"]
            ).Output
        );
    }

    [Fact]
    public async Task A_mistake_gets_one_line_and_leaves_no_key_behind()
    {
        (await Run("device", "list")).Refused("holds no station");
        await Succeeds("device", "add", "a", "--out", _scratch["a"]);

        (await Run("device", "add", "a", "--out", _scratch["again"])).Refused("already enrolled");
        (await Run("device", "add", "b", "--out", _scratch["a"])).Refused("may belong to a device at sea");
        (await Run("device", "add", "a/b", "--out", _scratch["again"])).Refused("cannot name a device");
        (await Run("device", "rekey", "b", "--out", _scratch["b.key"])).Refused("no device is called 'b'");
        (await Run("send", "fence", "a")).Refused("--none");
        (await Run("send", "recovery", "a", "--at", "20,60", "--by", "2001-01-01")).Refused("has passed");
        (await Run("send", "pack", "a", _scratch.Write("cut.chlpack", Bench.SmallPack[..^9]))).Refused("cut.chlpack");
        (await Run("restore", _scratch["cut.chlpack"])).Refused("is not a ChlEdge store");
        (await Run("backup", _scratch["station/station.db"])).Refused("the station's own folder");
        (await Run("backup", _scratch["station/station.db.redo"])).Refused("the station's own folder");
        (await Commands.RunAsync("journal", _scratch["a"])).Refused("holds no device.db");
        Assert.Equal(
            [_scratch["a/device.key"]],
            Directory.GetFiles(_scratch.Folder, "*.key", SearchOption.AllDirectories)
        );
        Assert.False(Directory.Exists(_scratch["again"]));
    }

    [Theory]
    [InlineData("'sned' is not a command", "sned", "arm", "a")]
    [InlineData("'amr' is not a command", "send", "amr", "a")]
    [InlineData("command was not provided", "export", "--out", "a.csv")]
    [InlineData(" send goto --help'", "send", "goto", "a")]
    [InlineData("--kind: 'buoy' is not one of glider, boat, mooring.", "device", "add", "a", "--kind", "buoy")]
    [InlineData(
        "--broker-user needs --broker",
        "station",
        "--http",
        "127.0.0.1:0",
        "--mqtt",
        "127.0.0.1:0",
        "--broker-user",
        "me"
    )]
    public async Task A_mistyped_command_line_names_the_word_or_the_help_to_read(
        string cause,
        params string[] arguments
    ) => (await Run(arguments)).Refused(cause);

    [Fact]
    public async Task A_simulated_glider_drifts_at_the_current_less_its_own_speed()
    {
        await using StationHost host = await StationHost.StartAsync(new(_scratch["station"]), NullLogger.Instance);
        await Succeeds("device", "add", "a", "--out", _scratch["a"]);
        using var stop = new CancellationTokenSource();
        using var output = new StringWriter();
        string[] run =
        [
            "run",
            "--simulate",
            "20,60",
            "--name",
            "a",
            "--key",
            _scratch["a/device.key"],
            "--data",
            _scratch["card"],
            "--broker",
            $"{host.Broker}",
        ];

        Task<int> device = Shell.RunAsync(
            Device.Program.Commands(),
            [.. run, "--current", "0,20", "--speed", "5", "--cadence-seconds", "1", "--echo"],
            output,
            TextWriter.Null,
            stop.Token
        );
        await Eventually.TrueAsync(() => host.Station.Readings("a").Length >= 4);
        await stop.CancelAsync();
        await device;

        string[][] rows =
        [
            .. output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')),
        ];
        double seconds = (DateTimeOffset.Parse(rows[^1][0]) - DateTimeOffset.Parse(rows[0][0])).TotalSeconds;
        Assert.Equal((20 - 5) * seconds, 111_195 * (double.Parse(rows[^1][1]) - double.Parse(rows[0][1])), 12.0);
    }

    [Fact]
    public async Task A_copy_of_a_card_gives_the_same_decisions_and_the_raw_readings()
    {
        using var bench = new Bench();
        Board board = bench.Add();
        await board.WakeAsync(2);
        board.Wire.Sends = 0;
        await board.WakeAsync(3);
        board.Medium.Files.ToList().ForEach(file => _scratch.Write(file.Key, file.Value.ToArray()));

        JsonElement result = (
            await Commands.RunAsync("journal", _scratch.Folder, "--out", _scratch["out"], "--json")
        ).Json;

        Assert.Equal(
            [5, 5, 5, 3],
            ((string[])["decisions", "same", "readings", "undelivered"]).Select(key =>
                result.GetProperty(key).GetInt32()
            )
        );
        Assert.Equal(
            board.Taken.Select(reading => reading.Chl),
            File.ReadLines(_scratch["out/readings.csv"]).Skip(1).Select(line => line.Split(',')[3]).Select(double.Parse)
        );
        Assert.All(board.Medium.Files, file =>
            Assert.Equal(file.Value.ToArray(), File.ReadAllBytes(_scratch[file.Key]))
        );
    }

    private static string Summary(JsonElement result, string list, params string[] keys) =>
        string.Join(
            ", ",
            result
                .GetProperty(list)
                .EnumerateArray()
                .Select(item => string.Join(' ', keys.Select(key => item.GetProperty(key))))
        );

    private Task<Ran> Run(params string[] arguments) =>
        Commands.RunAsync([.. arguments, "--data", _scratch["station"]]);

    private async Task<JsonElement> Succeeds(params string[] arguments) => (await Run([.. arguments, "--json"])).Json;
}
