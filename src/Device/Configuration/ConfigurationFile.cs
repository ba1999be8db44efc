using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Vehicles.Slocum;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Running;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Text.Files;
using ChlEdge.Text.Toml;

namespace ChlEdge.Device.Configuration;

/// <summary>Reads device.toml and every file that it names. It opens no port.</summary>
internal sealed class ConfigurationFile
{
    private const int Version = 1;

    private readonly WiringReader _wiring = new();
    private readonly TomlFile _file;
    private readonly DeviceConfiguration _configuration;

    /// <param name="path">The file.</param>
    /// <param name="enrolled">
    /// Whether the key has to be there. The instruments can be tried before the device is enrolled.
    /// </param>
    public ConfigurationFile(string path, bool enrolled = true)
    {
        _file = new(path);
        TomlSection top = _file[""],
            link = _file["link"],
            vehicle = _file["vehicle"];
        if (top.Whole("version", 1, int.MaxValue) > Version)
        {
            top.Mistake("version", "this file is for a newer ChlEdge. Upgrade chledge-device.");
        }

        string? vehicleKind = vehicle.Kind("slocum", "ardupilot", "advisory"),
            linkKind = link.Kind("mqtt", "sbd");
        MissionSettings mission = ReadMission();
        var device = new DeviceSettings(
            top.Needs("name", "\"glider1\"").Parsed("name", Topics.CheckName)!,
            ReadKey(top, enrolled && link.Exists),
            mission
        );
        _configuration = new(
            device with
            {
                CanSteer = vehicleKind != "advisory",
                Armed = vehicleKind is "slocum" or "ardupilot" && (vehicle.Flag("armed") ?? false),
                DailyBytes = link.Whole("daily_bytes", Topics.MaxUpBytes + Topics.MaxDownBytes, int.MaxValue)
                    ?? device.DailyBytes,
                ReportEvery = link.Duration("report_every", 0) ?? device.ReportEvery,
                StoreBytes = ((long?)top.Whole("store_mb", 4, 100_000) << 20) ?? device.StoreBytes,
                Pack = top.File("pack", file => Pack.Load(file).Bytes),
            },
            ReadPlatform(vehicleKind, mission),
            top.Path("data") ?? "/var/lib/chledge",
            linkKind == "mqtt" ? ReadBroker(link) : null,
            linkKind == "sbd" ? ReadModem(link) : null
        );
        Mistakes = _file.Mistakes();
    }

    /// <summary>Each names its line and its fix.</summary>
    public IReadOnlyList<string> Mistakes { get; }

    /// <exception cref="InputException">The file has mistakes.</exception>
    public DeviceConfiguration Configuration =>
        Mistakes.Count switch
        {
            0 => _configuration,
            1 => throw new InputException(Mistakes[0]),
            _ => throw new InputException($"{Mistakes[0]} 'chledge-device check' lists all {Mistakes.Count} mistakes."),
        };

    private static TimeSource UsualTimeSource(string? vehicleKind, PositionSettings position) =>
        (vehicleKind, position.Receiver) switch
        {
            ("slocum", _) or ("ardupilot", null) => TimeSource.Vehicle,
            (_, null) => TimeSource.Ntp,
            _ => TimeSource.Gps,
        };

    private static BrokerAddress? ReadBroker(TomlSection link)
    {
        BrokerAddress? broker = link.Needs("broker", "\"mqtts://station.example.org\"")
            .Parsed("broker", BrokerAddress.Parse);
        string? authorities = link.Path("ca_file");
        broker = broker is null ? null : broker with { CaFile = authorities };
        link.Checked("ca_file", () => broker?.ClientOptions("check", null, null) ?? new object());
        return broker;
    }

    /// <summary>A device with no link signs nothing that anyone will read, so any key will do.</summary>
    private DeviceKey ReadKey(TomlSection top, bool needed)
    {
        string path = top.Path("key") ?? Path.Combine(_file.Folder, "device.key");
        DeviceKey Load() =>
            File.Exists(path)
                ? DeviceKey.Load(path)
                : throw new InputException(
                    $"the key {path} is missing. 'chledge device add' writes it, at the station."
                );
        return (needed ? top.Checked("key", Load) : null) ?? new(new byte[DeviceKey.Bytes]);
    }

    private SbdSettings ReadModem(TomlSection link)
    {
        var modem = new SbdSettings(_wiring.Port(link, "[link]", SbdSettings.DefaultBaud));
        return modem with
        {
            Power = _wiring.Power(link, "the modem's power", 20),
            Tries = link.Whole("tries", 1, 10) ?? modem.Tries,
            RetryAfter = link.Duration("retry_after", 0) ?? modem.RetryAfter,
            SilentAfter = link.Duration("silent_after") ?? modem.SilentAfter,
        };
    }

