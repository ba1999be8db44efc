using ChlEdge.Device.Drivers.Boards;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Text.Toml;

namespace ChlEdge.Device.Configuration;

/// <summary>Reads ports, pins and I2C addresses, and sees that no two parts are given the same one.</summary>
internal sealed class WiringReader
{
    private static readonly int[] BaudRates =
    [
        1200,
        2400,
        4800,
        9600,
        19200,
        38400,
        57600,
        115200,
        230400,
        460800,
        500000,
        921600,
        1500000,
    ];

    private readonly Dictionary<string, string> _owners = [];

    /// <summary>A wrong port is a mistake, so the stand-in that is returned for it is never opened.</summary>
    public PortAddress Port(TomlSection section, string owner, int usualBaud, string example = "\"/dev/ttyUSB0\"")
    {
        int baud = section.Whole("baud", BaudRates[0], BaudRates[^1]) ?? usualBaud;
        if (!BaudRates.Contains(baud))
        {
            section.Mistake(
                "baud",
                $"{baud} is not a standard baud rate. Did you mean {BaudRates.MinBy(rate => Math.Abs(rate - baud))}?"
            );
        }

        PortAddress? port = section.Needs("port", example).Parsed("port", text => PortAddress.Parse(text, baud));
        Claim(section, "port", port?.ToString(), owner);
        return port ?? new(PortKind.Serial, "", baud);
    }

    public int? Pin(TomlSection section, string key, string owner)
    {
        int? pin = section.Whole(key, 0, 27);
        if (pin is 0 or 1 or 2 or 3 or 14 or 15)
        {
            section.Mistake(
                key,
                $"GPIO {pin} belongs to {(pin < 14 ? "I2C" : "the serial port")}. "
                    + "Use another, such as 17, by its BCM number and not its place on the header."
            );
        }

        Claim(section, key, pin is null ? null : $"GPIO {pin}", owner);
        return pin;
    }

    public PowerSwitch Power(TomlSection section, string owner, double usualWarmUpSeconds)
    {
        int? pin = Pin(section, "power_pin", owner);
        return new(pin, section.Duration("warm_up", 0) ?? TimeSpan.FromSeconds(pin is null ? 0 : usualWarmUpSeconds));
    }

    public int Address(TomlSection section, string owner, int first, int last)
    {
        int address = section.Whole("address", 0, 127) ?? first;
        if (address < first || address > last)
        {
            section.Mistake(
                "address",
                $"address must be from 0x{first:X2} to 0x{last:X2}. "
                    + "Write it with its 0x, as i2cdetect shows hexadecimal."
            );
        }

        Claim(section, "address", $"I2C address 0x{address:X2}", owner);
        return address;
    }

    private void Claim(TomlSection section, string key, string? thing, string owner)
    {
        if (thing is not null && !_owners.TryAdd(thing, owner))
        {
            section.Mistake(key, $"{thing} is also given to {_owners[thing]}. Each needs its own.");
        }
    }
}
