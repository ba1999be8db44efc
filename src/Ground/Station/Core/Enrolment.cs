using ChlEdge.Link.Security;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Ground.Station.Core;

/// <summary>A device's enrolment.</summary>
/// <param name="Enrolled">When it was first enrolled.</param>
/// <param name="Key">Its key, or none once that is revoked.</param>
/// <param name="Peers">The device in each of its slots, or an empty name.</param>
internal sealed record Enrolment(DateTimeOffset Enrolled, DeviceKey? Key, IReadOnlyList<string> Peers)
{
    public const string Prefix = "device/";

    public static Enrolment Decode(byte[] record)
    {
        var reader = new BitReader(record);
        return new(
            reader.Time(),
            reader.Bytes() is { Length: DeviceKey.Bytes } secret ? new(secret) : null,
            reader.List(reader.Text)
        );
    }

    public byte[] Encode()
    {
        BitWriter writer = new BitWriter().Time(Enrolled).Bytes(Key is null ? [] : Key.Secret);
        return writer.List(Peers, writer.Text).ToArray();
    }
}
