using System.CommandLine;
using System.Text.Json.Nodes;
using ChlEdge.Device.Bench;
using ChlEdge.Device.Configuration;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Device.Cli;

internal static class SelfTestCommand
{
    public static Command Create()
    {
        Option<string> config = CheckCommand.ConfigOption();
        Option<bool> json = Options.Json();
        Option<double> seconds = Options.Number(
            "--seconds",
            "How long to wait for a fix, the time or the vehicle.",
            1,
            3600,
            60.0
        );
        var command = new Command(
            "selftest",
            "Try each configured part. Nothing is steered, and no message is sent or billed."
        )
        {
            config,
            seconds,
            json,
        };
        command.SetAction(
            async (parsed, cancel) =>
            {
                // Fresh from the package there is nothing configured, and the program itself is all that can be tried.
                string? path = parsed.GetValue(config)
                    ?? (File.Exists(DeviceConfiguration.UsualPath) ? DeviceConfiguration.UsualPath : null);
                if (path is null)
                {
                    parsed.Log().Warn($"there is no {DeviceConfiguration.UsualPath}, so no instrument is tried.");
                }

                SelfTestFinding[] findings = path is null
                    ? [SoftwareChecks.Maths(), SoftwareChecks.Store(Path.GetTempPath())]
                    : await SelfTest.RunAsync(
                        new ConfigurationFile(path).Configuration,
                        TimeSpan.FromSeconds(parsed.GetValue(seconds)),
                        cancel
                    );
                string[] failed = [.. findings.Where(finding => !finding.Passed).Select(finding => finding.Part)];
                parsed.Print(
                    parsed.GetValue(json)
                        ? new JsonObject(
                            findings.Select(finding =>
                                KeyValuePair.Create(
                                    finding.Part,
                                    (JsonNode?)new JsonObject { ["ok"] = finding.Passed, ["detail"] = finding.Detail }
                                )
                            )
                        ).ToJsonString()
                        : string.Join(
                            '\n',
                            findings.Select(finding =>
                                $"{(finding.Passed ? "ok  " : "FAIL")} {finding.Part, -9} "
                                + $"{StandardErrorLogger.OneLine(finding.Detail)}"
                            )
                        )
                );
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
}
