using System.CommandLine;
using ChlEdge.Device.Bench;
using ChlEdge.Device.Configuration;
using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Fluorometers.Eco;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Cli;

internal static class ProbeCommand
{
    public static Command Create()
    {
        Option<string> config = CheckCommand.ConfigOption();
        var eco = new Option<string>("--eco")
        {
            Description = "An ECO's serial port, instead of a configuration.",
            HelpName = "port",
        };
        var dev = new Option<string>("--dev") { Description = "That ECO's calibration file.", HelpName = "file" };
        var gps = new Option<string>("--gps")
        {
            Description = "An NMEA receiver's serial port, or gpsd:HOST:PORT.",
            HelpName = "port",
        };
        Option<int> ecoBaud = Options.Number(
            "--eco-baud",
            "The ECO's baud rate.",
            1200,
            230400,
            EcoSettings.DefaultBaud
        );
        Option<int> gpsBaud = Options.Number(
            "--gps-baud",
            "The receiver's baud rate.",
            1200,
            921600,
            NmeaReceiver.DefaultBaud
        );
        Option<double?> seconds = Options.Number("--seconds", "How long to read. By default, until Ctrl-C.", 0.1, 1e6);
        var command = new Command("probe", "Show live readings, a JSON line each. Nothing is stored, sent or steered.")
        {
            config,
            eco,
            dev,
            gps,
            ecoBaud,
            gpsBaud,
            seconds,
        };
        command.SetAction(
            async (parsed, cancel) =>
            {
                var ports = new BenchPorts(
                    parsed.GetValue(eco),
                    parsed.GetValue(dev),
                    parsed.GetValue(ecoBaud),
                    parsed.GetValue(gps),
                    parsed.GetValue(gpsBaud)
                );
                PlatformSettings settings = Settings(parsed.GetValue(config), ports);
                using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
                stop.CancelAfter(
                    parsed.GetValue(seconds) is { } time ? TimeSpan.FromSeconds(time) : Timeout.InfiniteTimeSpan
                );
                using var drivers = new ConfiguredDrivers(settings, TimeProvider.System, parsed.Log());
                await Probe.RunAsync(drivers, parsed.Print, parsed.Log(), stop.Token);
            }
        );
        return command;
    }

    private static PlatformSettings Settings(string? configPath, BenchPorts ports)
    {
        if (ports is { Eco: null, DevFile: null, Gps: null })
        {
            return new ConfigurationFile(configPath ?? DeviceConfiguration.UsualPath, enrolled: false)
                .Configuration
                .Platform;
        }

        if (configPath is not null)
        {
            throw new InputException("--config names the ports itself. Give it, or else --eco, --dev and --gps.");
        }

        if ((ports.Eco is null) != (ports.DevFile is null))
        {
            throw new InputException(
                "--eco and --dev go together: the ECO's port, and the .dev file that came with it."
            );
        }

        return new(Receiver(ports.Gps, ports.GpsBaud), ports.Gps is null ? TimeSource.Rtc : TimeSource.Gps)
        {
            Eco = ports.Eco is null
                ? null
                : new(Present(PortAddress.Parse(ports.Eco, ports.EcoBaud)), EcoCalibration.Load(ports.DevFile!)),
        };
    }

    private static PositionSettings Receiver(string? port, int baud) =>
        new()
        {
            IsGpsd = port?.StartsWith("gpsd:", StringComparison.Ordinal) == true,
            Receiver = port is null
                ? null
                : Present(PortAddress.Parse(port.Replace("gpsd:", "tcp:", StringComparison.Ordinal), baud)),
            StaleAfter = TimeSpan.FromSeconds(10),
        };

    /// <summary>A mistyped path is told at once, and not waited for as an unplugged port would be.</summary>
    private static PortAddress Present(PortAddress port) =>
        port.Kind != PortKind.Serial || File.Exists(port.Name)
            ? port
            : throw new InputException($"{port}: there is no such port. Is it plugged in? See ls /dev/serial/by-id");

    private sealed record BenchPorts(string? Eco, string? DevFile, int EcoBaud, string? Gps, int GpsBaud);
}
