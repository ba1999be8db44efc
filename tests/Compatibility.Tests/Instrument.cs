using System.Net;
using System.Net.Sockets;
using System.Text;

namespace ChlEdge.Compatibility.Tests;

/// <summary>An instrument on loopback, which says its lines ten times a second to whoever connects.</summary>
internal sealed class Instrument : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Func<string> _lines;

    private Instrument(Func<string> lines)
    {
        _lines = lines;
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Port => $"tcp:{_listener.LocalEndpoint}";

    public static Instrument Eco() => new(() => "99/99/99\t99:99:99\t695\t130\t540\r\n");

    public static Instrument Gps() =>
        new(() =>
        {
            DateTime now = DateTime.UtcNow;
            string body = $"GPRMC,{now:HHmmss.ff},A,2012.000,N,06012.000,E,0.0,0.0,{now:ddMMyy},,,A";
            return $"${body}*{body.Aggregate(0, (sum, letter) => sum ^ letter):X2}\r\n";
        });

    public void Dispose() => _listener.Dispose();

    /// <summary>Like each talk, it ends by throwing when its socket closes.</summary>
    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = TalkAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task TalkAsync(TcpClient client)
    {
        using (client)
        {
            while (true)
            {
                await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(_lines()));
                await Task.Delay(100);
            }
        }
    }
}
