namespace ChlEdge.Link.Delivery;

/// <summary>
/// The start of an MQTT packet, as far as it has been read: a type byte, and a length in groups of seven bits (MQTT
/// 3.1.1, section 2.2).
/// </summary>
/// <param name="Bytes">How many of its bytes have been read.</param>
/// <param name="BodyBytes">The length that they give for the body.</param>
/// <param name="IsWhole">Whether the body comes next.</param>
internal readonly record struct PacketHeader(int Bytes, int BodyBytes, bool IsWhole)
{
    public const int MaxBytes = 5;

    /// <summary>No packet of ours has a longer body.</summary>
    public const int MaxBodyBytes = 4096;

    public PacketHeader Then(byte next) =>
        Bytes == 0
            ? new(1, 0, IsWhole: false)
            : new(Bytes + 1, BodyBytes | ((next & 0x7F) << (7 * (Bytes - 1))), IsWhole: next < 0x80);
}
