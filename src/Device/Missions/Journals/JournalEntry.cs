using System.IO.Hashing;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Device.Missions.Journals;

/// <summary>
/// One thing that happened to a mission, exact to the bit. The numbers of the kinds are stored, and stay as they are.
/// </summary>
internal abstract record JournalEntry
{
    public static JournalEntry Read(BitReader reader) =>
        reader.Bits(4) switch
        {
            0 => new Observed(reader.Small(3), new(reader.ExactTime(), reader.ExactPlace(), reader.Exact())),
            1 => new PeerRouted(reader.Small(3), reader.ExactTime(), reader.List(reader.ExactPlace)),
            2 => new Configured(reader.Bytes()),
            3 => new Adopted((uint)reader.Bits(32), reader.ExactTime(), reader.ExactTime()),
            4 => new Decided(
                new(reader.ExactTime(), reader.ExactPlace(), [])
                {
                    Battery = reader.Maybe(reader.Exact),
                    Current = reader.Maybe(() => new Current(reader.Exact(), reader.Exact())),
                },
                new(ReadEstimate(reader), ReadEstimate(reader), ReadEstimate(reader)),
                (uint)reader.Bits(32)
            ),
            _ => throw BitReader.Invalid("a journal entry that is newer than this program"),
        };

    public BitWriter Write(BitWriter writer) =>
        this switch
        {
            Observed(int slot, Reading reading) => writer
                .Bits(0, 4)
                .Bits(slot, 3)
                .ExactTime(reading.Time)
                .ExactPlace(reading.Position)
                .Exact(reading.Chl),
            PeerRouted peer => writer
                .Bits(1, 4)
                .Bits(peer.Slot, 3)
                .ExactTime(peer.Time)
                .List(peer.Points, writer.ExactPlace),
            Configured(byte[] json) => writer.Bits(2, 4).Bytes(json),
            Adopted pack => writer.Bits(3, 4).Bits(pack.PackId, 32).ExactTime(pack.After).ExactTime(pack.Until),
            Decided(Situation at, SensorEstimate sensor, uint digest) => (
                (Estimate[])[sensor.Gain, sensor.DriftPerDay, sensor.Quenching]
            )
                .Aggregate(
                    writer
                        .Bits(4, 4)
                        .ExactTime(at.Time!.Value)
                        .ExactPlace(at.Position!.Value)
                        .Maybe(at.Battery, writer.Exact)
                        .Maybe(at.Current, current => writer.Exact(current.EastMps).Exact(current.NorthMps)),
                    (_, term) => writer.Exact(term.Log10).Exact(term.SdLog10)
                )
                .Bits(digest, 32),
            _ => throw new NotSupportedException(),
        };

    private static Estimate ReadEstimate(BitReader reader) => new(reader.Exact(), reader.Exact());
}

/// <summary>A reading of the platform's own, in slot 0, or of a peer.</summary>
internal sealed record Observed(int Slot, Reading Reading) : JournalEntry;

internal sealed record PeerRouted(int Slot, DateTimeOffset Time, IReadOnlyList<GeoPoint> Points) : JournalEntry;

/// <summary>The settings from here on, as <see cref="SettingsJson"/> gives them.</summary>
internal sealed record Configured(byte[] Json) : JournalEntry;

/// <summary>
/// A pack was taken up, and the journal's readings between two times were merged into it. It is the first entry of its
/// page.
/// </summary>
internal sealed record Adopted(uint PackId, DateTimeOffset After, DateTimeOffset Until) : JournalEntry;

/// <summary>A decision was made.</summary>
/// <param name="Situation">What it was made in.</param>
/// <param name="Sensor">What the readings until then had taught about the sensor.</param>
/// <param name="Digest">A checksum of what was decided, for a replay to compare with.</param>
internal sealed record Decided(Situation Situation, SensorEstimate Sensor, uint Digest) : JournalEntry
{
    /// <summary>
    /// Places count to 11 m and times to the second, so that another processor's rounding seldom shows.
    /// </summary>
    public static uint DigestOf(Decision decision) =>
        Crc32.HashToUInt32(
            new BitWriter()
                .Time(decision.Next.Time)
                .Count((int)decision.Next.Reason)
                .Flag(decision.BloomAlert is not null)
                .Signed((int?)decision.Plan?.Reason ?? -1)
                .Path(decision.Plan?.Waypoints ?? [])
                .ToArray()
        );
}
