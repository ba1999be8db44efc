using System.CommandLine;
using System.Text.Json.Nodes;
using ChlEdge.Device.Bench;
using ChlEdge.Device.Configuration;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Cli;

internal static class SelfTestCommand
{
    private static readonly TimeSpan UsualPatience = TimeSpan.FromMinutes(1);

    public static Command Create()
    {
        Option<string> config = CheckCommand.ConfigOption();
        Option<bool> json = Options.Json();
        Option<double?> seconds = Options.Number(
            "--seconds",
            "How long to wait for a fix, the time or the vehicle. By default 60, or a glider's [position] wait.",
            1.0,
            3600
        );
        var steer = new Option<bool>("--steer")
        {
            Description = "Also take control of the vehicle with a nearby waypoint and give it back, and prove both.",
        };
        var command = new Command(
            "selftest",
            "Try each configured part. Nothing is steered without --steer, and no message is sent or billed."
        )
        {
            config,
            seconds,
            steer,
            json,
        };
        command.SetAction(
            async (parsed, cancel) =>
            {
                SelfTestFinding[] findings = await RunAsync(
                    parsed.GetValue(config),
                    parsed.GetValue(seconds),
                    parsed.GetValue(steer),
                    parsed.Log(),
                    cancel
                );
                parsed.Print(parsed.GetValue(json) ? Json(findings) : string.Join('\n', findings.Select(Line)));
                string[] failed = [.. findings.Where(finding => !finding.Passed).Select(finding => finding.Part)];
                if (failed.Length > 0)
                {
                    throw new JobException(
                        $"{failed.Length} of {findings.Length} parts failed: {string.Join(", ", failed)}."
                    );
                }
            }
        );
        return command;
    }

    private static async Task<SelfTestFinding[]> RunAsync(
        string? path,
        double? seconds,
        bool steer,
        ILogger log,
        CancellationToken cancel
    )
    {
        // Fresh from the package there is nothing configured, and the program itself is all that can be tried.
        if (path is null && !steer && !File.Exists(DeviceConfiguration.UsualPath))
        {
            log.Warn($"there is no {DeviceConfiguration.UsualPath}, so no instrument is tried.");
            return [SoftwareChecks.Maths(), SoftwareChecks.Store(Path.GetTempPath())];
        }

        DeviceConfiguration configuration = new ConfigurationFile(path ?? DeviceConfiguration.UsualPath).Configuration;
        if (steer && configuration.Platform is { Slocum: null, ArduPilot: null })
        {
            throw new InputException("--steer needs a [vehicle] of kind \"slocum\" or \"ardupilot\".");
        }

        TimeSpan usual = configuration.Platform.Dives ? configuration.Platform.Position.WaitAtStart : UsualPatience;
        TimeSpan patience = seconds is { } given ? TimeSpan.FromSeconds(given) : usual;
        return await SelfTest.RunAsync(configuration, patience, steer, cancel);
    }

    private static string Line(SelfTestFinding finding) =>
        $"{(finding.Passed ? "ok  " : "FAIL")} {finding.Part, -9} {StandardErrorLogger.OneLine(finding.Detail)}";

    private static string Json(SelfTestFinding[] findings)
    {
        var parts = new JsonObject();
        foreach (SelfTestFinding finding in findings)
        {
            parts[finding.Part] = new JsonObject { ["ok"] = finding.Passed, ["detail"] = finding.Detail };
        }

        return parts.ToJsonString();
    }
}
