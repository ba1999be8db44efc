using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Moorings;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Missions;

// A mission's memory as bytes, exact to the bit. The belief is saved apart, since it is large and changes by readings alone.
internal sealed partial class Mission
{
    private const byte StateVersion = 1;

    /// <summary>Resumes from what <see cref="Estimator.Save"/> and <see cref="SaveState"/> gave.</summary>
    /// <exception cref="InvalidDataException">They are damaged, or were saved with another prior or other settings.</exception>
    public static Mission Restore(Prior prior, MissionSettings settings, byte[] belief, byte[] state)
    {
        var mission = new Mission(prior, settings)
        {
            Estimator = Estimator.Restore(prior, WithPeers(settings), belief),
        };
        mission.LoadState(state);
        return mission;
    }

    /// <summary>All but the belief: a kilobyte or so.</summary>
    public byte[] SaveState()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write([StateVersion, (byte)_pace, (byte)_helm.Reason]);
        writer.Write(_samples);
        writer.Write(_bloomRaised);
        writer.Write(_scheduler.Readings);
        writer.Write(_scheduler.RecentSurprise);
        writer.Write(_scheduler.UsualSurprise);
        writer.Write(_scheduler.AwaitsConfirmation);
        Write(writer, _helm.Launched);
        Write(writer, _helm.Searched);
        foreach (PlannedRoute? course in _helm.Peers.Prepend(_helm.Own))
        {
            Write(writer, course?.Time);
            writer.Write7BitEncodedInt(course?.Points.Count ?? 0);
            foreach (GeoPoint point in course?.Points ?? [])
            {
                writer.Write(point.Lat);
                writer.Write(point.Lon);
            }
        }

        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The state is damaged, or of a later version.</exception>
    public void LoadState(byte[] state)
    {
        using var reader = new BinaryReader(new MemoryStream(state));
        try
        {
            if (reader.ReadByte() != StateVersion)
            {
                throw new InvalidDataException("The saved mission comes from a newer ChlEdge.");
            }

            _pace = (SampleReason)reader.ReadByte();
            _helm.Reason = (PlanReason)reader.ReadByte();
            _samples = reader.ReadInt32();
            _bloomRaised = reader.ReadBoolean();
            _scheduler = new(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean());
            _helm.Launched = ReadTime(reader);
            _helm.Searched = ReadTime(reader);
            _helm.Own = ReadCourse(reader);
            for (int peer = 0; peer < _helm.Peers.Length; peer++)
            {
                _helm.Peers[peer] = ReadCourse(reader);
            }
        }
        catch (Exception error) when (error is EndOfStreamException or ArgumentOutOfRangeException or FormatException)
        {
            throw new InvalidDataException("The saved mission is damaged.", error);
        }
    }

    private static void Write(BinaryWriter writer, DateTimeOffset? time) => writer.Write(time?.UtcTicks ?? -1);

    private static DateTimeOffset? ReadTime(BinaryReader reader) =>
        reader.ReadInt64() is >= 0 and long ticks ? new(ticks, TimeSpan.Zero) : null;

    private static PlannedRoute? ReadCourse(BinaryReader reader)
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
