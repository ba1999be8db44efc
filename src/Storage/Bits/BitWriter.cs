using System.Numerics;
using System.Text;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Storage.Bits;

/// <summary>
/// Packs fields without gaps, most significant bit first. A value that does not fit its field is an error.
/// </summary>
internal sealed class BitWriter
{
    /// <summary>Seconds since the year 1, which holds any time that a clock can jump to.</summary>
    public const int TimeBits = 39;

    public const long MostCount = (1L << 61) - 1;

    private byte[] _bytes = new byte[64];

    public int Length { get; private set; }

    public BitWriter Bits(long value, int bits)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits == 64 ? 0 : value >>> bits, 0, nameof(value));
        if (Length + bits > 8 * _bytes.Length)
        {
            Array.Resize(ref _bytes, 2 * _bytes.Length);
        }

        while (bits > 0)
        {
            int free = 8 - (Length & 7),
                taken = Math.Min(free, bits);
            bits -= taken;
            _bytes[Length >> 3] |= (byte)(((value >>> bits) & ((1 << taken) - 1)) << (free - taken));
            Length += taken;
        }

        return this;
    }

    public BitWriter Flag(bool value) => Bits(value ? 1 : 0, 1);

    /// <summary>An exponential Golomb code: order + 1 bits below 2^order, and two more for each doubling.</summary>
    public BitWriter Count(long value, int order = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)value, (ulong)MostCount, nameof(value));
        int width = Width(value, order);
        return Bits(0, width - order - 1).Bits(value + (1L << order), width);
    }

    public BitWriter Signed(long value, int order = 0) => Count(Fold(value), order);

    /// <summary>
    /// Values that lie near each other: the first, the order of code that suits their steps best, and the steps.
    /// </summary>
    public BitWriter Column(IReadOnlyList<long> values)
    {
        long[] steps = [.. values.Skip(1).Select((value, before) => Fold(value - values[before]))];
        if (values.Count > 0)
        {
            Signed(values[0], order: 14);
        }

        if (steps.Length > 0)
        {
            int order = Enumerable.Range(0, 32).MinBy(order => CodeBits(steps, order));
            Bits(order, 5);
            Array.ForEach(steps, step => Count(step, order));
        }

        return this;
    }

    /// <summary>A tally in 13 bits: exact below 256, and within 1% below the truth above.</summary>
    public BitWriter Rough(long value)
    {
        int shift = Math.Max(0, BitOperations.Log2((ulong)value) - 7);
        return Bits(shift, 5).Bits(value >> shift, 8);
    }

    /// <summary>A time to the second.</summary>
    public BitWriter Time(DateTimeOffset time) => Bits(time.UtcTicks / TimeSpan.TicksPerSecond, TimeBits);

    public BitWriter ExactTime(DateTimeOffset time) => Bits(time.UtcTicks, 62);

    public BitWriter Exact(double value) => Bits(BitConverter.DoubleToInt64Bits(value), 64);

    /// <summary>A place to 0.0001 degrees, in 43 bits.</summary>
    public BitWriter Place(GeoPoint place) =>
        Bits(Degrees.Lat(place) + Degrees.NoLat, 21).Bits(Degrees.Lon(place) + (2 * Degrees.NoLat), 22);

    public BitWriter ExactPlace(GeoPoint place) => Exact(place.Lat).Exact(place.Lon);

    /// <summary>Places in a row, to a multiple of 0.0001 degrees.</summary>
    public BitWriter Path(IReadOnlyList<GeoPoint> places, int multiple = 1) =>
        Count(places.Count, order: 3)
            .Column([.. places.Select(place => (long)Math.Round((double)Degrees.Lat(place) / multiple))])
            .Column([.. places.Select(place => (long)Math.Round((double)Degrees.Lon(place) / multiple))]);

    public BitWriter Bytes(ReadOnlySpan<byte> bytes)
    {
        Count(bytes.Length, order: 8);
        foreach (byte value in bytes)
        {
            Bits(value, 8);
        }

        return this;
    }

    public BitWriter Text(string text) => Bytes(Encoding.UTF8.GetBytes(text));

    public BitWriter Maybe<T>(T? value, Func<T, BitWriter> write)
        where T : struct
    {
        Flag(value.HasValue);
        return value is { } present ? write(present) : this;
    }

    public BitWriter List<T>(IReadOnlyCollection<T> items, Func<T, BitWriter> write) =>
        items.Aggregate(Count(items.Count), (_, item) => write(item));

    /// <summary>What has been written, with zeros to the end of the last byte.</summary>
    public byte[] ToArray() => _bytes[..((Length + 7) / 8)];

    private static long Fold(long value) => (value << 1) ^ (value >> 63);

    private static int Width(long value, int order) => BitOperations.Log2((ulong)(value + (1L << order))) + 1;

    private static long CodeBits(long[] values, int order)
    {
        long bits = 0;
        foreach (long value in values)
        {
            bits += (2 * Width(value, order)) - order - 1;
        }

        return bits;
    }
}
