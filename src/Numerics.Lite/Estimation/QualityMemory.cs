using ChlEdge.Numerics.Quality;

namespace ChlEdge.Numerics.Estimation;

/// <summary>What the quality tests remember of one sensor.</summary>
internal sealed class QualityMemory
{
    /// <summary>
    /// Surprises wait until this many are held and one more agrees, so that a pair of bubbles is no bloom.
    /// </summary>
    public const int MostHeld = 2;

    /// <summary>The latest reading that was merged.</summary>
    public Sample? Last { get; set; }

    public FlatRun Flat { get; set; }

    /// <summary>The surprises that wait, oldest first.</summary>
    public List<Outcome> Held { get; } = new(MostHeld + 1);

    public void Save(BinaryWriter writer)
    {
        writer.Write(Last.HasValue);
        Write(writer, Last?.Time ?? default, Last?.Log10 ?? 0);
        Write(writer, Flat.Start, Flat.LowChl);
        Write(writer, Flat.End, Flat.HighChl);
        writer.Write(Flat.Count);
        writer.Write((byte)Held.Count);
        foreach ((Reading reading, _, QualityFlags flags, double surprise) in Held)
        {
            Write(writer, reading.Time, reading.Chl);
            writer.Write(reading.Position.Lat);
            writer.Write(reading.Position.Lon);
            writer.Write([
                (byte)flags.GrossRange,
                (byte)flags.Spike,
                (byte)flags.RateOfChange,
                (byte)flags.FlatLine,
                (byte)flags.Gate,
            ]);
            writer.Write(surprise);
        }
    }

    public void Load(BinaryReader reader)
    {
        bool any = reader.ReadBoolean();
        (DateTimeOffset time, double log10) = Read(reader);
        Last = any ? new(time, log10) : null;
        (DateTimeOffset start, double low) = Read(reader);
        (DateTimeOffset end, double high) = Read(reader);
        Flat = new(start, end, low, high, reader.ReadInt32());
        for (int left = reader.ReadByte(); left > 0; left--)
        {
            (time, double chl) = Read(reader);
            var reading = new Reading(time, new(reader.ReadDouble(), reader.ReadDouble()), chl);
            Held.Add(new(reading, Verdict.Held, new(Next(), Next(), Next(), Next(), Next()), reader.ReadDouble()));
        }

        Grade Next() => (Grade)reader.ReadByte();
    }

    private static void Write(BinaryWriter writer, DateTimeOffset time, double value)
    {
        writer.Write(time.UtcTicks);
        writer.Write(value);
    }

    private static (DateTimeOffset Time, double Value) Read(BinaryReader reader) =>
        (new(reader.ReadInt64(), TimeSpan.Zero), reader.ReadDouble());
}
