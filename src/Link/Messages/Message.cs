using System.Buffers.Binary;
using ChlEdge.Link.Security;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Messages;

/// <summary>A message from a device.</summary>
/// <param name="Session">
/// 48 random bits that the device draws at each start, so a lost store cannot make it repeat itself.
/// </param>
/// <param name="Number">Its place in the session.</param>
/// <param name="Parts">What it says.</param>
internal sealed record UpMessage(long Session, int Number, IReadOnlyList<MessagePart> Parts)
{
    public const int Overhead = HeaderBytes + MessageSeal.TagBytes;
    public const int MaxNumber = ushort.MaxValue;
    public const int MaxBulk = 14;

    private const int HeaderBytes = 9;

    /// <summary>Whether answers reach the device within seconds.</summary>
    public bool IsPrompt { get; init; }

    /// <summary>
    /// How many messages of packs and relays the answer may hold, besides the receipt and short commands. Null asks for
    /// no answer.
    /// </summary>
    public int? Bulk { get; init; }

    /// <exception cref="InvalidDataException">It was not sealed with this key, or makes no sense.</exception>
    public static UpMessage Open(byte[] bytes, DeviceKey key)
    {
        if (bytes.Length is < Overhead or > Topics.MaxUpBytes || !MessageSeal.Holds(bytes, key, MessageSeal.Up))
        {
            throw new InvalidDataException("it was not sealed with the device's key");
        }

        var header = new BitReader(bytes);
        MessageSeal.CheckVersion(header);
        bool isPrompt = header.Flag();
        int invited = header.Small(4);
        return new(header.Bits(48), header.Small(16), MessagePart.Decode(bytes[HeaderBytes..^MessageSeal.TagBytes]))
        {
            IsPrompt = isPrompt,
            Bulk = invited == 0 ? null : invited - 1,
        };
    }

    public byte[] Sealed(DeviceKey key) =>
        MessageSeal.Close(
            MessageSeal.Header().Flag(IsPrompt).Bits(Bulk + 1 ?? 0, 4).Bits(Session, 48).Bits(Number, 16),
            Parts,
            key,
            MessageSeal.Up,
            Topics.MaxUpBytes
        );
}

/// <summary>
/// A message to a device. Its seal covers the session, which is not sent, so it is good for that session alone.
/// </summary>
/// <param name="Session">The session that it answers.</param>
/// <param name="Stored">Which of that session's messages the station has stored durably.</param>
/// <param name="Parts">What else it says.</param>
internal sealed record DownMessage(long Session, Receipt Stored, IReadOnlyList<MessagePart> Parts)
{
    public const int Overhead = HeaderBytes + MessageSeal.TagBytes;

    private const int HeaderBytes = 7;

    /// <summary>Whether more is waiting, which the device may ask for.</summary>
    public bool HasMore { get; init; }

    /// <exception cref="InvalidDataException">
    /// It was not sealed with this key for any of these sessions, or makes no sense.
    /// </exception>
    public static DownMessage Open(byte[] bytes, DeviceKey key, IEnumerable<long> sessions)
    {
        foreach (long session in bytes.Length is >= Overhead and <= Topics.MaxDownBytes ? sessions : [])
        {
            if (MessageSeal.Holds(bytes, key, session))
            {
                var header = new BitReader(bytes);
                MessageSeal.CheckVersion(header);
                bool hasMore = header.Bits(5) >= 16;
                return new(
                    session,
                    new(header.Small(16), (uint)header.Bits(32)),
                    MessagePart.Decode(bytes[HeaderBytes..^MessageSeal.TagBytes])
                )
                {
                    HasMore = hasMore,
                };
            }
        }

        throw new InvalidDataException("it was not sealed for this device and a session that it remembers");
    }

    public byte[] Sealed(DeviceKey key) =>
        MessageSeal.Close(
            MessageSeal.Header().Flag(HasMore).Bits(0, 4).Bits(Stored.Latest, 16).Bits(Stored.Earlier, 32),
            Parts,
            key,
            Session,
            Topics.MaxDownBytes
        );
}

/// <summary>
/// The highest number seen in a session, and a bit for each of the 32 before it: the window of RFC 4303, section 3.4.3.
/// </summary>
internal readonly record struct Receipt(int Latest, uint Earlier)
{
    public const int Window = 32;

    public bool Has(int number) =>
        number == Latest || (Latest - number is > 0 and <= Window && ((Earlier >> (Latest - number - 1)) & 1) == 1);

    /// <summary>Whether a number is known not to have been seen. One that is too old to tell is not.</summary>
    public bool Lacks(int number) => Latest - number <= Window && !Has(number);

    public Receipt With(int number) =>
        (number - Latest) switch
        {
            < 0 and int ahead => this with { Earlier = Earlier | (1u << (-ahead - 1)) },
            > Window => new(number, 0),
            int ahead => new(number, (uint)((((ulong)Earlier << 1) | 1) << (ahead - 1))),
        };
}

/// <summary>
/// A message's first three bits are its version, and its last eight bytes authenticate it, its direction and its
/// session.
/// </summary>
file static class MessageSeal
{
    public const int TagBytes = sizeof(ulong);

    /// <summary>
    /// The context of every message that goes up. That of one that goes down is its session, which is never negative.
    /// </summary>
    public const long Up = -1;

    private const int Version = 1;

    public static BitWriter Header() => new BitWriter().Bits(Version, 3);

    public static void CheckVersion(BitReader header)
    {
        if (header.Bits(3) != Version)
        {
            throw BitReader.Invalid("a format that is newer than this program");
        }
    }

    public static byte[] Close(BitWriter header, IEnumerable<MessagePart> parts, DeviceKey key, long context, int limit)
    {
        byte[] message = [.. header.ToArray(), .. MessagePart.Encode(parts), .. new byte[TagBytes]];
        ArgumentOutOfRangeException.ThrowIfGreaterThan(message.Length, limit, nameof(parts));
        BinaryPrimitives.WriteUInt64LittleEndian(message.AsSpan()[^TagBytes..], Tag(message, key, context));
        return message;
    }

    public static bool Holds(ReadOnlySpan<byte> message, DeviceKey key, long context) =>
        Tag(message, key, context) == BinaryPrimitives.ReadUInt64LittleEndian(message[^TagBytes..]);

    private static ulong Tag(ReadOnlySpan<byte> message, DeviceKey key, long context)
    {
        Span<byte> covered = stackalloc byte[sizeof(long) + message.Length - TagBytes];
        BinaryPrimitives.WriteInt64LittleEndian(covered, context);
        message[..^TagBytes].CopyTo(covered[sizeof(long)..]);
        return key.Sign(covered);
    }
}
