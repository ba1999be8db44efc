using System.Text;
using ChlEdge.Device.Bench;
using ChlEdge.Device.Configuration;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles.Slocum;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Real;
using ChlEdge.Device.Tests.Safety;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Tests.Vehicles;

/// <summary>
/// The driver and the safety code, as configured by default, against a slow glider in that glider's own time.
/// </summary>
public sealed class SlocumSteeringTests : IDisposable, IPortWriter
{
    private static readonly GeoPoint Launch = new(36.8, -121.9);
    private static readonly GeoPoint Goal = new(36.9, -122.1);

    private readonly Scratch _card = new();
    private readonly RecordedLog _log = new();
    private readonly Queue<string> _toGlider = [];
    private readonly SlocumModel _glider;
    private BenchDrivers _drivers = null!;
    private SlocumGlider _driver = null!;
    private RealPlatform _platform = null!;
    private DateTimeOffset _now = Priors.Start;

    public SlocumSteeringTests()
    {
        _glider = new(Launch, () => _now, text => _driver.Receive(Encoding.Latin1.GetBytes(text)));
        Start();
    }

    private bool SaidControlIsBack => _log.Any(line => line.Contains("control is back", StringComparison.Ordinal));

    public void Dispose() => _card.Dispose();

    bool IPortWriter.TryWrite(ReadOnlySpan<byte> bytes)
    {
        Array.ForEach(
            Encoding.ASCII.GetString(bytes).Split("\r\n", StringSplitOptions.RemoveEmptyEntries),
            _toGlider.Enqueue
        );
        return true;
    }

    [Fact]
    public async Task A_waypoint_that_is_read_back_after_three_minutes_is_never_withdrawn()
    {
        Fly(minutes: 3.4);

        _platform.Steer([Goal]);
        Fly(minutes: 2.5);
        Assert.True(_platform.AwaitsVehicle);
        Fly(minutes: 20);

        Assert.False(_platform.AwaitsVehicle);
        Assert.DoesNotContain(_glider.Heard, line => line.StartsWith("$MD,4,0", StringComparison.Ordinal));
        Assert.Equal(PlatformFaults.None, await FaultsAsync());
    }

    [Fact]
    public void A_position_that_comes_once_in_three_minutes_is_not_stale()
    {
        Fly(minutes: 1);
        _glider.DepthM = 40;

        for (int cycle = 0; cycle < 3 * SlocumModel.SlowCycles; cycle++)
        {
            Cycle();
            Assert.InRange(
                _drivers.Clock.Uptime - _drivers.Fix!.Uptime,
                default,
                _drivers.Settings.Position.StaleAfter
            );
        }
    }

