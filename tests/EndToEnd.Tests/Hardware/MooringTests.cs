using ChlEdge.EndToEnd.Tests.Hardware.Simulators;
using ChlEdge.Link.Messages;

namespace ChlEdge.EndToEnd.Tests.Hardware;

public sealed class MooringTests
{
    [Theory]
    [MemberData(nameof(Rig.Binaries), MemberType = typeof(Rig))]
    public async Task A_mooring_that_boots_with_no_time_dates_its_first_reading_later_and_reports_over_the_modem(
        string binary
    )
    {
        await using Bench bench = await Bench.StartAsync(binary);
        BoardSimulator board = bench.Board();
        (ModemSimulator modem, string link) = bench.Modem(() => board.IsHigh(BoardSimulator.ModemPower));
        Cable ecoCable = bench.Cable(19200);
        Cable gpsCable = bench.Cable(9600);
        EcoSimulator eco = bench.Keep(new EcoSimulator(ecoCable, () => board.IsHigh(BoardSimulator.SensorPower)));
        GpsSimulator gps = bench.Keep(new GpsSimulator(gpsCable, bench.Now) { HasFix = false, RolledOver = true });
        bench.Configure(
            $"""
            {board.Table}{link}power_pin = 27
            warm_up = "0.1s"
            [mooring]
            samples = 2_000_000
            until = 2025-03-20
            shortest = "1s"
            [sensor]
            kind = "eco"
            port = "{ecoCable.Port}"
            dev = "eco.dev"
            samples = 3
            power_pin = 17
            warm_up = "0.2s"
            wiper = true
            [position]
            kind = "nmea"
            port = "{gpsCable.Port}"
            wait = "0s"
            [battery]
            kind = "ina219"
            volts = [11.5, 12, 13]
            """
        );
        RunningDevice device = bench.Run();

        await bench.UntilAsync(() =>
            bench.Status is { Time: null, Position: null } status && status.Faults.HasFlag(Faults.NoFix)
        );
        Assert.Empty(bench.Readings);
        DateTimeOffset firstFix = bench.Now();
        eco.Counts = 148;
        gps.HasFix = true;
        await bench.UntilAsync(() => bench.Readings.Length >= 3 && modem.Fetched > 0);
        await device.StopAsync();

        Assert.InRange(bench.Readings[0].Reading.Time, Priors.Start.AddDays(1).AddSeconds(-1), firstFix.AddSeconds(1));
        Assert.Equal(
            [0.012 * (212 - 48), 0.012 * (148 - 48)],
            bench.Readings[..2].Select(logged => logged.Reading.Chl),
            (a, b) => Math.Abs(a - b) < 0.02
        );
        Assert.All(bench.Readings, logged =>
            Assert.InRange(logged.Reading.Position.DistanceKm(TestSea.Middle), 0, 0.1)
        );
        Assert.Equal(0.75, bench.Status!.Battery!.Value, 0.02);
        Assert.Equal(
            (0, false, false),
            (eco.CutsWithWiperOpen, board.IsHigh(BoardSimulator.SensorPower), board.IsHigh(BoardSimulator.ModemPower))
        );
        Assert.InRange(eco.TimesWiperShut, 3, int.MaxValue);
        Assert.Equal(0, bench.Station.Device(Bench.Name).Refused);
    }
}
