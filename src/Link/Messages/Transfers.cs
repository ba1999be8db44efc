using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Messages;

/// <summary>
/// A piece of a command. Most commands are one piece, and a pack is many. A count of zero withdraws the command.
/// </summary>
internal sealed record Chunk(uint Id, int Index, int Count, byte[] Bytes) : MessagePart
{
    public const int MaxBytes = 244;
    public const int MaxCount = 17_200;

    public static int CountFor(int bytes) => Math.Max(1, (bytes + MaxBytes - 1) / MaxBytes);

    public static Chunk Of(uint id, byte[] command, int index) =>
        new(
            id,
            index,
            CountFor(command.Length),
            command[(index * MaxBytes)..Math.Min(command.Length, (index + 1) * MaxBytes)]
        );

    public static Chunk Withdrawal(uint id) => new(id, 0, 0, []);

    public static Chunk Read(BitReader reader)
    {
        uint id = (uint)reader.Bits(32);
        int count = (int)BitReader.Within(reader.Bits(15), 0, MaxCount);
        return new(id, (int)BitReader.Within(reader.Bits(15), 0, Math.Max(0, count - 1)), count, reader.Bytes());
    }

    protected override BitWriter WriteTo(BitWriter writer) =>
        Start(writer, PartKind.Chunk).Bits(Id, 32).Bits(Count, 15).Bits(Index, 15).Bytes(Bytes);
}

/// <summary>
/// What a device holds of a command: every chunk before the first that is missing, and a bit for each of the 32 after
/// it.
/// </summary>
internal sealed record TransferProgress(uint Id, int FirstMissing, uint Later) : MessagePart
{
    public const int Window = 32;

    public int Held => FirstMissing + (int)uint.PopCount(Later);

    public static TransferProgress Read(BitReader reader) =>
        new(
            (uint)reader.Bits(32),
            reader.CountUpTo(Chunk.MaxCount, order: 4),
            (uint)BitReader.Within(reader.Count(), 0, uint.MaxValue)
        );

    public bool Has(int index) =>
        index < FirstMissing
        || (index - FirstMissing - 1 is >= 0 and < Window and int bit && ((Later >> bit) & 1) == 1);

    protected override BitWriter WriteTo(BitWriter writer) =>
        Start(writer, PartKind.Progress).Bits(Id, 32).Count(FirstMissing, order: 4).Count(Later);
}
