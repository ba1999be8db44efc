using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>The far end of a bridge: pins, and the registers of an INA219 on a battery and an ADS1115 on a Cyclops.</summary>
internal sealed class BoardSimulator : IDisposable
{
    public const int SensorPower = 17,
        ModemPower = 27,
        X10 = 23,
        X100 = 24;
    public const string CyclopsCalibration =
        "divider = 2.0\nblank_volts = [0.01, 0.02, 0.12]\nchl_per_volt = [100, 10, 1]\nx10_pin = 23\nx100_pin = 24\npower_pin = 17";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<int, bool> _pins = [];
    private readonly Dictionary<int, (int Pointer, int[] Registers)> _chips = new()
    {
        [0x40] = (0, [0x399F, 0, 0, 0, 0, 0]),
        [0x48] = (0, [0, 0x8583, 0x8000, 0x7FFF]),
    };
    private readonly Func<int, bool>? _realPins;
    private bool _converting;

    public BoardSimulator(Func<int, bool>? realPins)
    {
        _realPins = realPins;
        _listener.Start();
        _ = Task.Factory.StartNew(
            Serve,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>The [board] table that reaches it. On a rig the pins are the real ones.</summary>
    public string Table =>
        $"[board]\ni2c_bridge = \"tcp:{_listener.LocalEndpoint}\"\n"
        + (_realPins is null ? $"gpio_bridge = \"tcp:{_listener.LocalEndpoint}\"\n" : "");

    public Func<double> Chl { get; set; } = () => 2;

    public double BatteryVolts { get; set; } = 12.5;

    /// <summary>Through a shunt of 0.1 ohm. It is negative while the battery charges.</summary>
    public double Amps { get; set; } = 0.12;

    public bool HasChips { get; set; } = true;

    public bool GroundedBothGainLines { get; private set; }

    public bool IsHigh(int pin) => _realPins?.Invoke(pin) ?? _pins.GetValueOrDefault(pin);

    public void Dispose() => _listener.Dispose();

    private void Serve()
    {
        while (true)
        {
            using TcpClient client = _listener.AcceptTcpClient();
            client.NoDelay = true;
            using var requests = new StreamReader(client.GetStream());
            using var answers = new StreamWriter(client.GetStream()) { AutoFlush = true };
            try
            {
                while (requests.ReadLine()?.Split(' ') is [string verb, string target, string value])
                {
                    answers.WriteLine(
                        verb == "pin"
                            ? Drive(int.Parse(target, CultureInfo.InvariantCulture), value == "1")
                            : Transfer(verb, Convert.ToInt32(target, 16), value)
                    );
                }
            }
            catch (IOException)
            {
                // The device was killed, and will connect again.
            }
        }
    }

    private string Drive(int pin, bool high)
    {
        _pins[pin] = high;
        GroundedBothGainLines |= IsHigh(X10) && IsHigh(X100);
        return "ok";
    }

    private string Transfer(string verb, int address, string value)
    {
        if (!HasChips || !_chips.TryGetValue(address, out (int Pointer, int[] Registers) chip))
        {
            return "no acknowledgement";
        }

        if (verb == "read")
        {
            return $"ok {(ushort)Register(address, chip.Pointer, chip.Registers):X4}";
        }

        byte[] bytes = Convert.FromHexString(value);
        _chips[address] = (bytes[0], chip.Registers);
        if (bytes is [byte pointer, byte high, byte low])
        {
            chip.Registers[pointer] = (high << 8) | low;
            _converting |= address == 0x48 && pointer == 1 && high >= 0x80;
        }

        return "ok";
    }

    private int Register(int address, int pointer, int[] registers)
    {
        switch (address, pointer)
        {
            case (0x40, 1):
                return (int)Math.Round(Amps * 0.1 / 10e-6);
            case (0x40, 2):
                return ((int)Math.Round((BatteryVolts - (Amps * 0.1)) / 0.004) << 3) | 2;

            // The first look finds it busy, and only then is the result there.
            case (0x48, 1) when _converting:
                double fullScale = new[] { 6.144, 4.096, 2.048, 1.024, 0.512, 0.256 }[(registers[1] >> 9) & 7],
                    volts = ((registers[1] >> 12) & 7) == 4 ? CyclopsVolts() / 2 : 0;
                registers[0] = (int)Math.Min(Math.Round(volts / fullScale * 32768), short.MaxValue);
                _converting = false;
                return registers[1] & 0x7FFF;
            default:
                return registers[pointer];
        }
    }

    private double CyclopsVolts() =>
        !IsHigh(SensorPower)
            ? 0
            : Math.Min(
                5,
                IsHigh(X100) ? 0.12 + Chl()
                    : IsHigh(X10) ? 0.02 + (Chl() / 10)
                    : 0.01 + (Chl() / 100)
            );
}
