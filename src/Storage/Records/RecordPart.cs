using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace ChlEdge.Storage.Records;

/// <summary>
/// One LiteDB document's share of a record. It names itself and carries a checksum, and it is small enough to lie whole
/// in one page, so it can be found in a file whose index is gone.
/// </summary>
/// <param name="Key">The record's key.</param>
/// <param name="Commit">The commit that wrote it.</param>
/// <param name="Index">Which part of the record it is.</param>
/// <param name="Count">How many parts the record has.</param>
/// <param name="Bytes">Its share of the value.</param>
internal sealed record RecordPart(string Key, long Commit, int Index, int Count, ReadOnlyMemory<byte> Bytes)
{
    public const int MaxBytes = 3600;

    // The signature, the checksum, and then what it covers: commit, index, count and the two lengths.
    private const int CheckedFrom = 8;
    private const int HeaderBytes = CheckedFrom + 8 + 4 + 4 + 2 + 1;

    // LiteDB may split a document that grows across pages, so one that grows is replaced. Padding makes that rare.
    private const int Padding = 32;

    public static ReadOnlySpan<byte> Signature => "CHR\u0001"u8;

    public static string Id(string key, int index) => index == 0 ? key : $"{key}#{index}";

    public static RecordPart? Decode(ReadOnlyMemory<byte> framed)
    {
        ReadOnlySpan<byte> span = framed.Span;
        if (span.Length < HeaderBytes || !span.StartsWith(Signature))
        {
            return null;
        }

        int valueStart = HeaderBytes + span[26],
            end = valueStart + BinaryPrimitives.ReadUInt16LittleEndian(span[24..]);
        if (
            end > span.Length
            || Crc32.HashToUInt32(span[CheckedFrom..end]) != BinaryPrimitives.ReadUInt32LittleEndian(span[4..])
        )
        {
            return null;
        }

        return new(
            Encoding.ASCII.GetString(span[HeaderBytes..valueStart]),
            BinaryPrimitives.ReadInt64LittleEndian(span[8..]),
            BinaryPrimitives.ReadInt32LittleEndian(span[16..]),
            BinaryPrimitives.ReadInt32LittleEndian(span[20..]),
            framed[valueStart..end]
        );
    }

    public byte[] Encode()
    {
        int valueStart = HeaderBytes + Key.Length,
            end = valueStart + Bytes.Length;
        byte[] framed = new byte[(end + Padding - 1) / Padding * Padding];
        Span<byte> span = framed;
        Signature.CopyTo(span);
        BinaryPrimitives.WriteInt64LittleEndian(span[8..], Commit);
        BinaryPrimitives.WriteInt32LittleEndian(span[16..], Index);
        BinaryPrimitives.WriteInt32LittleEndian(span[20..], Count);
        BinaryPrimitives.WriteUInt16LittleEndian(span[24..], (ushort)Bytes.Length);
        span[26] = checked((byte)Encoding.ASCII.GetBytes(Key, span[HeaderBytes..]));
        Bytes.Span.CopyTo(span[valueStart..]);
        Crc32.Hash(span[CheckedFrom..end], span[4..]);
        return framed;
    }
}
