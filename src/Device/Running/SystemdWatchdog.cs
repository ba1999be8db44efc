using System.Globalization;
using System.Net.Sockets;
using System.Text;
using ChlEdge.Device.Drivers.Ports;

namespace ChlEdge.Device.Running;

/// <summary>
/// Tells systemd that the service is ready, that it is alive for as long as it is, and that it is stopping. Outside
/// systemd it does nothing.
/// </summary>
internal sealed class SystemdWatchdog : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly string? _socket;
    private readonly Task _pinging;

    public SystemdWatchdog(Func<bool> isAlive, Func<string, string?> environment)
    {
        _socket = environment("NOTIFY_SOCKET");
        Notify("READY=1");
        _pinging =
            uint.TryParse(environment("WATCHDOG_USEC"), CultureInfo.InvariantCulture, out uint microseconds)
            && microseconds > 0
                ? PingAsync(isAlive, TimeSpan.FromMicroseconds(microseconds) / 3)
                : Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _pinging;
        _stop.Dispose();
        Notify("STOPPING=1");
    }

    private async Task PingAsync(Func<bool> isAlive, TimeSpan every)
    {
        while (await StoppableWait.PauseAsync(every, _stop.Token))
        {
            if (isAlive())
            {
                Notify("WATCHDOG=1");
            }
        }
    }

    private void Notify(string state)
    {
        if (_socket is not ['/' or '@', _, ..])
        {
            return;
        }

        try
        {
            using var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified)
            {
                Blocking = false,
            };
            socket.SendTo(
                Encoding.ASCII.GetBytes(state),
                new UnixDomainSocketEndPoint(_socket[0] == '@' ? '\0' + _socket[1..] : _socket)
            );
        }
        catch (SocketException)
        {
            // If systemd cannot hear, it restarts the service, and there is nothing better to do.
        }
    }
}
