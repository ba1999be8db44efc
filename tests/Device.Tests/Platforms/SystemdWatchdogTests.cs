using System.Net.Sockets;
using System.Text;
using ChlEdge.Device.Running;

namespace ChlEdge.Device.Tests.Platforms;

public sealed class SystemdWatchdogTests
{
    [Fact]
    public async Task A_device_that_is_stuck_stops_pinging()
    {
        string name = $"chledge-{Guid.NewGuid():N}";
        int asked = 0;
        byte[] buffer = new byte[64];
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint('\0' + name));

        await using (
            new SystemdWatchdog(
                () => Interlocked.Increment(ref asked) <= 2,
                variable => variable == "NOTIFY_SOCKET" ? '@' + name : "15000"
            )
        )
        {
            await Eventually.TrueAsync(() => Volatile.Read(ref asked) > 5);
        }

        Assert.Equal(
            ["READY=1", "WATCHDOG=1", "WATCHDOG=1", "STOPPING=1"],
            Enumerable.Range(0, 4).Select(_ => Encoding.ASCII.GetString(buffer, 0, systemd.Receive(buffer))).ToList()
        );
    }
}
