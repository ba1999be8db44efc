using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles.Slocum;
using ChlEdge.Device.Tests.Instruments;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Device.Tests.Vehicles;

public sealed class SlocumTests
{
    private const string Ini =
        "# G3S\nbaud\n9600\nmp\nu_mission_param_a # longitude\nu_mission_param_b\nis\nm_present_time "
        + "timestamp\nm_depth m\nm_lat lat\nm_lon lon\n";

    private readonly BoardClock _clock = new(new ManualTime());
    private readonly FixTracker _navigator;

    public SlocumTests() => _navigator = new(_clock, givesTime: true);

    [Theory]
    [InlineData(-121.95, "-12157.0000")]
    [InlineData(36.802, "3648.1200")]
    [InlineData(-0.5, "-30.0000")]
    [InlineData(36.99999999, "3700.0000")]
    public void Angles_are_packed_without_ever_showing_60_minutes(double degrees, string packed)
    {
        Assert.Equal(packed, $"{DegreesMinutes.FromDegrees(degrees):0.0000}");
        Assert.Equal(degrees, DegreesMinutes.ToDegrees(NmeaSentence.Number(packed)), 1e-6);
    }

    [Fact]
    public void Sentences_have_the_checksums_of_the_protocols_examples()
    {
        Assert.Equal(
            "$SW,0:-12157.000000,1:3650.500000*1D\r\n",
            NmeaSentence.Frame("SW,0:-12157.000000,1:3650.500000")
        );
        Assert.Equal(["BY"], NmeaSentence.Fields("boot $H$BY*1b")!);
    }

    [Fact]
    public void Indices_run_on_across_the_headings_and_any_subset_may_come()
    {
        GliderSensors sensors = Sensors(Ini);

        sensors.Update(NmeaSentence.Fields("$SD,2:1749896130,3:12.4,4:3648.12,5:-12154.3*27").AsSpan(1));
        sensors.Update(["4:3654", "0:99", "77:1", "junk"]);

        Assert.Equal((12.4, "36.9,-121.905"), (sensors.DepthM, $"{_navigator.Latest!.Position}"));
        Assert.Equal(new DateTimeOffset(2025, 6, 14, 10, 15, 30, TimeSpan.Zero), _clock.Provisional(TimeSpan.Zero));
    }

    [Fact]
    public void The_marker_for_no_position_is_no_position()
    {
        Sensors(Ini).Update(["4:69696969", "5:69696969"]);

        Assert.Null(_navigator.Latest);
    }

    [Fact]
    public void The_last_GPS_position_repeated_under_water_is_no_new_fix()
    {
        Sensors(Ini + "m_gps_lat lat\nm_gps_lon lon\nm_gps_status enum\n")
            .Update(["3:50", "4:3654", "5:-12154", "6:3648", "7:-12154", "8:0"]);

        Assert.Equal((null, 36.9), (_navigator.Measured, _navigator.Latest!.Position.Lat));
    }

    [Fact]
    public void A_current_towards_magnetic_north_has_an_eastward_part_where_declination_is_east()
    {
        GliderSensors sensors = Sensors(Ini + "m_water_vx m/s\nm_water_vy m/s\n", declinationDeg: 30);

        sensors.Update(["6:0", "7:0.2"]);

        Assert.Equal(0.1, sensors.Current!.Value.EastMps, 1e-12);
        Assert.Equal(0.1 * Math.Sqrt(3), sensors.Current!.Value.NorthMps, 1e-12);
    }

    [Fact]
    public void A_sensor_above_the_first_heading_is_refused() =>
        Assert.StartsWith(
            "x.ini line 2:",
            Assert.Throws<InputException>(() => ExtctlTable.Parse("\nm_depth m\nis\n", "x.ini")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("mission-lines.mi")]
    [InlineData("mission-lines-no-mode.mi")]
    public void The_mission_lines_sample_at_the_surface_and_do_not_use_the_condition_that_means_a_distance(string name)
    {
        string[] lines =
        [
            .. File.ReadLines(Repository.At($"hardware/slocum/{name}")).Select(line => line.Split('#')[0].Trim()),
        ];

        Assert.Contains("b_arg: state_to_sample(enum) 15", lines.SkipWhile(line => line != "behavior: sample"));
        Assert.DoesNotContain(lines, line => line.EndsWith("_when(enum) 15", StringComparison.Ordinal));
    }

    private GliderSensors Sensors(string ini, double declinationDeg = 0) =>
        new(
            new(new(PortKind.Serial, "", 9600), ExtctlTable.Parse(ini, "x.ini")) { DeclinationDeg = declinationDeg },
            _navigator
        );
}
