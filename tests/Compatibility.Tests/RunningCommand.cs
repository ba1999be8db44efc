using System.Text.RegularExpressions;

namespace ChlEdge.Compatibility.Tests;

/// <summary>A command that serves until it is stopped.</summary>
internal sealed class RunningCommand : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly LiveText _error = new();
    private readonly Task<Ran> _running;

    public RunningCommand(Scratch scratch, string line) =>
        _running = Task.Run(() => Programs.RunAsync(scratch, line, _error, _stop.Token));

    /// <summary>Waits for it to say where it listens for "http" or "mqtt".</summary>
    public async Task<Uri> AddressAsync(string scheme)
    {
        Match Said() => Regex.Match(_error.ToString(), $@"{scheme}://127\.0\.0\.1:\d+(?=\D)");
        await Eventually.TrueAsync(() => Said().Success || _running.IsCompleted);
        Assert.True(Said().Success, _error.ToString());
        return new(Said().Value);
    }

    public async Task<Ran> StopAsync()
    {
        await _stop.CancelAsync();
        return await _running;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _stop.Dispose();
        await _error.DisposeAsync();
    }
}