    private MissionSettings ReadMission()
    {
        TomlSection mission = _file["mission"],
            sensor = _file["sensor"],
            vehicle = _file["vehicle"],
            mooring = _file["mooring"],
            limits = _file["limits"];
        if (vehicle.Exists && mooring.Exists)
        {
            mooring.Mistake("", "a device is a [vehicle] or a [mooring], not both. Remove one of the tables.");
        }

        if (limits.Exists && !vehicle.Exists)
        {
            limits.Mistake("", "[limits] are for a [vehicle], and there is none. Remove the table.");
            _file.Excuse("limits");
        }

        var usual = new EstimatorSettings();
        double? bloomChl = mission.Number("bloom_chl", 0.001, 1000);
        return new()
        {
            Cadence = mission.Duration("cadence") ?? new MissionSettings().Cadence,
            BloomChl = bloomChl,
            Vehicle = vehicle.Exists ? VehicleTables.Planning(vehicle, limits, mission, bloomChl) : null,
            Mooring = mooring.Exists ? VehicleTables.Mooring(mooring) : null,
            Estimator = new()
            {
                SensorSdLog10 = sensor.Number("noise_sd_log10", 0.001, 2) ?? usual.SensorSdLog10,
                BiasSdLog10 = sensor.Number("bias_sd_log10", 0, 2) ?? usual.BiasSdLog10,
                DriftSdLog10PerDay = sensor.Number("drift_sd_log10_per_day", 0, 1) ?? usual.DriftSdLog10PerDay,
                QuenchingLog10 = sensor.Number("quenching_log10", 0, 2) ?? usual.QuenchingLog10,
            },
        };
    }

    private PlatformSettings ReadPlatform(string? vehicleKind, MissionSettings mission)
    {
        TomlSection vehicle = _file["vehicle"];
        PositionSettings position = InstrumentTables.Position(
            _file["position"],
            _wiring,
            dives: vehicleKind == "slocum"
        );
        TimeSource time = _file[""].Choice("time", "gps", "vehicle", "ntp", "rtc") is { } source
            ? Enum.Parse<TimeSource>(source, ignoreCase: true)
            : UsualTimeSource(vehicleKind, position);
        var platform = new PlatformSettings(position, time)
        {
            Slocum = vehicleKind == "slocum" ? VehicleTables.Slocum(vehicle, _wiring) : null,
            ArduPilot = vehicleKind == "ardupilot" ? VehicleTables.ArduPilot(vehicle, _wiring) : null,
            Dives = vehicleKind == "slocum",
            ArrivalKm = mission.Vehicle?.ArrivalKm ?? 0,
            GraceKm = _file["limits"].Number("grace_km", 0, 50) ?? 0,
        };
        platform = (platform with { SpeedMps = mission.Vehicle?.SpeedMps ?? platform.SpeedMps })
            .WithSensor(_file["sensor"], _wiring)
            .WithBattery(_file["battery"], _wiring)
            .WithBoard(_file["board"]);
        if (vehicleKind is not null || !vehicle.Exists)
        {
            CheckSources(platform, vehicleKind);
        }

        return platform;
    }

    /// <summary>Whatever is to come from a vehicle or a receiver needs one that gives it.</summary>
    private void CheckSources(PlatformSettings platform, string? vehicleKind)
    {
        TomlSection top = _file[""],
            sensor = _file["sensor"],
            position = _file["position"],
            battery = _file["battery"];
        bool steered = vehicleKind is "slocum" or "ardupilot";
        (bool Wrong, TomlSection Section, string Key, string Text)[] rules =
        [
            (
                !sensor.Exists,
                top,
                "",
                "there is no [sensor] table. Add one, with kind = \"eco\", \"cyclops\", \"glider\" or \"files\"."
            ),
            (
                !steered && (!position.Exists || position.Is("kind", "vehicle")),
                position,
                "kind",
                "nothing gives the position. Add a [position] table with kind = \"nmea\", \"gpsd\" or \"fixed\"."
            ),
            (
                vehicleKind is not null && position.Is("kind", "fixed"),
                position,
                "kind",
                "a vehicle has no fixed position. Use \"vehicle\", \"nmea\" or \"gpsd\"."
            ),
            (
                vehicleKind != "slocum" && sensor.Is("kind", "glider"),
                sensor,
                "kind",
                "a glider's own fluorometer needs a [vehicle] with kind = \"slocum\"."
            ),
            (
                !steered && platform.VehicleBattery,
                battery,
                "kind",
                "no vehicle is connected to tell its battery. Use \"ina219\"."
            ),
            (
                platform is { VehicleBattery: true, Slocum: { } glider } && !glider.Table.Sends(GliderSensors.Charge),
                battery,
                "kind",
                $"the glider does not send {GliderSensors.Charge}. List it under 'is' in extctl.ini."
            ),
            (
                !steered && platform.Time == TimeSource.Vehicle,
                top,
                "time",
                "no vehicle is connected to tell the time. Use \"gps\", \"ntp\" or \"rtc\"."
            ),
            (
                platform is { Time: TimeSource.Gps, Position.Receiver: null },
                top,
                "time",
                "time = \"gps\" needs a [position] of kind \"nmea\" or \"gpsd\"."
            ),
            (
                platform.Position.LostAfter < platform.Position.StaleAfter,
                position,
                "lost_after",
                "lost_after must be at least as long as stale_after."
            ),
        ];
        foreach ((_, TomlSection section, string key, string text) in rules.Where(rule => rule.Wrong))
        {
            section.Mistake(key, text);
        }
    }
}
