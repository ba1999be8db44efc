using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace ChlEdge.EndToEnd.Tests.Hardware;

/// <summary>A published binary at work, with all that it has printed.</summary>
internal sealed class RunningDevice : IDisposable
{
    private readonly ConcurrentQueue<string> _output = [];
    private readonly ConcurrentQueue<string> _log = [];
    private readonly Process _process;
    private readonly Task _draining;

    public RunningDevice(string[] command, params string[] arguments)
    {
        _process = command.Start(arguments);
        _draining = Task.WhenAll(Drain(_process.StandardOutput, _output), Drain(_process.StandardError, _log));
    }

    public IReadOnlyList<string> Output => [.. _output];

    public string Log => string.Join('\n', _log);

    public long PeakBytes =>
        1024
        * long.Parse(
            File.ReadLines($"/proc/{_process.Id}/status")
                .First(line => line.StartsWith("VmHWM", StringComparison.Ordinal))[6..^2],
            CultureInfo.InvariantCulture
        );

    public bool Said(string text) => Log.Contains(text, StringComparison.Ordinal);

    /// <summary>Sends SIGTERM, which must end it cleanly.</summary>
    public async Task StopAsync()
    {
        Tool.Run("sh", "-c", $"kill -TERM {_process.Id}").Succeeded();
        (await EndAsync()).Succeeded();
    }

    public async Task<Ran> EndAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _draining).WaitAsync(Bench.Patience);
        return new(_process.ExitCode, string.Join('\n', _output), Log);
    }

    /// <summary>Kills it, as a power cut would.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static Task Drain(StreamReader reader, ConcurrentQueue<string> lines) =>
        Task.Factory.StartNew(
            () =>
            {
                while (reader.ReadLine() is { } line)
                {
                    lines.Enqueue(line);
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
