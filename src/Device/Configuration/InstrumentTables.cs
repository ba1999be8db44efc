using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Battery;
using ChlEdge.Device.Drivers.Fluorometers.Cyclops;
using ChlEdge.Device.Drivers.Fluorometers.Eco;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Text.Toml;

namespace ChlEdge.Device.Configuration;

/// <summary>The tables [sensor], [position], [battery] and [board].</summary>
internal static class InstrumentTables
{
    public static PlatformSettings WithSensor(this PlatformSettings platform, TomlSection sensor, WiringReader wiring)
    {
        string? kind = sensor.Kind("eco", "cyclops", "glider", "files");
        platform = kind is null or "files"
            ? platform
            : platform with
            {
                Samples = sensor.Whole("samples", 1, 100) ?? platform.Samples,
            };
        switch (kind)
        {
            case "eco":
                return platform with { Eco = Eco(sensor, wiring) };
            case "cyclops":
                return platform with { Cyclops = Cyclops(sensor, wiring) };
            case "files":
                return platform with
                {
                    LoggerFolder = sensor.Needs("folder", "\"/var/lib/chledge/logger\"").Path("folder"),
                };
            case "glider":
                string? name = sensor.Needs("name", "\"sci_flbbcd_chlor_units\"").Text("name");
                if (name is not null && platform.Slocum?.Table.Sends(name) == false)
                {
                    sensor.Mistake(
                        "name",
                        $"the glider does not send {name}. List it under 'is' in extctl.ini, here and on the glider."
                    );
                }

                return platform with
                {
                    Slocum = platform.Slocum is null ? null : platform.Slocum with { ChlSensor = name },
                };
            default:
                return platform;
        }
    }

    public static PositionSettings Position(TomlSection position, WiringReader wiring, bool dives)
    {
        PositionSettings settings = position.Kind("vehicle", "nmea", "gpsd", "fixed") switch
        {
            "nmea" => new()
            {
                Receiver = wiring.Port(position, "[position]", NmeaReceiver.DefaultBaud, "\"/dev/serial0\""),
            },
            "gpsd" => new()
            {
                Receiver = position.Parsed("port", text => PortAddress.Parse(text, 0))
                    ?? new(PortKind.Tcp, "127.0.0.1", 2947),
                IsGpsd = true,
            },
            "fixed" => new() { Fixed = position.Needs("at", "[36.8, -121.9]").Point("at") ?? default },
            _ => new(),
        };
        if (settings is { IsGpsd: true, Receiver.Kind: not PortKind.Tcp })
        {
            position.Mistake(
                "port",
                "gpsd is reached over TCP, as in \"tcp:127.0.0.1:2947\". "
                    + "For a receiver on a serial port, write kind = \"nmea\"."
            );
        }

        // A glider may send a sensor only once in three minutes, and a fix takes a status and then a position.
        return settings with
        {
            StaleAfter = position.Duration("stale_after") ?? (dives ? TimeSpan.FromMinutes(7) : settings.StaleAfter),
            LostAfter = position.Duration("lost_after") ?? (dives ? TimeSpan.FromHours(12) : settings.LostAfter),
            WaitAtStart = position.Duration("wait", 0) ?? (dives ? TimeSpan.FromMinutes(7) : settings.WaitAtStart),
        };
    }

    public static PlatformSettings WithBattery(this PlatformSettings platform, TomlSection battery, WiringReader wiring)
    {
        string? kind = battery.Kind("ina219", "vehicle");
        return platform with
        {
            Battery = kind == "ina219" ? Ina219(battery, wiring) : null,
            VehicleBattery = kind == "vehicle",
            LowBattery = (battery.Number("low_percent", 0, 90) / 100) ?? platform.LowBattery,
        };
    }

    public static PlatformSettings WithBoard(this PlatformSettings platform, TomlSection board) =>
        platform with
        {
            Board = new(
                board.Whole("i2c_bus", 0, 99) ?? 1,
                board.Parsed("i2c_bridge", text => PortAddress.Parse(text, 115200)),
                board.Parsed("gpio_bridge", text => PortAddress.Parse(text, 115200))
            ),
        };

    private static EcoSettings Eco(TomlSection sensor, WiringReader wiring)
    {
        var eco = new EcoSettings(
            wiring.Port(sensor, "[sensor]", EcoSettings.DefaultBaud),
            sensor.Needs("dev", "\"FLNTU-1234.dev\"").File("dev", EcoCalibration.Load)!
        );
        return eco with
        {
            Power = wiring.Power(sensor, "the fluorometer's power", 5),
            Wiper = sensor.Flag("wiper") ?? false,
            SaturationCounts = sensor.Whole("saturation_counts", 100, 65535) ?? eco.SaturationCounts,
            SilentAfter = sensor.Duration("silent_after") ?? eco.SilentAfter,
        };
    }

    private static CyclopsSettings Cyclops(TomlSection sensor, WiringReader wiring)
    {
        sensor.Needs("blank_volts", "[0.01, 0.02, 0.15]").Needs("chl_per_volt", "[100, 10, 1]").Needs("divider", "2.0");
        var cyclops = new CyclopsSettings(
            sensor.Numbers("blank_volts", "three voltages, for X1, X10 and X100", volts =>
                volts.Length == 3 && volts.All(volt => volt is > -1 and < 5)
            ) ?? [],
            sensor.Numbers("chl_per_volt", "three falling numbers, for X1, X10 and X100", slopes =>
                slopes is [var x1, var x10, > 0 and var x100] && x1 > x10 && x10 > x100
            ) ?? [],
            sensor.Number("divider", 1.25, 100) ?? 0
        );
        int? x10Pin = wiring.Pin(sensor, "x10_pin", "the X10 line");
        int? x100Pin = wiring.Pin(sensor, "x100_pin", "the X100 line");
        if (sensor.Has("x10_pin") || sensor.Has("x100_pin"))
        {
            sensor.Needs("x10_pin", "23").Needs("x100_pin", "24");
        }

        return cyclops with
        {
            Address = wiring.Address(sensor, "the ADS1115", 0x48, 0x4B),
            Channel = sensor.Whole("channel", 0, 3) ?? 0,
            GainPins = (x10Pin, x100Pin) is (int ten, int hundred) ? (ten, hundred) : null,
            Settle = sensor.Duration("settle", 0) ?? cyclops.Settle,
            Power = wiring.Power(sensor, "the fluorometer's power", 5),
        };
    }

    private static BatterySettings Ina219(TomlSection battery, WiringReader wiring)
    {
        double[]? volts = battery
            .Needs("volts", "[11.8, 12.2, 12.7]")
            .Numbers("volts", "two or more rising voltages up to 26, from empty to full", curve =>
                curve is [> 0, .., <= 26] && curve.Zip(curve[1..]).All(pair => pair.First < pair.Second)
            );
        var settings = new BatterySettings(volts ?? []);
        return settings with
        {
            Address = wiring.Address(battery, "the INA219", 0x40, 0x4F),
            ShuntOhms = battery.Number("shunt_ohms", 0.0001, 10) ?? settings.ShuntOhms,
            InternalOhms = battery.Number("internal_ohms", 0, 20) ?? 0,
        };
    }
}
