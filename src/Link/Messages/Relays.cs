using ChlEdge.Numerics.Geography;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Messages;

/// <summary>Readings of the peer in a slot from 1 to 7.</summary>
internal sealed record PeerReadings(int Slot, IReadOnlyList<LoggedReading> Readings) : MessagePart
{
    public const int Slots = 7;

    public static PeerReadings Read(BitReader reader) =>
        new((int)BitReader.Within(reader.Bits(3), 1, Slots), LoggedReading.Read(reader));

    protected override BitWriter WriteTo(BitWriter writer) =>
        LoggedReading.Write(Start(writer, PartKind.PeerReadings).Bits(Slot, 3), Readings);
}

/// <summary>Where a peer was and means to go, to 0.01 degrees.</summary>
internal sealed record PeerRoute(int Slot, DateTimeOffset Time, IReadOnlyList<GeoPoint> Points) : MessagePart
{
    private const int Coarseness = 100;

    public static PeerRoute Read(BitReader reader) =>
        new(
            (int)BitReader.Within(reader.Bits(3), 1, PeerReadings.Slots),
            reader.Time(),
            reader.Path(DecisionReport.MaxWaypoints + 1, Coarseness)
        );

    protected override BitWriter WriteTo(BitWriter writer) =>
        Start(writer, PartKind.PeerRoute).Bits(Slot, 3).Time(Time).Path(Points, Coarseness);
}

/// <summary>Going down, it names what the message relays. Going up, it names the latest relay that arrived.</summary>
internal sealed record RelayMark(int Number) : MessagePart
{
    protected override BitWriter WriteTo(BitWriter writer) => Start(writer, PartKind.RelayMark).Bits(Number, 8);
}
