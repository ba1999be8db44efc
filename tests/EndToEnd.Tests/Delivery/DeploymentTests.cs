using System.Text.Json;
using System.Text.RegularExpressions;
using ChlEdge.EndToEnd.Tests.Hardware;
using ChlEdge.Link.Packs;

namespace ChlEdge.EndToEnd.Tests.Delivery;

/// <summary>The steps of docs/station.md, with nothing but the two published programs.</summary>
public sealed partial class DeploymentTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_device_takes_a_pack_and_an_order_over_TLS_and_its_journal_replays_on_the_ground()
    {
        var certificate = Certificate.Create(_scratch, "station");
        using var station = new RunningDevice(
            Published.Ground,
            "station",
            "--data",
            _scratch["data"],
            "--http",
            "127.0.0.1:0",
            "--mqtt",
            "127.0.0.1:0",
            "--tls-cert",
            certificate.ChainFile,
            "--tls-key",
            certificate.KeyFile
        );
        await Eventually.TrueAsync(() => Broker().IsMatch(station.Log));
        Ask("device", "add", "glider1", "--out", _scratch["kit"]);
        Ask(
            "send",
            "pack",
            "glider1",
            _scratch.Write("sea.chlpack", Pack.Encode(Priors.Random(Priors.Sea(20, 20), new(1))))
        );

        using var device = new RunningDevice(
            Published.DeviceX64,
            "run",
            "--simulate",
            "20.4,60.4",
            "--name",
            "glider1",
            "--key",
            _scratch["kit/device.key"],
            "--data",
            _scratch["card"],
            "--broker",
            Broker().Match(station.Log).Value,
            "--ca",
            certificate.ChainFile,
            "--cadence-seconds",
            "0.2",
            "--work",
            "200",
            "--echo"
        );
        await Eventually.TrueAsync(() => device.Said("(Pack): Applied"));
        Ask("send", "goto", "glider1", "--to", "20.6,60.5");
        await Eventually.TrueAsync(() => device.Said("(GoTo): Applied"));
        int taken = device.Output.Count + 3;
        await Eventually.TrueAsync(() => Glider().GetProperty("readings").GetInt32() >= taken);
        long peakBytes = device.PeakBytes;
        await device.StopAsync();
        await station.StopAsync();

        JsonElement journal = Published.Ground.Run("journal", _scratch["card"], "--json").Json;
        Assert.Equal("go_to", Glider().GetProperty("status").GetProperty("order").GetString());
        Assert.Equal(device.Output.Count, journal.GetProperty("readings").GetInt32());
        Assert.True(journal.GetProperty("decisions").GetInt32() >= 3);
        Assert.Equal(journal.GetProperty("decisions").GetInt32(), journal.GetProperty("same").GetInt32());
        Assert.InRange(peakBytes, 1, 64_000_000);
        Assert.DoesNotContain(
            File.ReadAllText(_scratch["kit/device.key"])[32..64],
            station.Log + device.Log,
            StringComparison.Ordinal
        );
    }

    [GeneratedRegex(@"mqtts://127\.0\.0\.1:\d+")]
    private static partial Regex Broker();

    private JsonElement Ask(params string[] arguments) =>
        Published.Ground.Run([.. arguments, "--data", _scratch["data"], "--json"]).Json;

    private JsonElement Glider() => Ask("device", "list").GetProperty("devices")[0];
}
