using System.Buffers.Binary;
using System.IO.Hashing;
using ChlEdge.Storage.Disks;

namespace ChlEdge.Storage.Pages;

/// <summary>
/// A file of commits, each a signature, a length, a CRC-32 and a body. Each starts a 4 kB block of its own, so a write
/// that is torn cannot harm the commit before it.
/// </summary>
internal sealed class RedoLog(IDiskFile file) : IDisposable
{
    private const int BlockBytes = 4096;
    private const int HeaderBytes = 12;

    // What lies past the last commit is stale, and could be mistaken for a commit if it were left there.
    private bool _mustEmpty;

    public long Bytes { get; private set; }

    /// <summary>Whether a sound commit follows one that is not. A power cut cannot cause that.</summary>
    public bool IsDamaged { get; private set; }

    private static ReadOnlySpan<byte> Signature => "CHW\u0001"u8;

    /// <summary>The body of each sound commit. Appending goes on after the last.</summary>
    public IEnumerable<byte[]> Read()
    {
        for (long offset = 0, length = file.Length; offset < length; )
        {
            byte[]? body = BodyAt(offset, length);
            IsDamaged |= body is not null && offset != Bytes;
            offset += Padded(body?.Length ?? 0);
            if (body is not null)
            {
                Bytes = offset;
                yield return body;
            }
        }

        _mustEmpty = Bytes == 0 && file.Length > 0;
    }

    /// <summary>Returns when the body is durable. After a failure, the next one takes its place.</summary>
    public void Append(ReadOnlySpan<byte> body)
    {
        Trim();
        byte[] commit = [.. Signature, .. new byte[HeaderBytes - Signature.Length], .. body];
        BinaryPrimitives.WriteInt32LittleEndian(commit.AsSpan(4), body.Length);
        Crc32.Hash(body, commit.AsSpan(8));
        file.Write(Bytes, commit);
        file.Flush();
        Bytes += Padded(body.Length);
    }

    /// <summary>Forgets every commit, once all are durable elsewhere.</summary>
    public void Restart()
    {
        Bytes = 0;
        _mustEmpty = true;
        Trim();
    }

    public void Dispose() => file.Dispose();

    private static long Padded(long bodyBytes) => (HeaderBytes + bodyBytes + BlockBytes - 1) / BlockBytes * BlockBytes;

    private void Trim()
    {
        if (_mustEmpty)
        {
            file.Empty();
            file.Flush();
            _mustEmpty = false;
        }
    }

    private byte[]? BodyAt(long offset, long fileBytes)
    {
        try
        {
            Span<byte> header = stackalloc byte[HeaderBytes];
            file.Read(offset, header);
            int length = BinaryPrimitives.ReadInt32LittleEndian(header[4..]);
            if (!header.StartsWith(Signature) || length <= 0 || length > fileBytes - offset - HeaderBytes)
            {
                return null;
            }

            byte[] body = new byte[length];
            file.Read(offset + HeaderBytes, body);
            return Crc32.HashToUInt32(body) == BinaryPrimitives.ReadUInt32LittleEndian(header[8..]) ? body : null;
        }
        catch (IOException)
        {
            IsDamaged = true;
            return null;
        }
    }
}
