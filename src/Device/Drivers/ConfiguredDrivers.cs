using ChlEdge.Device.Drivers.Battery;
using ChlEdge.Device.Drivers.Boards;
using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Fluorometers.Cyclops;
using ChlEdge.Device.Drivers.Fluorometers.Eco;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles;
using ChlEdge.Device.Drivers.Vehicles.ArduPilot;
using ChlEdge.Device.Drivers.Vehicles.Slocum;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Drivers;

/// <summary>The drivers of all that is configured. A part that is missing or broken stops none of the others.</summary>
internal sealed class ConfiguredDrivers : IDrivers, IDisposable
{
    private static readonly TimeSpan ReceiverPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan MeasureBatteryEvery = TimeSpan.FromSeconds(2);

    private readonly TimeProvider _system;
    private readonly PartHealth _receiverHealth;
    private readonly Port? _receiver;
    private readonly Port? _vehiclePort;
    private readonly FixTracker _fixes;
    private TimeSpan _batteryDue;

    public ConfiguredDrivers(PlatformSettings settings, TimeProvider system, ILogger log)
    {
        Settings = settings;
        _system = system;
        Clock = new(system);
        Board = new(settings.Board);
        _receiverHealth = new("GPS", log);
        FixTracker fromReceiver = new(Clock, settings.Time == TimeSource.Gps),
            fromVehicle = new(Clock, settings.Time == TimeSource.Vehicle);
        _fixes = settings.Position.Receiver is null ? fromVehicle : fromReceiver;
        if (settings.Position.Receiver is { } address)
        {
            _receiver = new(
                address,
                settings.Position.IsGpsd ? new GpsdClient(fromReceiver) : new NmeaReceiver(fromReceiver),
                ReceiverPatience,
                _receiverHealth
            );
        }

        if (settings.Slocum is { } slocum)
        {
            var health = new PartHealth("glider", log);
            var glider = new SlocumGlider(slocum, fromVehicle, Clock, health);
            _vehiclePort = new(slocum.Port, glider, slocum.SilentAfter, health);
            Vehicle = glider;
        }
        else if (settings.ArduPilot is { } arduPilot)
        {
            var health = new PartHealth("boat", log);
            var boat = new ArduPilotBoat(arduPilot, fromVehicle, Clock, health);
            _vehiclePort = new(arduPilot.Port, boat, arduPilot.SilentAfter, health);
            Vehicle = boat;
        }

        Fluorometer = settings switch
        {
            { Eco: { } eco } => new EcoFluorometer(eco, Board, log),
            { Cyclops: { } cyclops } => new CyclopsFluorometer(cyclops, Board, log),
            { Slocum.ChlSensor: not null } => (SlocumGlider?)Vehicle,
            _ => null,
        };
        Battery = settings.Battery is { } battery ? new(battery, Board, log) : null;
    }

    public PlatformSettings Settings { get; }

    public BoardClock Clock { get; }

    public Board Board { get; }

    public IVehicle? Vehicle { get; }

    public IFluorometer? Fluorometer { get; }

    public BatteryMonitor? Battery { get; }

    public string? ReceiverProblem => _receiverHealth.Problem;

    public string? BatteryProblem => Battery?.Problem;

    public double? Charge => Settings.VehicleBattery ? Vehicle?.Battery : Battery?.Charge?.Share;

    public Fix? Fix => Settings.Position.Fixed is { } place ? new(place, Clock.Uptime) : FreshFix;

    /// <summary>Whether the source says that it has no fix just now, although the last may still be fresh.</summary>
    public bool FixIsVoid => _fixes.IsVoid && Settings.Position.Fixed is null;

    public Fix? Measured => Settings.Position.Fixed is null ? _fixes.Measured : Fix;

    private Fix? FreshFix =>
        _fixes.Latest is { } fix && Clock.Uptime - fix.Uptime <= Settings.Position.StaleAfter ? fix : null;

    /// <summary>
    /// Reads the system's clock, if that is the source of time. It has to be called twice before it is believed.
    /// </summary>
    public void ReadSystemClock()
    {
        if (
            Settings.Time == TimeSource.Rtc
            || (
                Settings.Time == TimeSource.Ntp
                && Libc.ClockState(stackalloc long[32]) is >= 0 and not Libc.ClockUnsynchronised
            )
        )
        {
            Clock.Offer(_system.GetUtcNow());
        }
    }

    public void Poll()
    {
        ReadSystemClock();
        if (Clock.Uptime >= _batteryDue)
        {
            Battery?.Measure();
            _batteryDue = Clock.Uptime + MeasureBatteryEvery;
        }
    }

    public void Dispose()
    {
        _receiver?.Dispose();
        _vehiclePort?.Dispose();
        Board.Dispose();
    }
}
