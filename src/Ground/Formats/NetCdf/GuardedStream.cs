using System.Runtime.CompilerServices;

namespace ChlEdge.Ground.Formats.NetCdf;

/// <summary>
/// Stands between a file and a decoder that trusts it. Damage can tie a file's links in a loop, which would otherwise
/// hang the decoder or overflow its stack.
/// </summary>
internal sealed class GuardedStream(Stream file) : Stream
{
    private readonly long _length = file.Length;
    private long _bytesRead;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _length;

    public override long Position
    {
        get => file.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    /// <summary>Starts an operation, which may pass over the file a few times.</summary>
    public void Renew() => _bytesRead = 0;

    public override int Read(Span<byte> buffer)
    {
        _bytesRead +=
            buffer.Length <= _length
                ? buffer.Length
                : throw new InvalidDataException("one of its parts claims to be larger than the whole");
        if (_bytesRead > (8 * _length) + (1 << 20))
        {
            throw new InvalidDataException("its links run in a circle");
        }

        file.ReadExactly(buffer);
        return buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int ReadByte()
    {
        Span<byte> one = stackalloc byte[1];
        return Read(one) * one[0];
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        RuntimeHelpers.TryEnsureSufficientExecutionStack()
            ? file.Seek(offset, origin)
            : throw new InvalidDataException("its links run in a circle");

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
