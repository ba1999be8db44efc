using System.Buffers.Binary;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Device.Telemetry;

/// <summary>
/// Numbers the messages that go up, and admits those that come down. An answer by satellite may belong to an earlier
/// start.
/// </summary>
internal sealed class SessionNumbering(DeviceKey key)
{
    private const int SessionsKept = 16;
    private const int TagsKept = 64;

    private List<long> _sessions = [];
    private List<long> _tags = [];
    private int _number = UpMessage.MaxNumber;

    /// <summary>How many messages were forged, replayed, meant for another device, or nonsense.</summary>
    public long Refused { get; private set; }

    public (long Session, int Number) Next()
    {
        if (_number == UpMessage.MaxNumber)
        {
            // A session has to be new, not secret. The runtime seeds this generator from the kernel, without OpenSSL.
            _sessions = [Random.Shared.NextInt64(1L << 48), .. _sessions.Take(SessionsKept - 1)];
            _number = 0;
        }

        return (_sessions[0], ++_number);
    }

    /// <summary>
    /// A replay that is too old to be known here still does nothing, since each part of a message acts only once.
    /// </summary>
    public DownMessage? Admit(byte[] bytes)
    {
        try
        {
            var message = DownMessage.Open(bytes, key, _sessions);
            long tag = BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan()[^sizeof(long)..]);
            _tags = _tags.Contains(tag)
                ? throw new InvalidDataException("it came before")
                : [.. _tags.TakeLast(TagsKept - 1), tag];
            return message;
        }
        catch (InvalidDataException)
        {
            Refused++;
            return null;
        }
    }

    public BitWriter Write(BitWriter writer) =>
        writer
            .Count(Refused)
            .List(_sessions, session => writer.Bits(session, 48))
            .List(_tags, tag => writer.Bits(tag, 64));

    public void Read(BitReader reader)
    {
        Refused = reader.Count();
        _sessions = reader.List(() => reader.Bits(48));
        _tags = reader.List(() => reader.Bits(64));
    }
}
