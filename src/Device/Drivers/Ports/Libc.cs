using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>The few Linux calls that .NET does not offer. The constants are the same on x64 and arm64.</summary>
internal static partial class Libc
{
    public const int OpenReadWrite = 0x2,
        OpenNoControllingTerminal = 0x100,
        OpenNonBlocking = 0x800,
        OpenCloseOnExec = 0x80000;
    public const int LockExclusive = 2,
        LockNonBlocking = 4;
    public const short Readable = 1,
        Writable = 4;
    public const int NoSuchFile = 2,
        Interrupted = 4,
        TryAgain = 11,
        PermissionDenied = 13,
        Busy = 16;
    public const int ClockUnsynchronised = 5;

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "isatty")]
    public static partial int IsTerminal(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "flock")]
    public static partial int Lock(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(SafeFileHandle file, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "poll")]
    public static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    /// <summary>With a zeroed struct timex, of 208 bytes, this changes nothing and returns the clock's state.</summary>
    [LibraryImport("libc", EntryPoint = "adjtimex")]
    public static partial int ClockState(Span<long> timex);

    [StructLayout(LayoutKind.Sequential)]
    public record struct PollRequest(int File, short Wanted, short Happened = 0);
}
