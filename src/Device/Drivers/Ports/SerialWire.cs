using System.IO.Ports;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>
/// A serial port at 8N1. <see cref="SerialPort"/> sets the line up, but its reads wake a thread every millisecond
/// (dotnet/runtime 2379). So the bytes go through a second descriptor, which sleeps in poll.
/// </summary>
internal sealed class SerialWire : IWire
{
    private static readonly TimeSpan WritePatience = TimeSpan.FromSeconds(5);

    // Bytes trickle in. Pausing after the first wakes the board once for many, and caps what a babbling port can cost.
    private static readonly TimeSpan Gather = TimeSpan.FromMilliseconds(15);

    private readonly SafeFileHandle _file;
    private readonly SerialPort _port;

    public SerialWire(string path, int baud)
    {
        int descriptor = Libc.Open(
            path,
            Libc.OpenReadWrite | Libc.OpenNoControllingTerminal | Libc.OpenNonBlocking | Libc.OpenCloseOnExec
        );
        _file = descriptor >= 0 ? new(descriptor, ownsHandle: true) : throw LastError();
        _port = new(path, baud, Parity.None, 8, StopBits.One);
        try
        {
            if (Libc.IsTerminal(_file) == 0)
            {
                throw new IOException("it is not a serial port");
            }

            if (Libc.Lock(_file, Libc.LockExclusive | Libc.LockNonBlocking) != 0)
            {
                throw Error(Libc.Busy);
            }

            _port.Open();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Dispose();
            throw new IOException(error.Message.TrimEnd('.'), error);
        }
    }

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        if (!Await(Libc.Readable, wait))
        {
            return 0;
        }

        Thread.Sleep(Gather);
        return Libc.Read(_file, buffer, buffer.Length) is not 0 and nint count
            ? Transferred(count)
            : throw new IOException("it was unplugged");
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            bytes = Await(Libc.Writable, WritePatience)
                ? bytes[Transferred(Libc.Write(_file, bytes, bytes.Length))..]
                : throw new IOException("it accepts no more bytes");
        }
    }

    public void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (IOException)
        {
            // An unplugged port cannot be drained, but it is closed all the same.
        }

        _file.Dispose();
    }

    private static int Transferred(nint count) =>
        count switch
        {
            >= 0 => (int)count,
            _ when Marshal.GetLastPInvokeError() is Libc.TryAgain or Libc.Interrupted => 0,
            _ => throw LastError(),
        };

    private static IOException LastError() => Error(Marshal.GetLastPInvokeError());

    private static IOException Error(int code) =>
        new(
            code switch
            {
                Libc.NoSuchFile => "there is no such port. Is it plugged in? See ls /dev/serial/by-id",
                Libc.PermissionDenied => "permission is denied. Is this user in the group dialout?",
                Libc.Busy => "another program has it open. Stop that first, as with: systemctl stop chledge-device",
                _ => Marshal.GetPInvokeErrorMessage(code),
            }
        );

    /// <summary>A signal or a hang-up also ends the wait, and the transfer that follows tells which it was.</summary>
    private bool Await(short state, TimeSpan wait)
    {
        var request = new Libc.PollRequest((int)_file.DangerousGetHandle(), state);
        int ready = Libc.Poll(ref request, 1, (int)wait.TotalMilliseconds);
        return ready > 0 || (ready < 0 && state == Libc.Writable);
    }
}
