using System.Text.Json;
using ChlEdge.Device.Missions.Journals;

namespace ChlEdge.Compatibility.Tests;

public sealed class DeviceOutputTests
{
    [Fact]
    public async Task The_devices_commands_keep_their_keys_and_headers()
    {
        using var recorder = new Recorder();
        using var eco = Instrument.Eco();
        using var gps = Instrument.Gps();
        Scratch scratch = recorder.Scratch;
        await Inputs.PackAsync(scratch, DateTime.UtcNow.AddDays(-1));
        scratch.Write("eco.dev", "ECO FL-0001\nCOLUMNS=5\nN/U=1\nN/U=2\nN/U=3\nCHL=4\t0.0120\t48\nN/U=5\n");
        scratch.Write("device.toml", Configuration(eco, gps));
        string now = $"{DateTime.UtcNow:s}Z";
        scratch.Write("readings.csv", $"time,lat,lon,chl\n{now},20.2,60.2,1\n{now},25,65,1\n{now},20.2,60.2,-1\n");

        await recorder.RunAsync(
            "chledge-device replay --pack @sea.chlpack --readings @readings.csv --plan-km 9 --out @out"
        );
        await recorder.RunAsync("chledge-device check --config @device.toml");
        await recorder.RunAsync("chledge-device selftest --config @device.toml");
        Ran woken = await Programs.RunAsync(scratch, "chledge-device run --once --config @device.toml");
        recorder.Surface.AddJson("chledge-device run --once", woken.Json);
        await recorder.RunAsync("chledge journal @card --out @out");
        Ran probed = await Programs.RunAsync(scratch, "chledge-device probe --config @device.toml --seconds 3");
        foreach (string line in probed.Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            recorder.Surface.AddJson("chledge-device probe", JsonElement.Parse(line));
        }

        recorder.Surface.AssertKeeps("output-device.txt");
    }

    /// <summary>No value in the file is a default, so a key that is no longer read shows as a changed value.</summary>
    [Fact]
    public void The_settings_in_a_released_journal_are_read_and_written_back()
    {
        var surface = new Surface { HoldsEveryValue = true };
        byte[] stored = File.ReadAllBytes(Path.Combine(Surface.Folder, "8b2e774/journal-settings.json"));

        surface.AddJson("settings", JsonElement.Parse(SettingsJson.Write(SettingsJson.Read(stored))));

        surface.AssertKeeps("journal-settings.txt");
    }

    private static string Configuration(Instrument eco, Instrument gps) =>
        $"""
            version = 1
            name = "a"
            data = "card"
            pack = "sea.chlpack"

            [vehicle]
            kind = "advisory"
            speed_mps = 0.25

            [mission]
            horizon_km = 20

            [sensor]
            kind = "eco"
            port = "{eco.Port}"
            dev = "eco.dev"

            [position]
            kind = "nmea"
            port = "{gps.Port}"
            """;
}