    [Fact]
    public void A_battery_that_reads_zero_until_its_first_update_is_not_low()
    {
        Fly(minutes: 0.5);
        Assert.Null(_driver.Battery);

        _platform.Steer([Goal]);
        Fly(minutes: 2);

        Assert.Equal((0.8, true), (_driver.Battery, _glider.IsSteered));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void No_fix_is_made_of_parts_from_before_and_after_a_dive(bool sendsStatus)
    {
        var surfaced = new GeoPoint(36.83, -121.94);
        _glider.Ini = sendsStatus
            ? _glider.Ini
            : _glider.Ini.Replace("m_gps_status enum", "m_pitch rad", StringComparison.Ordinal);
        Start();
        Fly(minutes: 1);

        // A dive may end in any cycle of the five in which the GPS sensors take their turns.
        for (int dive = 0; dive < 5; dive++)
        {
            GeoPoint next = dive % 2 == 0 ? surfaced : Launch;
            _glider.DepthM = 40;
            Fly(minutes: 5 + (dive / 15.0));
            TimeSpan ended = _drivers.Clock.Uptime;
            _glider.Position = next;
            _glider.DepthM = 0.1;
            while (_drivers.Measured!.Uptime <= ended)
            {
                Cycle();
            }

            Assert.Equal(0, _drivers.Measured.Position.DistanceKm(next), 0.001);
        }
    }

    [Fact]
    public void Control_is_said_to_be_back_only_once_the_glider_shows_a_waypoint_of_its_own()
    {
        Fly(minutes: 1);
        _platform.Steer([Goal]);
        Fly(minutes: 5.5);

        _platform.Release();
        Fly(minutes: 2);
        Assert.Equal((false, false), (_glider.IsSteered, SaidControlIsBack));
        Fly(minutes: 2);

        Assert.Contains($"which is bound for {Launch}", _log.Last(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_glider_that_keeps_our_waypoint_is_a_fault_also_after_a_restart()
    {
        _glider.StopsWithModeBit = false;
        Fly(minutes: 1);
        _platform.Steer([Goal]);
        Fly(minutes: 6);

        Start();
        _platform.Release();
        Fly(minutes: 20);

        Assert.False(SaidControlIsBack);
        Assert.Equal(PlatformFaults.Vehicle, await FaultsAsync());
    }

    [Fact]
    public void A_safe_state_does_not_wait_for_the_read_back_of_a_waypoint()
    {
        Fly(minutes: 3.4);
        _platform.Steer([Goal]);
        Cycle();

        _platform.Guard(
            new() { KeepOuts = [Region.Outline(new(36, -122), new(37, -122), new(37, -121), new(36, -121))] },
            null
        );
        Cycle();
        Cycle();

        Assert.Equal((1, false), (_glider.Waypoints.Count, _glider.IsSteered));
    }

    [Fact]
    public void Without_mode_bits_control_goes_back_by_the_pilots_waypoint_and_nothing_more_is_written()
    {
        _glider.AlwaysFollows = true;
        Start("hand_back = [36.7, -122.0]");
        Fly(minutes: 1);
        _platform.Steer([Goal]);
        Fly(minutes: 6);
        Assert.Equal(0, _glider.Waypoint.DistanceKm(Goal), 0.001);

        _platform.Release();
        Fly(minutes: 4);
        int written = _glider.Heard.Count;
        Fly(minutes: 4);

        Assert.Equal(0, _glider.Waypoint.DistanceKm(new(36.7, -122)), 0.001);
        Assert.Equal((true, written), (SaidControlIsBack, _glider.Heard.Count));
        Assert.All(_glider.Heard, line => Assert.StartsWith("$SW", line, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_self_test_reads_a_table_whose_base64_has_no_padding() =>
        Assert.EndsWith(
            "is the same as this board's",
            (await Checks().AnswersAsync(_driver, TimeSpan.FromMinutes(1))).Detail,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(true, true, true, "Control is back with the vehicle")]
    [InlineData(false, true, false, "did not take the trial waypoint")]
    [InlineData(true, false, false, "may still have it")]
    public async Task The_self_test_proves_take_over_and_release(bool isLinked, bool stops, bool passes, string detail)
    {
        _glider.IsLinked = isLinked;
        _glider.StopsWithModeBit = stops;

        SelfTestFinding finding = await Checks().SteersAsync(_driver, TimeSpan.FromMinutes(7));

        Assert.Equal((passes, !stops), (finding.Passed, _glider.IsSteered));
        Assert.Contains(detail, finding.Detail, StringComparison.Ordinal);
    }

    /// <summary>Starts the board afresh, on the same card.</summary>
    private void Start(string vehicleKeys = "")
    {
        _card.Write("extctl.ini", _glider.Ini);
        string path = _card.Write(
            "device.toml",
            $"""
            name = "a"
            [vehicle]
            kind = "slocum"
            port = "/dev/null"
            extctl = "extctl.ini"
            speed_mps = 0.25
            {vehicleKeys}
            [sensor]
            kind = "files"
            folder = "."
            [battery]
            kind = "vehicle"
            """
        );
        _drivers = new(bootedAt: null) { Settings = new ConfigurationFile(path).Configuration.Platform };
        _driver = new(_drivers.Settings.Slocum!, _drivers.Fixes, _drivers.Clock, new("glider", _log));
        _driver.Opened(this, afterFailure: false);
        _drivers.Vehicle = _driver;
        _platform = new(_drivers, new(_card.Folder, _log), _log);
    }

    private async Task<PlatformFaults> FaultsAsync() => (await _platform.SenseAsync(sample: false, default)).Faults;

    private VehicleChecks Checks() => new(_drivers, (condition, patience) =>
        {
            for (DateTimeOffset end = _now + patience; _now < end && !condition(); )
            {
                Cycle();
            }

            return Task.FromResult(condition());
        });

    private void Fly(double minutes)
    {
        for (DateTimeOffset end = _now.AddMinutes(minutes); _now < end; )
        {
            Cycle();
        }
    }

    private void Cycle()
    {
        _now += SlocumModel.CycleTime;
        _drivers.Time.Uptime += SlocumModel.CycleTime;
        while (_toGlider.TryDequeue(out string? line))
        {
            _glider.Hear(line);
        }

        _glider.Cycle();
        _drivers.Charge = _driver.Battery;
        _platform.Watch();
    }
}
