using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Moorings;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Missions;

/// <summary>
/// What a mission carries from one decision to the next, and its bytes, exact to the bit. The belief is saved apart,
/// since it is large and changes by readings alone.
/// </summary>
internal sealed class MissionMemory
{
    private const byte Version = 1;

    public RouteReplanner Routes { get; } = new();

    public SampleScheduler Scheduler { get; set; }

    /// <summary>The reason for a mooring's latest pace.</summary>
    public SampleReason Pace { get; set; }

    public int SamplesTaken { get; set; }

    public bool BloomRaised { get; set; }

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later version.</exception>
    public static MissionMemory Load(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadByte() != Version)
            {
                throw new InvalidDataException("The saved mission comes from a newer ChlEdge.");
            }

            var memory = new MissionMemory { Pace = (SampleReason)reader.ReadByte() };
            RouteReplanner routes = memory.Routes;
            routes.Reason = (PlanReason)reader.ReadByte();
            memory.SamplesTaken = reader.ReadInt32();
            memory.BloomRaised = reader.ReadBoolean();
            memory.Scheduler = new(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean());
            routes.Launched = ReadTime(reader);
            routes.Searched = ReadTime(reader);
            routes.Own = ReadRoute(reader);
            for (int peer = 0; peer < routes.Peers.Length; peer++)
            {
                routes.Peers[peer] = ReadRoute(reader);
            }

            return memory;
        }
        catch (Exception error) when (error is EndOfStreamException or ArgumentOutOfRangeException or FormatException)
        {
            throw new InvalidDataException("The saved mission is damaged.", error);
        }
    }

    /// <summary>A kilobyte or so.</summary>
    public byte[] Save()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write([Version, (byte)Pace, (byte)Routes.Reason]);
        writer.Write(SamplesTaken);
        writer.Write(BloomRaised);
        writer.Write(Scheduler.Readings);
        writer.Write(Scheduler.RecentSurprise);
        writer.Write(Scheduler.UsualSurprise);
        writer.Write(Scheduler.AwaitsConfirmation);
        WriteTime(writer, Routes.Launched);
        WriteTime(writer, Routes.Searched);
        foreach (PlannedRoute? route in Routes.Peers.Prepend(Routes.Own))
        {
            WriteRoute(writer, route);
        }

        return bytes.ToArray();
    }

    private static void WriteTime(BinaryWriter writer, DateTimeOffset? time) => writer.Write(time?.UtcTicks ?? -1);

    private static DateTimeOffset? ReadTime(BinaryReader reader) =>
        reader.ReadInt64() is >= 0 and long ticks ? new(ticks, TimeSpan.Zero) : null;

    private static void WriteRoute(BinaryWriter writer, PlannedRoute? route)
    {
        WriteTime(writer, route?.Time);
        writer.Write7BitEncodedInt(route?.Points.Count ?? 0);
        foreach (GeoPoint point in route?.Points ?? [])
        {
            writer.Write(point.Lat);
            writer.Write(point.Lon);
        }
    }

    private static PlannedRoute? ReadRoute(BinaryReader reader)
    {
        DateTimeOffset? time = ReadTime(reader);
        List<GeoPoint> points = [];
        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            points.Add(new(reader.ReadDouble(), reader.ReadDouble()));
        }

        return time is { } planned ? new(planned, points) : null;
    }
}
