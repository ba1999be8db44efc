using ChlEdge.Link.Delivery;

namespace ChlEdge.Ground.Station.Brokers;

/// <summary>A client's stream, which fails as soon as an MQTT packet claims to be longer than any that the broker has a use for.</summary>
internal sealed class PacketLimit(Stream inner) : Stream
{
    public const int MaxBytes = PacketSieve.MaxBytes;

    // A packet is a type byte, a length in groups of seven bits, and a body (MQTT 3.1.1, section 2.2).
    private int _lengthBytes = -1;
    private int _length;
    private int _bodyLeft;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        Checked(buffer[..await inner.ReadAsync(buffer, cancellationToken)].Span);

    public override int Read(byte[] buffer, int offset, int count) => Checked(buffer.AsSpan(offset, inner.Read(buffer, offset, count)));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) => inner.WriteAsync(buffer, cancellationToken);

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
            }
            else if (_lengthBytes++ >= 0)
            {
                _length |= (next & 0x7F) << (7 * (_lengthBytes - 1));
                if (_length > MaxBytes || _lengthBytes > 2)
                {
                    throw new IOException($"A packet is longer than {MaxBytes} bytes.");
                }

                (_bodyLeft, _length, _lengthBytes) = next < 0x80 ? (_length, 0, -1) : (0, _length, _lengthBytes);
            }
        }

        return bytes.Length;
    }
}
