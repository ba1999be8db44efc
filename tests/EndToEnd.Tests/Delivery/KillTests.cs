using System.Diagnostics;
using System.Globalization;
using ChlEdge.EndToEnd.Tests.Hardware;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.EndToEnd.Tests.Delivery;

public sealed class KillTests : IDisposable
{
    private const int Kills = 200;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Killing_the_binary_200_times_loses_no_committed_reading()
    {
        await using StationHost host = await StationHost.StartAsync(new(_scratch["station"]), NullLogger.Instance);
        var key = DeviceKey.Generate();
        key.Save(_scratch["device.key"]);
        host.Station.Enrol("a", key);
        host.Station.SendPack("a", Pack.Encode(Priors.Random(Priors.Sea(20, 20), new(1))), "tester");
        string[] run =
        [
            "run",
            "--simulate",
            "20.4,60.4",
            "--name",
            "a",
            "--key",
            _scratch["device.key"],
            "--data",
            _scratch["device"],
            "--broker",
            $"{host.Broker}",
            "--work",
            "50",
            "--armed",
        ];

        List<LoggedReading> committed = [];
        var random = new Random(1);
        for (int kill = 0; kill < Kills; kill++)
        {
            // One kill in four falls while it is starting and recovering. The rest fall among its commits and messages.
            committed.AddRange(
                Kill([.. run, "--echo", "--cadence-seconds", "0.001"], afterFirstCommit: kill % 4 > 0, random.Next(30))
                    .Select(Parse)
            );
        }

        using var device = new RunningDevice(Published.DeviceX64, run);
        await Eventually.TrueAsync(() => Missing() == 0 && !host.Station.Commands("a")[0].IsPending);
        await device.StopAsync();

        // A reading that was committed just before a kill was never printed, and the last run took some more.
        LoggedReading[] stored = host.Station.Readings("a");
        Assert.InRange(committed.Count, Kills * 3 / 4, stored.Length);
        Assert.Equal(
            Enumerable.Range(0, stored.Length).Select(serial => (long)serial),
            stored.Select(reading => reading.Serial).Order()
        );
        Assert.Equal(CommandState.Applied, host.Station.Commands("a")[0].State);
        Assert.DoesNotContain(Directory.GetFiles(_scratch["device"]), path =>
            path.Contains("damaged", StringComparison.Ordinal)
        );

        int Missing()
        {
            ILookup<(long, int), LoggedReading> arrived = host.Station.Readings("a").ToLookup(Identity);
            return committed.CountBy(Identity).Sum(taken => Math.Max(0, taken.Value - arrived[taken.Key].Count()));
        }

        static (long, int) Identity(LoggedReading reading) => (reading.Seconds, reading.ChlCode);
    }

    /// <summary>Runs it for some milliseconds, sends SIGKILL, and returns the lines that it printed.</summary>
    private static string[] Kill(string[] arguments, bool afterFirstCommit, int milliseconds)
    {
        using Process process = Published.DeviceX64.Start(arguments);
        string first = afterFirstCommit ? process.StandardOutput.ReadLine() + "\n" : "";
        Assert.False(process.WaitForExit(milliseconds), process.HasExited ? process.StandardError.ReadToEnd() : null);
        process.Kill();
        process.WaitForExit();
        return (first + process.StandardOutput.ReadToEnd()).Split('\n')[..^1];
    }

    private static LoggedReading Parse(string line)
    {
        string[] fields = line.Split(',');
        double[] numbers = [.. fields[1..].Select(double.Parse)];
        return LoggedReading.Of(
            0,
            new(DateTimeOffset.Parse(fields[0], CultureInfo.InvariantCulture), new(numbers[0], numbers[1]), numbers[2])
        );
    }
}
