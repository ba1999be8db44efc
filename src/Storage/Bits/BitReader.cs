using System.Text;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Storage.Bits;

/// <summary>
/// Reads what <see cref="BitWriter"/> wrote. Whatever is cut short or out of range throws
/// <see cref="InvalidDataException"/>, and no count is believed that the remaining bits could not hold.
/// </summary>
internal sealed class BitReader(byte[] bytes)
{
    private int _position;

    public int BitsLeft => (8 * bytes.Length) - _position;

    public static InvalidDataException Invalid(string what) => new($"it holds {what}");

    public static long Within(long value, long least, long most) =>
        value >= least && value <= most ? value : throw Invalid($"{value} where {least} to {most} is allowed");

    public static DateTimeOffset TimeOf(long seconds) =>
        new(
            Within(seconds, 0, DateTimeOffset.MaxValue.UtcTicks / TimeSpan.TicksPerSecond) * TimeSpan.TicksPerSecond,
            TimeSpan.Zero
        );

    public long Bits(int bits)
    {
        long value = bits <= BitsLeft ? 0 : throw new InvalidDataException("it is cut short");
        while (bits > 0)
        {
            int left = 8 - (_position & 7),
                taken = Math.Min(left, bits);
            value = (value << taken) | (uint)((bytes[_position >> 3] >> (left - taken)) & ((1 << taken) - 1));
            _position = _position + taken;
            bits = bits - taken;
        }

        return value;
    }

    public int Small(int bits) => (int)Bits(bits);

    public bool Flag() => Bits(1) == 1;

    public long Count(int order = 0)
    {
        int width = order;
        while (!Flag())
        {
            Within(++width, 0, 61);
        }

        return Within((1L << width) + Bits(width) - (1L << order), 0, BitWriter.MostCount);
    }

    public int CountUpTo(int most, int order = 0) => (int)Within(Count(order), 0, most);

    public long Signed(int order = 0)
    {
        long folded = Count(order);
        return (folded >> 1) ^ -(folded & 1);
    }

    public long[] Column(int count, long limit)
    {
        long[] values = new long[Within(count, 0, BitsLeft)];
        for (int i = 0, order = 0; i < count; i++)
        {
            order = i == 1 ? Small(5) : order;
            values[i] = Within(i == 0 ? Signed(order: 14) : values[i - 1] + Signed(order), -limit, limit);
        }

        return values;
    }

    public long Rough()
    {
        int shift = Small(5);
        return Bits(8) << shift;
    }

    public DateTimeOffset Time() => TimeOf(Bits(BitWriter.TimeBits));

    public DateTimeOffset ExactTime() => new(Within(Bits(62), 0, DateTimeOffset.MaxValue.UtcTicks), TimeSpan.Zero);

    public double Exact() => BitConverter.Int64BitsToDouble(Bits(64));

    public GeoPoint Place() => Degrees.Place(Bits(21) - Degrees.NoLat, Bits(22) - (2 * Degrees.NoLat));

    public GeoPoint ExactPlace() => new(Exact(), Exact());

    public GeoPoint[] Path(int most, int multiple = 1)
    {
        int count = CountUpTo(most, order: 3);
        long[] lats = Column(count, Degrees.NoLat);
        long[] lons = Column(count, 2 * Degrees.NoLat);
        return [.. lats.Zip(lons, (lat, lon) => Degrees.Place(lat * multiple, lon * multiple))];
    }

    public byte[] Bytes()
    {
        byte[] value = new byte[CountUpTo(BitsLeft / 8, order: 8)];
        for (int i = 0; i < value.Length; i++)
        {
            value[i] = (byte)Bits(8);
        }

        return value;
    }

    public string Text() => Encoding.UTF8.GetString(Bytes());

    public T? Maybe<T>(Func<T> read)
        where T : struct => Flag() ? read() : null;

    public List<T> List<T>(Func<T> read)
    {
        List<T> items = [];
        for (int left = CountUpTo(BitsLeft); left > 0; left--)
        {
            items.Add(read());
        }

        return items;
    }
}
