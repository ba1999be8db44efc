using ChlEdge.Device.Drivers.Boards;
using ChlEdge.Device.Drivers.Ports;
using Iot.Device.Adc;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Drivers.Battery;

/// <summary>A battery and the INA219 on it.</summary>
/// <param name="Volts">Its resting voltage at evenly spaced states of charge, from empty to full.</param>
internal sealed record BatterySettings(IReadOnlyList<double> Volts)
{
    public int Address { get; init; } = 0x40;

    public double ShuntOhms { get; init; } = 0.1;

    /// <summary>The resistance of the battery and its leads, by which a load pulls the voltage down.</summary>
    public double InternalOhms { get; init; }
}

/// <summary>A battery's state. The share that is left is from 0 to 1.</summary>
internal sealed record Charge(double Volts, double Amps, double Share);

/// <summary>Tells the charge that is left from the voltage, through an INA219.</summary>
internal sealed class BatteryMonitor(BatterySettings settings, Board board, ILogger log)
{
    // A pump or a modem pulls the voltage down for seconds, which the median of this many readings ignores.
    private const int Kept = 5;
    private const double ShuntVoltsPerStep = 1e-5;

    private readonly PartHealth _health = new("battery monitor", log);
    private readonly Queue<Charge> _recent = [];

    public string? Problem => _health.Problem;

    /// <summary>Null while the chip does not answer.</summary>
    public Charge? Charge { get; private set; }

    public void Measure()
    {
        if (!_health.Try(() => _recent.Enqueue(Read())))
        {
            _recent.Clear();
        }
        else if (_recent.Count > Kept)
        {
            _recent.Dequeue();
        }

        Charge = _recent.OrderBy(charge => charge.Share).ElementAtOrDefault(_recent.Count / 2);
    }

    private Charge Read() => board.WithChip("INA219", settings.Address, chip =>
        {
            // The chip converts continuously from power-on, over 32 V and 320 mV, so it needs no set-up that a
            // brown-out could wipe.
            using var monitor = new Ina219(chip);

            // Both values are in volts. The binding takes the signed shunt register as unsigned, and the unsigned bus
            // register as signed.
            double shuntVolts =
                unchecked((short)(int)Math.Round(monitor.ReadShuntVoltage().Value / ShuntVoltsPerStep))
                * ShuntVoltsPerStep;
            double busVolts = monitor.ReadBusVoltage().Value is var read && read < 0 ? read + 32.768 : read;
            double volts = busVolts + shuntVolts;
            double amps = shuntVolts / settings.ShuntOhms;
            return new Charge(volts, amps, ShareAt(volts + (amps * settings.InternalOhms)));
        });

    private double ShareAt(double restingVolts)
    {
        IReadOnlyList<double> curve = settings.Volts;
        int above = Math.Clamp(curve.Count(volts => volts <= restingVolts), 1, curve.Count - 1);
        double within = (restingVolts - curve[above - 1]) / (curve[above] - curve[above - 1]);
        return Math.Clamp((above - 1 + within) / (curve.Count - 1), 0, 1);
    }
}
