using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using ChlEdge.EndToEnd.Tests.Hardware.Simulators;

namespace ChlEdge.EndToEnd.Tests.Hardware;

public sealed class ProbeTests
{
    [Theory]
    [MemberData(nameof(Rig.Binaries), MemberType = typeof(Rig))]
    public async Task A_real_gpsd_gives_the_time_and_place(string binary)
    {
        await using Bench bench = await Bench.StartAsync(binary);
        Cable eco = bench.Cable(19200);
        Cable gps = bench.Cable(9600);
        bench.Keep(new EcoSimulator(eco));

        // gpsd doubts any date before its own build.
        bench.Keep(new GpsSimulator(gps, () => DateTimeOffset.UtcNow.AddHours(5), hertz: 2));
        var free = new TcpListener(IPAddress.Loopback, 0);
        free.Start();
        int port = ((IPEndPoint)free.LocalEndpoint).Port;
        free.Dispose();

        // In a namespace of its own, gpsd can offer no time to this machine's NTP, and leaves no shared memory behind.
        // Many containers allow no namespaces. A pseudo-terminal is safe without one, since gpsd never offers its time.
        bool isolated = Rig.Named?.Cables is not null || Tool.Run("unshare", "--user", "--ipc", "true").ExitCode == 0;
        string[] gpsd = isolated ? ["unshare", "--user", "--ipc", "/usr/sbin/gpsd"] : ["/usr/sbin/gpsd"];
        bench.Keep(
            new RunningDevice(
                gpsd,
                "-N",
                "-n",
                "-b",
                "-s",
                "9600",
                "-S",
                $"{port}",
                File.ResolveLinkTarget(gps.Port, true)!.FullName
            )
        );

        RunningDevice probe = bench.Start(
            "probe",
            "--eco",
            eco.Port,
            "--dev",
            bench.Files["eco.dev"],
            "--gps",
            $"gpsd:127.0.0.1:{port}"
        );

        await bench.UntilAsync(() =>
            probe.Output is [.., string last] && !last.Contains("null", StringComparison.Ordinal)
        );
        await probe.StopAsync();
        JsonElement reading = JsonElement.Parse(probe.Output[^1]);
        Assert.Equal([-33.02, -73.98, 1.968], Numbers(reading, "lat", "lon", "chl"), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal(5, (reading.GetProperty("time").GetDateTimeOffset() - DateTimeOffset.UtcNow).TotalHours, 0.1);
    }

    [Fact]
    public async Task The_Cyclops_finds_its_gain_in_both_directions_and_a_charging_battery_reads_negative()
    {
        await using Bench bench = await Bench.StartAsync();
        BoardSimulator board = bench.Board();
        board.BatteryVolts = 25.2;
        board.Amps = -0.5;
        string configuration = bench.Configure(
            $"""
            time = "rtc"
            position = {"{"} kind = "fixed", at = [36.8, -121.9] {"}"}
            {board.Table}
            [sensor]
            kind = "cyclops"
            {BoardSimulator.CyclopsCalibration}
            warm_up = "0s"
            settle = "0.05s"
            [battery]
            kind = "ina219"
            volts = [22, 26]
            internal_ohms = 0.4
            """
        );
        RunningDevice probe = bench.Start("probe", "--config", configuration);

        foreach ((double chl, int gain) in new[] { (2.0, 100), (300, 1), (20, 10) })
        {
            board.Chl = () => chl;
            await bench.UntilAsync(() =>
                probe.Output is [.., string last]
                && Numbers(JsonElement.Parse(last), "chl", "gain") is [double read, double at]
                && at == gain
                && Math.Abs((read / chl) - 1) < 0.001
            );
        }

        board.Chl = () => 900;
        await bench.UntilAsync(() =>
            probe.Output[^1].Contains("\"gain\":1,\"saturated\":true", StringComparison.Ordinal)
        );

        // Half an amp into 0.4 ohm lifts it 0.2 V above its resting 25 V.
        Assert.Equal(
            [25.2, -0.5, 75],
            Numbers(JsonElement.Parse(probe.Output[^1]), "battery_volts", "battery_amps", "battery_percent"),
            (a, b) => Math.Abs((a / b) - 1) < 0.002
        );
        Assert.False(board.GroundedBothGainLines);
    }

    [Fact]
    public async Task The_self_test_steers_and_sends_nothing_and_finds_a_glider_with_another_extctl_ini()
    {
        await using Bench bench = await Bench.StartAsync();
        (ModemSimulator modem, string link) = bench.Modem();
        SlocumSimulator glider = GliderTests.Glider(bench, link, "armed = true");
        glider.Dives = false;

        JsonElement sound = (
            await bench.Start("selftest", "--config", bench.Files["device.toml"], "--json").EndAsync()
        ).Json;
        glider.Model.Ini += "m_heading rad\n";
        Ran mismatched = await bench.Start("selftest", "--config", bench.Files["device.toml"]).EndAsync();

        Assert.Equal(
            ["maths", "store", "sensor", "position", "time", "vehicle", "battery", "link"],
            sound.EnumerateObject().Select(part => part.Name)
        );
        Assert.Contains(
            "is the same",
            sound.GetProperty("vehicle").GetProperty("detail").GetString(),
            StringComparison.Ordinal
        );
        Assert.Equal((1, "error: 1 of 8 parts failed: vehicle."), (mismatched.ExitCode, mismatched.Error));
        Assert.Equal((0, 0), (modem.Calls, glider.Model.Waypoints.Count));
    }

    private static double[] Numbers(JsonElement line, params string[] names) =>
        [.. names.Select(name => line.GetProperty(name).GetDouble())];
}
