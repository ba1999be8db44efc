using System.Net.Sockets;
using System.Text;
using ChlEdge.EndToEnd.Tests.Hardware.Simulators;
using ChlEdge.Link.Messages;

namespace ChlEdge.EndToEnd.Tests.Hardware;

public sealed class UnattendedTests
{
    [Fact]
    public async Task Parts_that_are_unplugged_babbling_or_saturated_are_reported_while_the_rest_goes_on()
    {
        await using Bench bench = await Bench.StartAsync();
        (EcoSimulator eco, Cable gpsCable, BoardSimulator board) = Logger(bench);
        RunningDevice device = bench.Run();
        await bench.WakingsAsync(1);

        gpsCable.Unplug();
        board.HasChips = false;
        await bench.UntilAsync(() =>
            device.Said($"warning: GPS: {gpsCable.Port}")
            && device.Said("no INA219 answers at 0x40")
            && bench.Alerted(AlertKind.Battery)
        );
        await bench.WakingsAsync(1);

        gpsCable.Plug();
        board.HasChips = true;
        eco.Babbles = true;
        await bench.UntilAsync(() => device.Said("sends nothing that can be read") && bench.Alerted(AlertKind.Sensor));
        eco.Counts = 4130;
        eco.Babbles = false;
        await bench.UntilAsync(() => device.Said("it is saturated"));
        eco.Counts = 212;
        await bench.UntilAsync(() => device.Said("GPS: working again") && bench.Status is { Faults: Faults.None });

        Assert.All(bench.Readings, logged => Assert.Equal(1.968, logged.Reading.Chl, 0.02));
        Assert.InRange(device.PeakBytes, 1, 64 << 20);
    }

    [Fact]
    public async Task The_service_pings_the_watchdog_refuses_a_second_copy_and_stops_cleanly()
    {
        await using Bench bench = await Bench.StartAsync();
        Logger(bench);
        Socket systemd = bench.Keep(new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified));
        systemd.Bind(new UnixDomainSocketEndPoint(bench.Files["notify"]));
        string[] command =
        [
            "env",
            $"NOTIFY_SOCKET={bench.Files["notify"]}",
            "WATCHDOG_USEC=300000",
            .. Rig.Command("x64"),
        ];
        RunningDevice device = bench.Keep(
            new RunningDevice(command, "run", "--config", bench.Files["device.toml"], "--echo")
        );
        List<string> told = [];
        Task listening = ListenAsync();
        await bench.UntilAsync(() => bench.Readings.Length > 0 && told.Count > 3);

        Ran second = await bench.Run("--once").EndAsync();
        await device.StopAsync();

        await listening.WaitAsync(Bench.Patience);
        Assert.Equal(["READY=1", "WATCHDOG=1", "STOPPING=1"], told.Distinct());
        Assert.Equal(1, second.ExitCode);
        Assert.Contains("in use by another ChlEdge process", second.Error, StringComparison.Ordinal);
        (await bench.Run("--once").EndAsync()).Succeeded();
        Assert.Equal(device.Output.Count + 1, bench.Readings.Length);

        async Task ListenAsync()
        {
            byte[] buffer = new byte[64];
            while (told is not [.., "STOPPING=1"])
            {
                told.Add(Encoding.ASCII.GetString(buffer, 0, await systemd.ReceiveAsync(buffer)));
            }
        }
    }

    /// <summary>An ECO, a GPS and a battery, sampled every second.</summary>
    internal static (EcoSimulator Eco, Cable Gps, BoardSimulator Board) Logger(Bench bench, string? link = null)
    {
        Cable eco = bench.Cable(19200);
        Cable gps = bench.Cable(9600);
        BoardSimulator board = bench.Board();
        bench.Keep(new GpsSimulator(gps, bench.Now));
        bench.Configure(
            $"""
            {link ?? bench.MqttTable}{board.Table}
            [sensor]
            kind = "eco"
            port = "{eco.Port}"
            dev = "eco.dev"
            samples = 3
            silent_after = "2s"
            [position]
            kind = "nmea"
            port = "{gps.Port}"
            [battery]
            kind = "ina219"
            volts = [11.5, 13.5]
            [mission]
            cadence = "1s"
            """
        );
        return (bench.Keep(new EcoSimulator(eco)), gps, board);
    }
}
