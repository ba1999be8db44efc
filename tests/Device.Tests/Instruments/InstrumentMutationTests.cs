using System.Text;
using ChlEdge.Device.Configuration;
using ChlEdge.Device.Drivers.Fluorometers.Eco;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles.ArduPilot;
using ChlEdge.Device.Drivers.Vehicles.Slocum;
using ChlEdge.Device.Tests.Configuration;
using ChlEdge.Device.Tests.Vehicles;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Tests.Instruments;

/// <summary>What reads a port runs on that port's thread, where any exception would end the program. So it may refuse nothing by throwing.</summary>
public sealed class InstrumentMutationTests
{
    private static readonly Fuzz NeverThrows = new(_ => false) { Cases = 3000, MostBytes = 4 << 20 };
    private static readonly string Ini = File.ReadAllText(Repository.At("hardware/slocum/extctl.ini"));

    [Fact]
    public void Mutated_ECO_lines_give_possible_counts_or_none() =>
        NeverThrows.Check(Samples("06/14/25\t10:15:30\t700\t118\t695\t212\t460\t61\t540\r\n"), bytes =>
            new LineSplitter(256).Split(bytes, line =>
                EcoLine.Columns(line) is { } record
                && EcoLine.Mismatch(record, new(9, 6, 0.012, 48)) is null
                && Possible(record[5] is >= 0 and <= 65535)
            )
        );

    [Fact]
    public void Mutated_NMEA_with_a_right_checksum_gives_a_real_place_or_none() =>
        NeverThrows.Check(
            Samples(
                "GNRMC,101530.00,A,3648.1200,N,12154.3000,W,0.6,215.0,140625,,,A",
                "GNGGA,101530.00,3648.1200,N,12154.3000,W,1,09,1.1,0.4,M,-32.0,M,,"
            ),
            bytes =>
                Navigate(navigator =>
                    new NmeaReceiver(navigator).Receive([
                        .. bytes,
                        .. Encoding.Latin1.GetBytes("\n" + NmeaSentence.Frame(Encoding.Latin1.GetString(bytes))),
                    ])
                )
        );

    [Fact]
    public void Mutated_gpsd_reports_give_a_real_place_or_none() =>
        NeverThrows.Check(
            Samples(
                """{"class":"TPV","mode":3,"status":2,"time":"2025-06-14T10:15:30.000Z","lat":36.802,"lon":-121.905,"speed":0.31}"""
            ),
            bytes => Navigate(navigator => new GpsdClient(navigator).Receive([.. bytes, 10]))
        );

    [Fact]
    public void Mutated_glider_sensors_give_a_real_place_or_none() =>
        NeverThrows.Check(
            Samples(
                "2:1749896130,3:0.4,4:3648.12,5:-12154.3,6:3648.12,7:-12154.3,8:0,9:3650.5,10:-12157,11:0.1,12:0.1,13:80,14:1.2"
            ),
            bytes =>
                Navigate(navigator =>
                {
                    var sensors = new GliderSensors(
                        new(new(PortKind.Serial, "", 9600), ExtctlTable.Parse(Ini, ""))
                        {
                            ChlSensor = "sci_flbbcd_chlor_units",
                        },
                        navigator
                    );
                    sensors.Chl += chl => Possible(double.IsFinite(chl));
                    sensors.Update(Encoding.Latin1.GetString(bytes).Split(','));
                    Possible(sensors.Battery is null or (>= 0 and <= 1) && sensors.Waypoint?.IsValid != false);
                })
        );

    [Fact]
    public void Mutated_MAVLink_never_hides_the_good_frame_that_follows() =>
        NeverThrows.Check(
            [MavlinkTests.Acceptance, MavlinkCommands.Reposition(1, new(36.8, -121.9)).Encode(0)],
            bytes =>
                Assert.Contains(new MavlinkParser().Parse([.. bytes, .. MavlinkTests.Heartbeat]), frame =>
                    frame.Id == MavlinkId.Heartbeat
                )
        );

    [Fact]
    public void A_modems_mutated_answers_are_read_or_refused() =>
        Fuzz.RefusedBy<IOException>()
            .Check(Samples(SbdModemTests.CallWithMail), bytes =>
                Possible(SbdModemTests.Call(Encoding.Latin1.GetString(bytes)).Mail is null or { Length: <= 270 })
            );

    [Fact]
    public void Mutated_dev_files_are_read_or_refused() =>
        Fuzz.RefusedBy<InputException>()
            .Check(Samples("ECO FLNTU-1\nCOLUMNS=7\nN/U=3\nChl=4\t0.0116\t50\n"), bytes =>
                Possible(double.IsFinite(EcoCalibration.Parse(Encoding.Latin1.GetString(bytes), "").Chl(4000)))
            );

    [Fact]
    public void Mutated_extctl_tables_are_read_or_refused() =>
        Fuzz.RefusedBy<InputException>()
            .Check(Samples(Ini), bytes =>
                Possible(ExtctlTable.Parse(Encoding.Latin1.GetString(bytes), "").Names.Count() <= 64)
            );

    [Fact]
    public void Mutated_configurations_are_read_or_refused()
    {
        using var scratch = new Scratch();
        scratch.Write("eco.dev", "COLUMNS=5\nCHL=4 0.012 48\n");

        // Without comments the mutations fall on keys and values. The glider's table is beside the file, so no path leads out of the folder.
        scratch.Write("extctl.ini", Ini);
        string Bare(string kind) =>
            string.Join(
                    '\n',
                    CheckCommandTests
                        .Example(kind)
                        .Split('\n')
                        .Select(line => line.Split('#')[0].Trim())
                        .Where(line => line != "")
                )
                .Replace(Repository.At("hardware/slocum") + "/", "", StringComparison.Ordinal)
                .Replace("\"/", "\"./", StringComparison.Ordinal);

        (Fuzz.RefusedBy<InputException>() with { Cases = 1500 }).Check(
            Samples(Bare("glider"), Bare("boat"), Bare("mooring")),
            bytes =>
                Assert.NotNull(
                    new ConfigurationFile(scratch.Write("device.toml", bytes), enrolled: false)
                        .Configuration
                        .Device
                        .Name
                )
        );
    }

    private static byte[][] Samples(params string[] texts) => [.. texts.Select(Encoding.Latin1.GetBytes)];

    private static bool Possible(bool condition)
    {
        Assert.True(condition);
        return condition;
    }

    private static void Navigate(Action<FixTracker> feed)
    {
        var clock = new BoardClock(new ManualTime());
        var navigator = new FixTracker(clock, givesTime: true);
        feed(navigator);
        Possible(
            navigator.Latest?.Position.IsValid != false && !(clock.Provisional(TimeSpan.Zero) < BoardClock.Earliest)
        );
    }
}
