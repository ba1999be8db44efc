using System.Text.RegularExpressions;
using ChlEdge.Device.Configuration;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;

namespace ChlEdge.Device.Tests.Configuration;

public sealed partial class CheckCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public CheckCommandTests()
    {
        DeviceKey.Generate().Save(_scratch["device.key"]);
        _scratch.Write("eco.dev", "COLUMNS=5\nCHL=4 0.012 48\n");
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("glider", "Slocum glider on /dev/serial0, advised until steering is armed")]
    [InlineData("boat", "ArduPilot boat on /dev/serial0, advised until steering is armed")]
    [InlineData("mooring", "mooring")]
    public async Task Each_example_is_sound_and_so_is_each_optional_key_that_it_shows(string kind, string platform)
    {
        Assert.Equal(platform, (await CheckAsync(Example(kind), "--json")).Json.GetProperty("platform").GetString());

        _scratch.Write("first.chlpack", Pack.Encode(Priors.Plain(Priors.Sea(5, 5))));
        Array.ForEach(["fence", "lanes", "reef"], name =>
            _scratch.Write($"{name}.geojson", """{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}""")
        );
        string everything = OptionalLine().Replace(Example(kind), "");
        Assert.NotEqual(Example(kind), everything);
        (await CheckAsync(everything)).Succeeded();
    }

    [Fact]
    public void Values_arrive_in_their_units()
    {
        string text =
            Example("glider").Replace("\"4h\"", "\"90min\"", StringComparison.Ordinal)
            + "recovery = [36.8, 238.1]\ndeadline = 2027-03-28T06:00:00-07:00\n";

        DeviceConfiguration configuration = new ConfigurationFile(_scratch.Write("device.toml", text)).Configuration;

        Assert.Equal(
            (90, 4000, 27, 19200),
            (
                configuration.Mission.Cadence.TotalMinutes,
                configuration.Device.DailyBytes,
                configuration.Modem!.Power.Pin,
                configuration.Modem.Port.Number
            )
        );
        Assert.Equal(
            "36.8,-121.9 2027-03-28 13:00:00Z",
            $"{configuration.Mission.Vehicle!.Limits.Recovery!.Point} {configuration.Mission.Vehicle.Limits.Recovery.Deadline:u}"
        );
    }

    [Fact]
    public void A_clean_sensor_can_be_given_less_doubt_about_fouling()
    {
        string text = Example("mooring").Replace("# drift_sd", "drift_sd", StringComparison.Ordinal);

        Assert.Equal(
            0.0005,
            new ConfigurationFile(_scratch.Write("device.toml", text))
                .Configuration
                .Mission
                .Estimator
                .DriftSdLog10PerDay
        );
    }

    [Theory]
    [InlineData(
        "mooring",
        "wiper = true",
        "wipper = true",
        "wipper is not a key of this [sensor]. Did you mean wiper?"
    )]
    [InlineData("mooring", "wiper = true", "daily_bytes = 900", "It belongs under [link].")]
    [InlineData("mooring", "[battery]", "[batery]", "Did you mean [battery]?")]
    [InlineData(
        "mooring",
        "wiper = true",
        "wiper = \"yes\"",
        "wiper must be true or false, without quotes, not \"yes\"."
    )]
    [InlineData("mooring", "warm_up = \"5s\"", "warm_up = 5", "warm_up must be a time such as \"30s\"")]
    [InlineData("mooring", "warm_up = \"5s\"", "warm_up = 5s", "Write warm_up = \"5s\".")]
    [InlineData("mooring", "port = \"/dev/ttyUSB0\"", "port = /dev/ttyUSB0", "Write port = \"/dev/ttyUSB0\".")]
    [InlineData("mooring", "shunt_ohms = 0.1", "shunt_ohms = 0,1", "decimal point")]
    [InlineData("mooring", "shunt_ohms = 0.1", "shunt_ohms = .1", "a number like 0.25")]
    [InlineData("glider", "speed_mps = 0.25", "speed_mps = 0.25 m/s", "no commas, spaces or unit")]
    [InlineData("mooring", "samples = 4000", "samples = 4,000", "no commas")]
    [InlineData("mooring", "wiper = true", "wiper = True", "write wiper = true.")]
    [InlineData("glider", "armed = false", "armed = no", "write armed = false.")]
    [InlineData("mooring", "until = 2027-12-31", "until = 31/12/2027", "year first")]
    [InlineData("mooring", "until = 2027-12-31", "until = 2027-11-31", "a date that exists")]
    [InlineData("mooring", "until = 2027-12-31", "until = 2099-01-01", "a date from 2019 to 2078")]
    [InlineData("mooring", "version = 1", "version\u00A0= 1", "no-break")]
    [InlineData("mooring", "dev = \"eco.dev\"", "dev = \"eco.dev", "a quote is not closed")]
    [InlineData("mooring", "volts = [11.8, 12.0, 12.25, 12.5, 12.75]", "volts = [11.8, 12.75", "End it with ]")]
    [InlineData("mooring", "volts = [11.8, 12.0, 12.25, 12.5, 12.75]", "volts = [11.8,\n12.75", "End it with ]")]
    [InlineData("mooring", "[battery]", "[battery", "not TOML")]
    [InlineData("mooring", "kind = \"eco\"", "kind = “eco”", "Use plain ones")]
    [InlineData(
        "mooring",
        "kind = \"eco\"",
        "kind = \"wetlabs\"",
        "kind must be \"eco\", \"cyclops\", \"glider\" or \"files\""
    )]
    [InlineData("mooring", "shunt_ohms = 0.1", "kind = \"vehicle\"", "given twice")]
    [InlineData("mooring", "power_pin = 27", "power_pin = 17", "GPIO 17 is also given to the fluorometer's power")]
    [InlineData("mooring", "power_pin = 27", "power_pin = 14", "belongs to the serial port")]
    [InlineData("mooring", "port = \"/dev/ttyUSB1\"", "port = \"/dev/ttyUSB0\"", "also given to [sensor]")]
    [InlineData("mooring", "baud = 9600", "baud = 9660", "Did you mean 9600?")]
    [InlineData("mooring", "dev = \"eco.dev\"", "dev = \"other.dev\"", "other.dev: no such file")]
    [InlineData("mooring", "key = \"device.key\"", "key = \"none.key\"", "'chledge device add' writes it")]
    [InlineData("mooring", "volts = [11.8,", "volts = [12.8,", "rising voltages")]
    [InlineData("mooring", "version = 1", "version = 2", "newer ChlEdge")]
    [InlineData("mooring", "version = 1", "time = \"vehicle\"", "no vehicle is connected")]
    [InlineData("glider", "speed_mps = 0.25", "speed_mps = nan", "from 0.01 to 50")]
    [InlineData("glider", "stand_off_km = 3", "stand_off = 3", "Did you mean stand_off_km?")]
    [InlineData("glider", "stand_off_km = 3", "recovery = [-121.9, 36.8]", "[latitude, longitude]")]
    [InlineData("glider", "name = \"sci_flbbcd", "name = \"sci_flntu", "List it under 'is' in extctl.ini")]
    [InlineData("boat", "broker = \"mqtts:", "broker = \"mqtt:", "needs TLS")]
    [InlineData("boat", "port = \"/dev/serial0\"", "port = \"udpin:14550\"", "needs a host and a port")]
    public async Task A_mistake_is_told_with_its_line_and_its_fix(string kind, string right, string wrong, string fix)
    {
        string example = Example(kind);
        int at = example.IndexOf("\n" + right, StringComparison.Ordinal) + 1;

        Ran ran = await CheckAsync(example.Remove(at, right.Length).Insert(at, wrong));

        ran.Refused(fix);
        ran.Refused($"device.toml line {example[..at].Count(letter => letter == '\n') + 1}: ");
    }

    [Fact]
    public async Task Lines_that_are_not_TOML_hide_no_other_mistake_and_cause_none()
    {
        Ran ran = await CheckAsync(
            "name = buoy\n[sensor]\nkind = \"eco\"\nport = /dev/ttyUSB0\ndev = \"eco.dev\"\ndev = \"eco.dev\"\nwipper = true\n[position]\nkind = \"fixed\"\nat = 36.8, -121.9\n"
        );

        Assert.Equal(2, ran.ExitCode);
        Assert.Equal(
            [
                "1: text needs quotes",
                "4: text needs quotes",
                "6: this is given twice",
                "7: wipper is not",
                "10: write a number",
            ],
            ran.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(" line ", 2)[1]),
            (start, line) => line.StartsWith(start, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Every_mistake_is_listed_in_order()
    {
        Ran ran = await CheckAsync(
            "name = \"a b\"\n[sensor]\nkind = \"eco\"\nprot = \"/dev/ttyUSB0\"\n[position]\nkind = \"fixed\"\n"
        );

        Assert.Equal(2, ran.ExitCode);
        Assert.Equal(
            [
                "1: 'a b' cannot",
                "2: [sensor] needs port",
                "2: [sensor] needs dev",
                "4: prot is not",
                "5: [position] needs at",
            ],
            ran.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(" line ", 2)[1]),
            (start, line) => line.StartsWith(start, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("--eco and --dev go together", "probe", "--eco", "/dev/null")]
    [InlineData("no such port", "probe", "--gps", "./absent")]
    [InlineData("--armed goes with --simulate", "run", "--armed")]
    [InlineData("--simulate needs --name", "run", "--simulate", "20,60")]
    public async Task Options_that_do_not_fit_are_refused(string cause, params string[] arguments) =>
        (await Commands.RunAsync(arguments)).Refused(cause);

    [Fact]
    public async Task One_waking_of_a_mooring_prints_its_reason()
    {
        _scratch.Write("sea.chlpack", Pack.Encode(Priors.Plain(Priors.Sea(12, 12))));
        Directory.CreateDirectory(_scratch["logger"]);
        string path = _scratch.Write(
            "device.toml",
            """
            name = "mooring1"
            data = "data"
            pack = "sea.chlpack"
            time = "rtc"
            [mooring]
            samples = 100_000
            until = 2078-01-01
            [sensor]
            kind = "files"
            folder = "logger"
            [position]
            kind = "fixed"
            at = [20.2, 60.2]
            """
        );

        Assert.StartsWith(
            "sampling ",
            (await Commands.RunAsync("run", "--once", "--config", path)).Json.GetProperty("reason").GetString(),
            StringComparison.Ordinal
        );
    }

    internal static string Example(string kind) =>
        File.ReadAllText(Repository.At($"hardware/examples/{kind}.toml"))
            .Replace("/usr/share/chledge-device", Repository.At("hardware"), StringComparison.Ordinal);

    [GeneratedRegex(@"^# (?=(?!ca_file)\w+ = |\[)", RegexOptions.Multiline)]
    private static partial Regex OptionalLine();

    private Task<Ran> CheckAsync(string text, params string[] options) =>
        Commands.RunAsync(["check", "--config", _scratch.Write("device.toml", text), .. options]);
}
