using System.Diagnostics;
using System.Text;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>
/// Questions and answers over a wire, for a part that speaks only when spoken to. An answer that is late is an
/// <see cref="IOException"/>.
/// </summary>
internal sealed class PolledPort(IWire wire) : IDisposable
{
    private const int LongestLine = 256;
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(250);

    private readonly byte[] _buffer = new byte[512];
    private int _start;
    private int _end;
    private long _asked;
    private TimeSpan _patience;
    private CancellationToken _cancel;

    /// <summary>Sends a question, all of whose answer must come within <paramref name="patience"/>.</summary>
    public void Ask(ReadOnlySpan<byte> question, TimeSpan patience, CancellationToken cancel)
    {
        _asked = Stopwatch.GetTimestamp();
        _patience = patience;
        _cancel = cancel;
        wire.Write(question);
    }

    public byte ReadByte()
    {
        while (_start == _end)
        {
            _cancel.ThrowIfCancellationRequested();
            (_start, _end) =
                Stopwatch.GetElapsedTime(_asked) < _patience
                    ? (0, wire.Read(_buffer, Slice))
                    : throw new IOException($"no answer came within {_patience.TotalSeconds:0} s");
        }

        return _buffer[_start++];
    }

    /// <summary>The next line that is not empty.</summary>
    public string ReadLine()
    {
        var line = new StringBuilder();
        while (ReadByte() is var next && (next is not ((byte)'\r' or (byte)'\n') || line.Length == 0))
        {
            if (next is not ((byte)'\r' or (byte)'\n') && line.Length < LongestLine)
            {
                line.Append((char)next);
            }
        }

        return line.ToString();
    }

    public void Dispose() => wire.Dispose();
}
