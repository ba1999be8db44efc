using System.Buffers.Binary;
using System.Text;
using ChlEdge.Ground.Formats.Files;

namespace ChlEdge.Ground.Formats.NetCdf;

/// <summary>Reads classic NetCDF in its three versions: CDF-1, 64-bit offsets, and CDF-5 (Unidata's File Format Specification).</summary>
internal sealed class ClassicReader
{
    private const int MostAxes = 32;

    private readonly FileStream _file;
    private readonly long _length;
    private readonly int _version;

    private ClassicReader(FileStream file)
    {
        _file = file;
        _length = file.Length;
        _version = Bytes(4)[3];
    }

    public static Dataset Open(SourceFile file) => new ClassicReader(file.Stream).ReadHeader(file.Path);

    private static long Padded(long bytes) => (bytes + 3) & ~3;

    private Dataset ReadHeader(string path)
    {
        long records = Integer(_version == 5 ? 8 : 4);
        (string Name, long Length)[] dimensions = List(ClassicTypes.DimensionList, () => (Name(), Size()));
        Metadata attributes = Attributes();
        Entry[] entries = List(ClassicTypes.VariableList, () => ReadEntry(dimensions));

        // Records interleave their variables, each padded unless it is the only one. A file still being written gives no count.
        Entry[] recorded = [.. entries.Where(entry => entry.IsRecorded)];
        long recordBytes = recorded is [Entry only] ? only.Bytes : recorded.Sum(entry => Padded(entry.Bytes));
        if (records < 0)
        {
            records = recorded.Length == 0 ? 0 : (_length - recorded[0].Offset) / Math.Max(1, recordBytes);
        }
        foreach (Entry entry in entries.Where(entry => !entry.IsRecorded || records > 0))
        {
            if (
                entry.Offset < 0
                || entry.Offset + (entry.IsRecorded ? (records - 1.0) * recordBytes : 0) + entry.Bytes > _length
            )
            {
                throw new InvalidDataException($"it ends before the last value of {entry.Name}");
            }
        }

        return new(
            path,
            "classic NetCDF",
            attributes,
            [.. entries.Select(entry => new Stored(_file, entry, checked((int)records), recordBytes))]
        );
    }

    private Entry ReadEntry((string Name, long Length)[] dimensions)
    {
        string name = Name();
        (string Name, long Length)[] axes = Repeat(Size(), () =>
            Size() is var id && id < dimensions.Length
                ? dimensions[id]
                : throw new InvalidDataException($"{name} has an unknown dimension")
        );
        if (axes.Length > MostAxes || axes.Skip(1).Any(axis => axis.Length == 0))
        {
            throw new InvalidDataException($"{name} has impossible dimensions");
        }

        Metadata attributes = Attributes();
        var type = (ClassicType)Integer(4);

        // The stored size overflows at 4 GB, so it is worked out from the shape.
        _ = Integer(_version == 5 ? 8 : 4);
        return new(name, axes, type, attributes, Integer(_version == 1 ? 4 : 8));
    }

    private Metadata Attributes() => Metadata.Of(List(ClassicTypes.AttributeList, () =>
            {
                string name = Name();
                var type = (ClassicType)Integer(4);
                byte[] bytes = PaddedBytes(checked(Size() * type.Bytes()));
                type.SwapBytes(bytes);
                return (name, type == ClassicType.Char ? Encoding.UTF8.GetString(bytes) : type.AsAttribute(bytes));
            }));

    private T[] List<T>(int tag, Func<T> read) =>
        (Integer(4), Size()) switch
        {
            (_, 0) => [],
            (long found, long count) when found == tag => Repeat(count, read),
            _ => throw new InvalidDataException("its header is garbled"),
        };

    /// <summary>Grows as it reads, so that a false count meets the end of the file before it costs memory.</summary>
    private T[] Repeat<T>(long count, Func<T> read)
    {
        List<T> items = [];
        while (items.Count < count)
        {
            items.Add(count <= _length / 4 ? read() : throw new InvalidDataException("its header is garbled"));
        }

        return [.. items];
    }

    private string Name() => Encoding.UTF8.GetString(PaddedBytes(Size()));

    private long Size()
    {
        if (Integer(_version == 5 ? 8 : 4) is >= 0 and <= int.MaxValue and long size)
        {
            return size;
        }

        throw new InvalidDataException("its header is garbled");
    }

    private long Integer(int bytes) =>
        bytes == 4 ? BinaryPrimitives.ReadInt32BigEndian(Bytes(4)) : BinaryPrimitives.ReadInt64BigEndian(Bytes(8));

    private byte[] PaddedBytes(long count) => Bytes(Padded(count))[..(int)count];

    private byte[] Bytes(long count)
    {
        byte[] bytes =
            count <= _length - _file.Position
                ? new byte[count]
                : throw new InvalidDataException("it ends inside its header");
        _file.ReadExactly(bytes);
        return bytes;
    }

    private sealed record Entry(
        string Name,
        (string Name, long Length)[] Axes,
        ClassicType Type,
        Metadata Attributes,
        long Offset
    )
    {
        public bool IsRecorded => Axes is [(_, 0), ..];

        /// <summary>Of the whole variable, or of its part in one record.</summary>
        public long Bytes { get; } =
            Axes.Aggregate((long)Type.Bytes(), (bytes, axis) => checked(bytes * Math.Max(1, axis.Length)));
    }

    private sealed class Stored(FileStream file, Entry entry, int records, long recordBytes)
        : Variable(
            entry.Name,
            [.. entry.Axes.Select(axis => axis.Length == 0 ? records : (int)axis.Length)],
            entry.Type,
            entry.Attributes
        )
    {
        public override string[] Dimensions { get; } = [.. entry.Axes.Select(axis => axis.Name)];

        public override byte[] ReadBytes(int[] start, int[] count)
        {
            long[] strides = new long[Shape.Length];
            for (int axis = Shape.Length - 1; axis >= 0; axis--)
            {
                strides[axis] = axis switch
                {
                    0 when entry.IsRecorded => recordBytes,
                    _ when axis == Shape.Length - 1 => Type.Bytes(),
                    _ => strides[axis + 1] * Shape[axis + 1],
                };
            }

            // One read takes as many of the last axes as lie together in the file.
            int outer = Shape.Length;
            long run = Type.Bytes();
            while (outer > 0 && strides[outer - 1] == run)
            {
                run *= count[--outer];
            }

            byte[] bytes = new byte[CheckedCount(count) * Type.Bytes()];
            long first = entry.Offset + start.Zip(strides, (index, stride) => index * stride).Sum();
            for (int done = 0; done < bytes.Length; done += (int)run)
            {
                long offset = first,
                    place = done / run;
                for (int axis = outer - 1; axis >= 0; place /= count[axis--])
                {
                    offset += place % count[axis] * strides[axis];
                }

                file.Position = offset;
                file.ReadExactly(bytes, done, (int)run);
            }

            Type.SwapBytes(bytes);
            return bytes;
        }
    }
}
