using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Quality;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Messages;

/// <summary>
/// A reading as it travels and as the station keeps it: to the second, to 11 m, and to 0.05% or 0.00001 mg/m3.
/// </summary>
/// <param name="Seconds">Its time, from the year 1.</param>
/// <param name="Serial">Its number in the device's store, which tells equal readings of one second apart.</param>
/// <param name="LatCode">See <see cref="Degrees"/>.</param>
/// <param name="LonCode">See <see cref="Degrees"/>.</param>
/// <param name="ChlCode">1000 asinh(chl / 0.01): logarithmic, but with room for zero and below.</param>
/// <param name="Quality">The verdict in 4 bits, then the five grades in 3 each.</param>
internal readonly record struct LoggedReading(
    long Seconds,
    long Serial,
    int LatCode,
    int LonCode,
    int ChlCode,
    int Quality
)
{
    private const int QualityBits = 19;
    private const int NotANumber = short.MaxValue;
    private const double ChlKnee = 0.01;

    public DateTimeOffset Time => BitReader.TimeOf(Seconds);

    /// <summary>Not valid if the reading had no place.</summary>
    public GeoPoint Position =>
        Math.Abs(LatCode) == Degrees.NoLat
            ? new(double.NaN, double.NaN)
            : new(LatCode / 1e4, Math.Clamp(LonCode / 1e4, -180, 180));

    /// <summary>In mg/m3, without digits that the code does not carry. NaN if the sensor gave no number.</summary>
    public double Chl =>
        Math.Abs(ChlCode) == NotANumber ? double.NaN : Math.Round(ChlKnee * Math.Sinh(ChlCode / 1000.0), ChlDecimals);

    /// <summary>
    /// What the device made of it. One that was taken before the device had a pack stays <see cref="Verdict.Held"/>.
    /// </summary>
    public Verdict Verdict => (Verdict)(Quality >> 15);

    public QualityFlags Flags => new(GradeAt(12), GradeAt(9), GradeAt(6), GradeAt(3), GradeAt(0));

    public bool IsRejected => Verdict >= Verdict.OutOfRange;

    public Reading Reading => new(Time, Position, Chl);

    private int ChlDecimals =>
        ChlCode switch
        {
            > 7600 => 3,
            > 5300 => 4,
            _ => 5,
        };

    public static LoggedReading Of(
        long serial,
        Reading reading,
        Verdict verdict = default,
        QualityFlags flags = default
    )
    {
        double chl = Math.Round(1000 * Math.Asinh(reading.Chl / ChlKnee));
        int grades =
            ((int)flags.GrossRange << 12)
            | ((int)flags.Spike << 9)
            | ((int)flags.RateOfChange << 6)
            | ((int)flags.FlatLine << 3)
            | (int)flags.Gate;
        return new(
            reading.Time.UtcTicks / TimeSpan.TicksPerSecond,
            serial,
            Degrees.Lat(reading.Position),
            Degrees.Lon(reading.Position),
            Math.Abs(chl) < NotANumber ? (int)chl : NotANumber,
            ((int)verdict << 15) | grades
        );
    }

    /// <summary>Column by column, since each reading is much like the one before.</summary>
    public static BitWriter Write(BitWriter writer, IReadOnlyList<LoggedReading> readings)
    {
        writer
            .Count(readings.Count - 1, order: 2)
            .Bits(readings[0].Seconds, BitWriter.TimeBits)
            .Column([.. readings.Skip(1).Select((reading, before) => reading.Seconds - readings[before].Seconds)])
            .Column([.. readings.Select((reading, index) => reading.Serial - index)])
            .Column([.. readings.Select(reading => (long)reading.LatCode)])
            .Column([.. readings.Select(reading => (long)reading.LonCode)])
            .Column([.. readings.Select(reading => (long)reading.ChlCode)]);
        int quality = 0;
        foreach (LoggedReading reading in readings)
        {
            writer.Maybe<int>(reading.Quality == quality ? null : quality = reading.Quality, changed =>
                writer.Bits(changed, QualityBits)
            );
        }

        return writer;
    }

    public static LoggedReading[] Read(BitReader reader)
    {
        int count = reader.CountUpTo(ReadingBatch.MaxReadings - 1, order: 2) + 1,
            quality = 0;
        long seconds = reader.Bits(BitWriter.TimeBits);
        long[] waits = reader.Column(count - 1, 1L << BitWriter.TimeBits);
        long[] serials = reader.Column(count, 1L << 48);
        long[] lats = reader.Column(count, Degrees.NoLat);
        long[] lons = reader.Column(count, 2 * Degrees.NoLat);
        long[] chls = reader.Column(count, NotANumber);
        var readings = new LoggedReading[count];
        for (int i = 0; i < count; i++)
        {
            seconds += i > 0 ? waits[i - 1] : 0;
            BitReader.TimeOf(seconds);
            quality = reader.Flag() ? reader.Small(QualityBits) : quality;
            readings[i] = new(seconds, serials[i] + i, (int)lats[i], (int)lons[i], (int)chls[i], quality);
        }

        return readings;
    }

    /// <summary>Whether both are reports of one reading, whatever was made of it.</summary>
    public bool IsSameAs(LoggedReading other) => this == other with { Quality = Quality };

    private Grade GradeAt(int shift) => (Grade)((Quality >> shift) & 7);
}
