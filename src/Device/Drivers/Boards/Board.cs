using System.Device.Gpio;
using System.Device.I2c;
using ChlEdge.Device.Drivers.Ports;

namespace ChlEdge.Device.Drivers.Boards;

/// <summary>Where the pins and the I2C bus are.</summary>
/// <param name="I2cBus">N in /dev/i2c-N.</param>
/// <param name="I2cBridge">A <see cref="PinBridge"/> that stands in for that bus.</param>
/// <param name="GpioBridge">One that stands in for the board's pins.</param>
internal sealed record BoardSettings(int I2cBus = 1, PortAddress? I2cBridge = null, PortAddress? GpioBridge = null);

/// <summary>
/// The board's pins and I2C bus, each opened when first needed. Every way in which they fail is an
/// <see cref="IOException"/>.
/// </summary>
internal sealed class Board(BoardSettings settings) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Dictionary<PortAddress, PinBridge> _bridges = [];
    private GpioController? _pins;

    /// <summary>Drives a pin, by its BCM number. A part without that pin wired passes null.</summary>
    public void Set(int? pin, bool high)
    {
        if (pin is not { } number)
        {
            return;
        }

        lock (_lock)
        {
            try
            {
                _pins ??= settings.GpioBridge is { } bridge ? new(new BridgedPins(BridgeAt(bridge))) : new();
                if (!_pins.IsPinOpen(number))
                {
                    _pins.OpenPin(number, PinMode.Output, high);
                }

                _pins.Write(number, high);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Which exception comes depends on the driver that the board has.
                throw new IOException(
                    $"GPIO {number} cannot be driven. Is this a Raspberry Pi, and this user in the group gpio? "
                        + $"({error.Message.Split('\n')[0]})",
                    error
                );
            }
        }
    }

    /// <summary>
    /// Uses a chip. It is opened afresh each time, so one that has lost power and returned is set up again.
    /// </summary>
    public T WithChip<T>(string name, int address, Func<I2cDevice, T> use)
    {
        lock (_lock)
        {
            try
            {
                var connection = new I2cConnectionSettings(settings.I2cBus, address);
                using I2cDevice chip = settings.I2cBridge is { } bridge
                    ? new BridgedChip(BridgeAt(bridge), connection)
                    : I2cDevice.Create(connection);
                return use(chip);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                throw new IOException(
                    $"no {name} answers at 0x{address:X2} on I2C bus {settings.I2cBus}. "
                        + $"Check the wiring, and that I2C is enabled. ({error.Message.Split('\n')[0]})",
                    error
                );
            }
        }
    }

    public void Dispose()
    {
        _pins?.Dispose();
        foreach (PinBridge bridge in _bridges.Values)
        {
            bridge.Dispose();
        }
    }

    private PinBridge BridgeAt(PortAddress address) =>
        _bridges.TryGetValue(address, out PinBridge? bridge) ? bridge : _bridges[address] = new(address);
}
