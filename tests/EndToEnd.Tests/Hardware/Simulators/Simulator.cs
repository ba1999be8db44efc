using System.Diagnostics;
using System.Text;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>A part that speaks its bytes, in real time, on a thread of its own. No simulator shares any code with the driver that it tests.</summary>
internal abstract class Simulator(Func<byte[]> read, Action<byte[]> write, TimeSpan tickEvery) : IDisposable
{
    private readonly List<byte> _received = [];
    private Task _running = Task.CompletedTask;
    private volatile bool _stopped;

    protected Simulator(Cable cable, TimeSpan tickEvery)
        : this(cable.Read, cable.Write, tickEvery) { }

    public void Start() =>
        _running = Task.Factory.StartNew(
            Run,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>Throws whatever the simulator found wrong with what it was sent.</summary>
    public void Dispose()
    {
        _stopped = true;
        _running.GetAwaiter().GetResult();
    }

    protected static string Nmea(string body) => $"${body}*{body.Aggregate(0, (sum, letter) => sum ^ letter):X2}\r\n";

    protected static double Packed(double degrees) =>
        Math.CopySign((100 * Math.Floor(Math.Abs(degrees))) + (Math.Abs(degrees) % 1 * 60), degrees);

    /// <summary>Removes a line from the bytes, if they hold a whole one.</summary>
    protected static string? TakeLine(List<byte> bytes, char end)
    {
        int length = bytes.IndexOf((byte)end) + 1;
        string line = Encoding.Latin1.GetString([.. bytes.Take(length)]).Trim();
        bytes.RemoveRange(0, length);
        return length > 0 ? line : null;
    }

    protected void Send(byte[] bytes) => write(bytes);

    protected void Send(string text) => write(Encoding.Latin1.GetBytes(text));

    /// <summary>Removes what it understands from the front of the bytes.</summary>
    protected virtual void Hear(List<byte> bytes) => bytes.Clear();

    protected virtual void Tick() { }

    private void Run()
    {
        var sinceTick = Stopwatch.StartNew();
        while (!_stopped)
        {
            _received.AddRange(read());
            Hear(_received);
            if (sinceTick.Elapsed >= tickEvery)
            {
                sinceTick.Restart();
                Tick();
            }

            Thread.Sleep(10);
        }
    }
}
