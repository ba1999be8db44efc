using System.Runtime.InteropServices;
using System.Text;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>The far end of a serial cable: a pseudo-terminal, or on a rig a real port that is wired to another.</summary>
internal sealed class Cable : IDisposable
{
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000; // O_RDWR, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
    private const int Readable = 1,
        HungUp = 0x10;

    private readonly Lock _lock = new();
    private readonly (string Near, string Far)? _real;
    private readonly int _baud;
    private int _file = -1;

    public Cable(string link, int baud, (string Near, string Far)? real)
    {
        Port = link;
        _baud = baud;
        _real = real;
        Plug();
    }

    /// <summary>The device's end, a link like those in /dev/serial/by-id.</summary>
    public string Port { get; }

    public void Plug()
    {
        int file = open(Encoding.UTF8.GetBytes((_real?.Far ?? "/dev/ptmx") + '\0'), OpenFlags);
        byte[] name = new byte[64];
        Assert.True(
            file >= 0 && (_real is not null || (unlockpt(file) == 0 && ptsname_r(file, name, name.Length) == 0)),
            "no port could be opened"
        );
        string near = _real?.Near ?? Encoding.ASCII.GetString(name).TrimEnd('\0');
        Tool.Run("stty", "-F", _real?.Far ?? near, $"{_baud}", "raw", "-echo", "clocal").Succeeded();
        File.CreateSymbolicLink(Port, near);
        lock (_lock)
        {
            _file = file;
        }
    }

    public void Unplug()
    {
        lock (_lock)
        {
            File.Delete(Port);
            _file = _file < 0 || close(_file) == 0 ? -1 : throw new IOException($"{Port} did not close");
        }
    }

    /// <summary>As on a real line, what is sent while nobody listens is lost.</summary>
    public void Write(byte[] bytes)
    {
        lock (_lock)
        {
            _ = (State() & HungUp) == 0 ? write(_file, bytes, bytes.Length) : 0;
        }
    }

    public byte[] Read()
    {
        lock (_lock)
        {
            byte[] buffer = (State() & Readable) == 0 ? [] : new byte[4096];
            return buffer.Length == 0 ? buffer : buffer[..(int)Math.Max(0, read(_file, buffer, buffer.Length))];
        }
    }

    public void Dispose() => Unplug();

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int unlockpt(int file);

    [DllImport("libc")]
    private static extern int ptsname_r(int file, byte[] name, nint length);

    [DllImport("libc")]
    private static extern int poll(int[] request, nint count, int milliseconds);

    [DllImport("libc")]
    private static extern nint read(int file, byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int file, byte[] bytes, nint count);

    [DllImport("libc")]
    private static extern int close(int file);

    private int State()
    {
        int[] request = [_file, Readable];
        return _file >= 0 && poll(request, 1, 0) >= 0 ? request[1] >> 16 : HungUp;
    }
}
