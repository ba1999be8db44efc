using ChlEdge.Link.Delivery;

namespace ChlEdge.Ground.Station.Brokers;

/// <summary>
/// A client's stream, which fails as soon as an MQTT packet claims to be longer than any that the broker has a use for.
/// </summary>
internal sealed class PacketLimit(Stream inner) : Stream
{
    // A type byte, and the two that the longest body's length needs.
    private const int MaxHeaderBytes = 3;

    private PacketHeader _header;
    private int _bodyLeft;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override async ValueTask<int> ReadAsync(
        Memory<byte> buffer,
        CancellationToken cancellationToken = default
    ) => Checked(buffer[..await inner.ReadAsync(buffer, cancellationToken)].Span);

    public override int Read(byte[] buffer, int offset, int count) =>
        Checked(buffer.AsSpan(offset, inner.Read(buffer, offset, count)));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        inner.WriteAsync(buffer, cancellationToken);

    public override void Write(byte[] buffer, int offset, int count) => inner.Write(buffer, offset, count);

    public override void Flush() => inner.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private int Checked(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            if (_bodyLeft > 0)
            {
                _bodyLeft--;
                continue;
            }

            _header = _header.Then(next);
            if (_header.BodyBytes > PacketHeader.MaxBodyBytes || _header.Bytes > MaxHeaderBytes)
            {
                throw new IOException($"A packet is longer than {PacketHeader.MaxBodyBytes} bytes.");
            }

            if (_header.IsWhole)
            {
                _bodyLeft = _header.BodyBytes;
                _header = default;
            }
        }

        return bytes.Length;
    }
}
