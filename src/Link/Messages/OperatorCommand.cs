using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Messages;

/// <summary>What an operator can tell a device. The numbers are stored and transmitted, and stay as they are.</summary>
internal enum CommandKind
{
    Survey = 0,
    Hold = 1,
    GoTo = 2,
    GoHome = 3,

    /// <summary>Replaces the fence and the keep-outs.</summary>
    Fence = 4,
    Cadence = 5,
    Arm = 6,
    Disarm = 7,
    Recovery = 8,
    Pack = 9,

    /// <summary>Sends again the delivered readings that the device still has.</summary>
    Resend = 10,

    /// <summary>Replaces the minimum depth. It is a kind of its own so that a device which knows no depths refuses it.</summary>
    MinDepth = 11,
}

/// <summary>A command, with whatever its kind needs.</summary>
internal sealed record OperatorCommand(CommandKind Kind, DateTimeOffset Expires)
{
    public const int MaxKeepOuts = 256;

    public static readonly TimeSpan LongestCadence = TimeSpan.FromDays(30);

    /// <summary>Where to go to.</summary>
    public GeoPoint? Point { get; init; }

    public Region? Fence { get; init; }

    public IReadOnlyList<Region> KeepOuts { get; init; } = [];

    /// <summary>The new minimum depth, or none. It travels in tenths of a metre, rounded up.</summary>
    public double? MinDepthM { get; init; }

    /// <summary>The new end of the mission, or none.</summary>
    public Recovery? Recovery { get; init; }

    /// <summary>The fixed time between samples. Zero goes back to what the device is configured with.</summary>
    public TimeSpan Cadence { get; init; }

    /// <summary>A pack, as <see cref="Packs.PackPatch"/> gives it.</summary>
    public byte[] Patch { get; init; } = [];

    /// <summary>
    /// For a pack, the time up to which it already includes the fleet's readings. For a resend, the earliest reading
    /// wanted.
    /// </summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>Of two commands with the same subject, the later stands.</summary>
    public static CommandKind SubjectOf(CommandKind kind) =>
        kind switch
        {
            <= CommandKind.GoHome => CommandKind.Survey,
            CommandKind.Disarm => CommandKind.Arm,
            _ => kind,
        };

    /// <exception cref="InvalidDataException">The bytes are not a command.</exception>
    public static OperatorCommand Decode(byte[] bytes)
    {
        var reader = new BitReader(bytes);
        var command = new OperatorCommand((CommandKind)reader.Bits(6), reader.Time());
        return command.Kind switch
        {
            CommandKind.GoTo => command with { Point = reader.Place() },
            CommandKind.Fence => command with
            {
                Fence = reader.Flag() ? ReadRegion(reader) : null,
                KeepOuts = [.. Enumerable.Range(0, reader.CountUpTo(MaxKeepOuts)).Select(_ => ReadRegion(reader))],
            },
            CommandKind.Cadence => command with
            {
                Cadence = TimeSpan.FromSeconds(reader.CountUpTo((int)LongestCadence.TotalSeconds, order: 12)),
            },
            CommandKind.Recovery => command with
            {
                Recovery = reader.Flag()
                    ? new(reader.Place(), reader.Time(), TimeSpan.FromMinutes(reader.Bits(20)))
                    : null,
            },
            CommandKind.Pack => command with { Time = reader.Maybe(reader.Time), Patch = reader.Bytes() },
            CommandKind.Resend => command with { Time = reader.Maybe(reader.Time) },
            CommandKind.MinDepth => command with
            {
                MinDepthM = reader.Maybe(() =>
                    BitReader.Within(reader.Bits(16), 0, 10 * (long)Limits.DeepestMinDepthM) / 10.0
                ),
            },
            <= CommandKind.Resend => command,
            _ => throw BitReader.Invalid("a command that is newer than this program"),
        };
    }

    public byte[] Encode()
    {
        BitWriter writer = new BitWriter().Bits((int)Kind, 6).Time(Expires);
        return (
            Kind switch
            {
                CommandKind.GoTo => writer.Place(Point!.Value),
                CommandKind.Fence => WriteRegion(writer.Flag(Fence is not null), Fence)
                    .List(KeepOuts, region => WriteRegion(writer, region)),
                CommandKind.Cadence => writer.Count((long)Cadence.TotalSeconds, order: 12),
                CommandKind.Recovery => Recovery is { } end
                    ? writer.Flag(true).Place(end.Point).Time(end.Deadline).Bits((long)end.Reserve.TotalMinutes, 20)
                    : writer.Flag(false),
                CommandKind.Pack => writer.Maybe(Time, writer.Time).Bytes(Patch),
                CommandKind.Resend => writer.Maybe(Time, writer.Time),
                CommandKind.MinDepth => writer.Maybe(MinDepthM, depthM =>
                    writer.Bits((long)Math.Ceiling(Math.Round(10 * depthM, 6)), 16)
                ),
                _ => writer,
            }
        ).ToArray();
    }

    private static BitWriter WriteRegion(BitWriter writer, Region? region) =>
        region is null ? writer : writer.List(region.Polygons, rings => writer.List(rings, ring => writer.Path(ring)));

    private static Region ReadRegion(BitReader reader)
    {
        int verticesLeft = Region.MaxVertices;
        try
        {
            return new(
                reader.List(() =>
                    reader.List(Ring) is { Count: > 0 } rings
                        ? rings
                        : throw BitReader.Invalid("a polygon with no outline")
                )
            );
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException(error.Message, error);
        }

        GeoPoint[] Ring()
        {
            GeoPoint[] ring = reader.Path(verticesLeft);
            verticesLeft -= ring.Length;
            return ring.Length >= 3 ? ring : throw BitReader.Invalid("a ring of fewer than three vertices");
        }
    }
}
