using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace ChlEdge.EndToEnd.Tests;

public sealed partial class TutorialTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<Process> _running = [];

    public void Dispose()
    {
        foreach (Process process in _running)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }

        _scratch.Dispose();
    }

    [SharedDataFact]
    public async Task The_first_missions_commands_work_as_they_are_written()
    {
        Directory.CreateSymbolicLink(_scratch["oman"], Repository.Data("oman"));
        int http = FreePort();
        string page = (await File.ReadAllTextAsync(Repository.At("docs/first-mission.md")))
            .Replace(":8080", $":{http}", StringComparison.Ordinal)
            .Replace(":1883", $":{FreePort()}", StringComparison.Ordinal)
            .Replace("\\\n", "", StringComparison.Ordinal);
        string[] commands = [.. Command().Matches(page).Select(command => command.Value.Trim())];
        Assert.NotEmpty(commands);

        foreach (string command in commands[..^1])
        {
            if (command.EndsWith('&'))
            {
                _running.Add(Tool.Start("bash", "-c", InScratch($"exec {command.TrimEnd('&')} >>background.log 2>&1")));
                await Eventually.TrueAsync(() => Run($"echo >/dev/tcp/127.0.0.1/{http}").ExitCode == 0);
            }
            else
            {
                Run(command).Succeeded();
            }
        }

        await Eventually.TrueAsync(() => Regex.Count(Run("chledge device commands glider1").Output, "applied") == 3);
        Run(commands[^1]).Succeeded();
        Assert.Contains(
            "\"glider1\",",
            await File.ReadAllTextAsync(_scratch["readings.csv"]),
            StringComparison.Ordinal
        );
        Assert.True(File.Exists(_scratch["rehearsal.png"]));
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private Ran Run(string command) => Tool.Run("bash", "-c", InScratch(command));

    private string InScratch(string command)
    {
        string path = $"{Path.GetDirectoryName(Published.Ground[0])}:{Path.GetDirectoryName(Published.DeviceX64[0])}";
        return $"cd '{_scratch.Folder}' && export PATH='{path}':$PATH && {command}";
    }

    [GeneratedRegex("^    chledge.*$", RegexOptions.Multiline)]
    private static partial Regex Command();
}
