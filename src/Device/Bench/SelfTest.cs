using ChlEdge.Device.Configuration;
using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles;
using ChlEdge.Device.Platforms.Real;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Delivery;
using ChlEdge.Numerics.Planning;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;

namespace ChlEdge.Device.Bench;

/// <summary>Tries every configured part at once, as the mission would use it.</summary>
internal sealed class SelfTest(
    DeviceConfiguration configuration,
    ConfiguredDrivers drivers,
    TimeSpan patience,
    CancellationToken cancel
)
{
    private readonly VehicleChecks _vehicleChecks = new(drivers, (condition, time) =>
        StoppableWait.UntilAsync(condition, time, cancel)
    );

    public static async Task<SelfTestFinding[]> RunAsync(
        DeviceConfiguration configuration,
        TimeSpan patience,
        bool steer,
        CancellationToken cancel
    )
    {
        using var drivers = new ConfiguredDrivers(configuration.Platform, TimeProvider.System, NullLogger.Instance);
        var test = new SelfTest(configuration, drivers, patience, cancel);
        Task<SelfTestFinding?> vehicle = test.VehicleAsync();
        SelfTestFinding?[] findings = await Task.WhenAll(
            test.SensorAsync(),
            test.PositionAsync(),
            test.TimeAsync(),
            vehicle,
            test.BatteryAsync(),
            test.LinkAsync(),
            test.SteeringAsync(steer, vehicle)
        );
        cancel.ThrowIfCancellationRequested();
        return
        [
            SoftwareChecks.Maths(),
            SoftwareChecks.Store(configuration.DataFolder),
            .. findings.OfType<SelfTestFinding>(),
        ];
    }

    private Task<bool> UntilAsync(Func<bool> condition) => StoppableWait.UntilAsync(condition, patience, cancel);

    private async Task<SelfTestFinding?> SensorAsync()
    {
        if (drivers.Fluorometer is not { } fluorometer)
        {
            var folder = new ReadingFolder(drivers.Settings.LoggerFolder!, NullLogger.Instance);
            int count = folder.Take(DateTimeOffset.MaxValue.AddDays(-1)).Count;
            return new(
                "sensor",
                folder.Problem is null,
                folder.Problem ?? $"{count} readings in {drivers.Settings.LoggerFolder}"
            );
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var first = new TaskCompletionSource<ChlSample>();
        Task streaming = fluorometer.StreamAsync(sample => first.TrySetResult(sample), stop.Token);
        await StoppableWait.UntilAsync(
            () => first.Task.IsCompleted || fluorometer.Problem is not null,
            fluorometer is IVehicle ? patience : fluorometer.Patience,
            cancel
        );
        await stop.CancelAsync();
        await streaming;
        return (fluorometer.Problem, first.Task.IsCompleted ? await first.Task : (ChlSample?)null) switch
        {
            ({ } problem, _) => new("sensor", false, problem),
            (_, null) => new(
                "sensor",
                false,
                fluorometer is IVehicle
                    ? "no value came. Is the glider's fluorometer sampling?"
                    : $"no sample came. {fluorometer.Hint}"
            ),
            (_, { Saturated: true }) => new(
                "sensor",
                false,
                "it is saturated. Is its cap on, or something in front of it?"
            ),
            (_, { Chl: var chl }) => new(
                "sensor",
                chl >= configuration.Mission.Estimator.Quality.SensorMinChl,
                $"{chl:0.###} mg/m3{(chl < 0 ? ", which is below the dark value" : "")}"
            ),
        };
    }

    private async Task<SelfTestFinding?> PositionAsync()
    {
        await UntilAsync(() => drivers.Measured is not null);
        if (drivers.Measured is null || drivers.Fix is not { } fix)
        {
            return new(
                "position",
                false,
                drivers.ReceiverProblem ?? $"no fix within {patience.TotalSeconds} s. Can the antenna see the sky?"
            );
        }

        Limits? limits = configuration.Mission.Vehicle?.Limits;
        return limits?.Fence?.Contains(fix.Position) == false
            ? new("position", true, $"{fix.Position}, which is outside the fence: do not arm steering here")
            : new("position", true, $"{fix.Position}");
    }

    private async Task<SelfTestFinding?> TimeAsync()
    {
        string source = drivers.Settings.Time.ToString().ToLowerInvariant();
        return await UntilAsync(() =>
        {
            drivers.ReadSystemClock();
            return drivers.Clock.Now is not null;
        })
            ? new("time", true, $"{drivers.Clock.Now:u} from {source}")
            : new("time", false, $"{source} gave no time that can be trusted within {patience.TotalSeconds} s");
    }

    private async Task<SelfTestFinding?> VehicleAsync() =>
        drivers.Vehicle is { } vehicle ? await _vehicleChecks.AnswersAsync(vehicle, patience) : null;

    /// <summary>With a table that differs, a waypoint would be written to other sensors, so none is tried.</summary>
    private async Task<SelfTestFinding?> SteeringAsync(bool steer, Task<SelfTestFinding?> answers) =>
        steer && await answers is { Passed: true }
            ? await _vehicleChecks.SteersAsync(drivers.Vehicle!, patience)
            : null;

    private async Task<SelfTestFinding?> BatteryAsync()
    {
        if (drivers.Settings.VehicleBattery)
        {
            await UntilAsync(() => drivers.Charge is not null);
        }
        else if (drivers.Battery is null)
        {
            return null;
        }

        drivers.Battery?.Measure();
        string measured = drivers.Battery?.Charge is { } charge
            ? $"{charge.Volts:0.00} V, {charge.Amps:0.000} A, "
            : "";
        return drivers.Charge is { } share
            ? new("battery", share >= drivers.Settings.LowBattery, $"{measured}{100 * share:0}% left")
            : new("battery", false, drivers.Battery?.Problem ?? "the vehicle does not say how much is left");
    }

    private async Task<SelfTestFinding?> LinkAsync()
    {
        if (configuration.Modem is not { } modem)
        {
            return configuration.Broker is { } broker ? await BrokerAsync(broker) : null;
        }

        await using var transport = new SbdTransport(modem, drivers.Board);
        int? bars = await transport.SignalBarsAsync(cancel);
        string detail = bars switch
        {
            null => transport.Problem!,
            0 => "the modem answers, with a signal of 0 in 5. Try again under open sky",
            _ => $"the modem answers, with a signal of {bars} in 5",
        };
        await transport.HangUpAsync(cancel);
        return new("link", bars is not null, detail);
    }

    private async Task<SelfTestFinding> BrokerAsync(BrokerAddress broker)
    {
        string name = configuration.Device.Name;
        using IMqttClient client = PacketSieve.CreateClient();
        try
        {
            MqttClientConnectResultCode result = (
                await client.ConnectAsync(
                    broker.ClientOptions(name, name, configuration.Device.Key.BrokerPassword),
                    cancel
                )
            ).ResultCode;
            await client.TryDisconnectAsync();
            return new(
                "link",
                result == MqttClientConnectResultCode.Success,
                result == MqttClientConnectResultCode.Success
                    ? $"{broker} accepts {name}"
                    : $"{broker} refuses {name} ({result})"
            );
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            return new("link", false, $"{broker} cannot be reached: {error.GetBaseException().Message}");
        }
    }
}
