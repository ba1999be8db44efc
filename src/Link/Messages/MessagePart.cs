using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Messages;

/// <summary>What a part of a message is. The numbers are transmitted, and stay as they are.</summary>
internal enum PartKind
{
    End = 0,
    Alarm = 1,
    CommandResult = 2,
    Decision = 3,
    Status = 4,
    Readings = 5,
    Progress = 6,
    RelayMark = 7,
    Chunk = 8,
    PeerReadings = 9,
    PeerRoute = 10,
}

/// <summary>One thing that a message says. A message holds as many as fit.</summary>
internal abstract record MessagePart
{
    private const int KindBits = 4;

    /// <summary>The room that it takes in a message.</summary>
    public int Bits() => WriteTo(new()).Length;

    public static byte[] Encode(params IEnumerable<MessagePart> parts) =>
        parts.Aggregate(new BitWriter(), (writer, part) => part.WriteTo(writer)).ToArray();

    /// <exception cref="InvalidDataException">The bytes are not parts.</exception>
    public static List<MessagePart> Decode(byte[] bytes)
    {
        var reader = new BitReader(bytes);
        List<MessagePart> parts = [];
        while (reader.BitsLeft >= KindBits && (PartKind)reader.Bits(KindBits) is not PartKind.End and var kind)
        {
            parts.Add(
                kind switch
                {
                    PartKind.Alarm => Alarm.Read(reader),
                    PartKind.CommandResult => CommandResult.Read(reader),
                    PartKind.Decision => DecisionReport.Read(reader),
                    PartKind.Status => Status.Read(reader),
                    PartKind.Readings => new ReadingBatch(LoggedReading.Read(reader)),
                    PartKind.Progress => TransferProgress.Read(reader),
                    PartKind.RelayMark => new RelayMark(reader.Small(8)),
                    PartKind.Chunk => Chunk.Read(reader),
                    PartKind.PeerReadings => PeerReadings.Read(reader),
                    PartKind.PeerRoute => PeerRoute.Read(reader),
                    _ => throw BitReader.Invalid($"a part of kind {(int)kind}, which is newer than this program"),
                }
            );
        }

        return parts;
    }

    /// <summary>The largest count, up to a limit, whose part fits some bits. Zero if none does.</summary>
    public static int MostThatFit(int limit, int bits, Func<int, MessagePart> partOf)
    {
        int fits = 0;
        int tooMany = limit + 1;
        for (int count = limit; tooMany - fits > 1; count = (fits + tooMany) / 2)
        {
            if (partOf(count).Bits() <= bits)
            {
                fits = count;
            }
            else
            {
                tooMany = count;
            }
        }

        return fits;
    }

    protected static BitWriter Start(BitWriter writer, PartKind kind) => writer.Bits((int)kind, KindBits);

    protected abstract BitWriter WriteTo(BitWriter writer);
}

/// <summary>A device's own readings.</summary>
internal sealed record ReadingBatch(IReadOnlyList<LoggedReading> Readings) : MessagePart
{
    public const int MaxReadings = 256;

    protected override BitWriter WriteTo(BitWriter writer) =>
        LoggedReading.Write(Start(writer, PartKind.Readings), Readings);
}
