using System.CommandLine;
using System.Text.Json.Nodes;
using ChlEdge.Device.Configuration;
using ChlEdge.Device.Drivers;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Logging;

namespace ChlEdge.Device.Cli;

internal static class CheckCommand
{
    public static Option<string> ConfigOption() =>
        new("--config")
        {
            Description = $"The configuration. By default, {DeviceConfiguration.UsualPath}.",
            HelpName = "file",
        };

    public static Command Create()
    {
        Option<string> config = ConfigOption();
        Option<bool> json = Options.Json();
        var command = new Command("check", "Check the configuration and the files that it names. No port is opened.")
        {
            config,
            json,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(config) ?? DeviceConfiguration.UsualPath;
            var file = new ConfigurationFile(path);
            foreach (string mistake in file.Mistakes)
            {
                parsed.Log().Error(mistake);
            }

            if (file.Mistakes.Count > 0)
            {
                return Shell.BadInput;
            }

            List<string> warnings = Warnings(file.Configuration);
            parsed.Log().Warn(warnings);
            string verdict = warnings.Count == 0 ? "is sound" : "has no mistake, but see the warnings";
            (string Part, string Text)[] summary = Summary(file.Configuration);
            parsed.Print(
                parsed.GetValue(json)
                    ? new JsonObject(
                        summary.Select(row => KeyValuePair.Create(row.Part, (JsonNode?)row.Text))
                    ).ToJsonString()
                    : $"{path} {verdict}.\n"
                        + string.Join(
                            '\n',
                            summary.Select(row => $"  {row.Part, -9} {StandardErrorLogger.OneLine(row.Text)}")
                        )
            );
            return Shell.Success;
        });
        return command;
    }

    private static List<string> Warnings(DeviceConfiguration configuration)
    {
        Prior? prior = configuration.Device.Pack is { } pack ? Pack.Decode(pack) : null;
        if (configuration.Mission.Vehicle is not { } vehicle)
        {
            return new LimitWarnings(new(), prior, new(configuration.Platform.Position.Fixed)).AboutLimits();
        }

        var warnings = new LimitWarnings(vehicle.Limits, prior, new(SpeedMps: vehicle.SpeedMps));
        return [.. warnings.AboutLimits(), .. new[] { warnings.AboutChart }.OfType<string>()];
    }

    private static (string Part, string Text)[] Summary(DeviceConfiguration configuration)
    {
        PlatformSettings platform = configuration.Platform;
        string steering = configuration.Device.Armed ? "steered" : "advised until steering is armed";
        return
        [
            ("name", configuration.Device.Name),
            (
                "platform",
                platform switch
                {
                    { Slocum: { } glider } => $"Slocum glider on {glider.Port}, {steering}",
                    { ArduPilot: { } boat } => $"ArduPilot boat on {boat.Port}, {steering}",
                    _ => configuration.Mission switch
                    {
                        { Vehicle: not null } => "a vehicle that is only advised",
                        { Mooring: not null } => "mooring",
                        _ => "logger at a fixed cadence",
                    },
                }
            ),
            (
                "sensor",
                platform switch
                {
                    { Eco: { } eco } => $"ECO on {eco.Port}: {eco.Calibration.Scale} x "
                        + $"(column {eco.Calibration.ChlColumn} - {eco.Calibration.Dark})",
                    { Cyclops: { } cyclops } =>
                        $"Cyclops on AIN{cyclops.Channel} of the ADS1115 at 0x{cyclops.Address:X2}",
                    { LoggerFolder: { } folder } => $"tables in {folder}",
                    _ => $"the glider's {platform.Slocum?.ChlSensor}",
                }
            ),
            (
                "position",
                platform.Position switch
                {
                    { Fixed: { } place } => $"fixed at {place}",
                    { Receiver: { } port } receiver => $"{(receiver.IsGpsd ? "gpsd" : "NMEA")} on {port}",
                    _ => "from the vehicle",
                }
            ),
            ("time", platform.Time.ToString().ToLowerInvariant()),
            (
                "battery",
                platform switch
                {
                    { Battery: { } battery } => $"INA219 at 0x{battery.Address:X2}",
                    { VehicleBattery: true } => "from the vehicle",
                    _ => "not measured",
                }
            ),
            (
                "link",
                configuration.Broker?.ToString()
                    ?? (configuration.Modem is { } modem ? $"Iridium SBD on {modem.Port}" : "none")
            ),
            ("data", configuration.DataFolder),
        ];
    }
}
