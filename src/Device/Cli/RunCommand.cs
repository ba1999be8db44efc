using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json.Nodes;
using ChlEdge.Device.Configuration;
using ChlEdge.Device.Running;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        Option<string> config = CheckCommand.ConfigOption();
        var once = new Option<bool>("--once")
        {
            Description = "Resume, take in new readings, decide, report, save and exit. Prints the decision as JSON.",
        };
        var echo = new Option<bool>("--echo")
        {
            Description = "Print each reading as time,lat,lon,chl once it is safe on the disk.",
        };
        var command = new Command("run", "Run a mission: read, merge, plan, steer and report.") { config, once, echo };
        var simulation = new SimulatedRunOptions(command);
        command.SetAction(
            async (parsed, cancel) =>
            {
                Option[] given =
                [
                    .. parsed
                        .CommandResult.Children.OfType<OptionResult>()
                        .Where(result => !result.Implicit)
                        .Select(result => result.Option)
                        .Except([echo]),
                ];
                bool simulated = simulation.IsChosen(parsed);
                if (given.FirstOrDefault(option => (option == config || option == once) == simulated) is { } stray)
                {
                    throw new InputException(
                        simulated
                            ? $"{stray.Name} is for a real platform, and cannot go with --simulate."
                            : $"{stray.Name} goes with --simulate. A real platform takes its settings from --config."
                    );
                }

                if (simulated)
                {
                    await simulation.RunAsync(parsed, Echo, cancel);
                    return;
                }

                await using var service = new DeviceService(
                    new ConfigurationFile(parsed.GetValue(config) ?? DeviceConfiguration.UsualPath).Configuration,
                    Echo,
                    parsed.Log()
                );
                if (!parsed.GetValue(once))
                {
                    await service.RunAsync(cancel);
                }
                else if (await service.WakeOnceAsync(cancel) is { } sleep)
                {
                    parsed.Print(Json(service.Loop, sleep).ToJsonString());
                }

                void Echo(IReadOnlyList<Reading> readings, bool isDurable)
                {
                    foreach (Reading reading in isDurable && parsed.GetValue(echo) ? readings : [])
                    {
                        parsed.Print($"{reading.Time.UtcDateTime:O},{reading.Position},{reading.Chl}");
                    }
                }
            }
        );
        return command;
    }

    private static JsonObject Json(DeviceLoop loop, TimeSpan sleep) =>
        new()
        {
            ["time"] = loop.Status().Time is { } time ? $"{time.UtcDateTime:s}Z" : null,
            ["lat"] = loop.Status().Position?.Lat,
            ["lon"] = loop.Status().Position?.Lon,
            ["armed"] = loop.Status().Armed,
            ["reason"] = loop.Explanation,
            ["waypoints"] = new JsonArray([
                .. (loop.Decision?.Plan?.Waypoints ?? []).Select(point => new JsonObject
                {
                    ["lat"] = point.Lat,
                    ["lon"] = point.Lon,
                }),
            ]),
            ["backlog"] = loop.Backlog,
            ["wake_in_seconds"] = Math.Ceiling(sleep.TotalSeconds),
        };
}
