namespace ChlEdge.Link.Packs;

/// <summary>Bytes that follow their length.</summary>
internal static class Blocks
{
    public static BinaryReader ReaderOf(byte[] bytes) => new(new MemoryStream(bytes));

    public static byte[] Written(Action<BinaryWriter> write)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }

    public static void WriteBlock(this BinaryWriter writer, byte[] block)
    {
        writer.Write7BitEncodedInt(block.Length);
        writer.Write(block);
    }

    public static byte[] ReadBlock(this BinaryReader reader)
    {
        int length = reader.Read7BitEncodedInt();
        return length <= reader.BaseStream.Length - reader.BaseStream.Position
            ? reader.ReadBytes(length)
            : throw new EndOfStreamException();
    }
}
