using System.Reflection;
using System.Runtime.InteropServices;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Text.Files;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ChlEdge.Ground.Formats.NetCdf;

/// <summary>Reads NetCDF-4 and plain HDF5.</summary>
internal sealed class Hdf5Reader
{
    private const int DeepestGroup = 8;
    private const int MostObjects = 20_000;
    private const double LargestChunkBytes = 1 << 29;
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.Public;

    private readonly string _path;
    private readonly GuardedStream _stream;
    private readonly NativeFile _file;
    private readonly List<Variable> _variables = [];
    private readonly Dictionary<NativeObjectReference1, string> _dimensionNames = [];
    private int _objects;

    private Hdf5Reader(string path, GuardedStream stream)
    {
        _path = path;
        _stream = stream;
        _file = H5File.Open(_stream, leaveOpen: true);
    }

    public static InputException BinnedFile(string path) =>
        new(
            $"{path} is a Level-3 binned file: tables of sums by bin number, and not a concentration grid. Get the Level-3 mapped (L3m) NetCDF file of the same date instead."
        );

    public static Dataset Open(SourceFile file)
    {
        var reader = new Hdf5Reader(file.Path, new GuardedStream(file.Stream));
        reader.List(reader._file, "", 0);
        bool isNetCdf =
            reader._variables.Any(variable => variable.Attributes.Text("CLASS") == "DIMENSION_SCALE")
            || reader._file.AttributeExists("_NCProperties");
        return new(file.Path, isNetCdf ? "NetCDF-4" : "HDF5", reader.AttributesOf(reader._file), reader._variables);
    }

    private static ClassicType? TypeOf(IH5DataType type) =>
        (type.Class, type.Size) switch
        {
            (H5DataTypeClass.String, _) => ClassicType.Char,
            (H5DataTypeClass.VariableLength, _) when type.VariableLength.BaseType.Size == 1 => ClassicType.Char,
            (H5DataTypeClass.FloatingPoint, 4) => ClassicType.Float,
            (H5DataTypeClass.FloatingPoint, 8) => ClassicType.Double,
            (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? ClassicType.Byte : ClassicType.UByte,
            (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? ClassicType.Short : ClassicType.UShort,
            (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? ClassicType.Int : ClassicType.UInt,
            (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? ClassicType.Int64 : ClassicType.UInt64,
            _ => null,
        };

    private static byte[] BytesOf(IH5Attribute attribute) =>
        attribute.Type.Size switch
        {
            1 => attribute.Read<byte[]>(),
            2 => MemoryMarshal.AsBytes(attribute.Read<short[]>().AsSpan()).ToArray(),
            4 => MemoryMarshal.AsBytes(attribute.Read<int[]>().AsSpan()).ToArray(),
            _ => MemoryMarshal.AsBytes(attribute.Read<long[]>().AsSpan()).ToArray(),
        };

    private static object? Inside(object? owner, string property) =>
        owner?.GetType().GetProperty(property, Hidden)?.GetValue(owner);

    /// <summary>PureHDF gives numbers as they are stored, and keeps their byte order to itself. A test pins the names used here.</summary>
    private static byte[] InOwnOrder(byte[] bytes, ClassicType type, object? description)
    {
        if (Inside(Inside(description, "BitField"), "ByteOrder")?.ToString() == "BigEndian")
        {
            type.SwapBytes(bytes);
        }

        return bytes;
    }

    private void List(IH5Group group, string prefix, int depth)
    {
        _stream.Renew();
        foreach (IH5Object child in group.Children().Take(MostObjects + 1).ToArray())
        {
            if (++_objects > MostObjects)
            {
                throw new InputException($"{_path} has more than the {MostObjects:N0} variables and groups allowed.");
            }

            if (child is IH5Group { Name: "level-3_binned_data" or "Level-3 Binned Data" })
            {
                throw BinnedFile(_path);
            }

            if (child is IH5Group inner && depth < DeepestGroup)
            {
                List(inner, $"{prefix}{child.Name}/", depth + 1);
            }
            else if (
                child is NativeDataset set
                && set.Space.Type != H5DataspaceType.Null
                && TypeOf(set.Type) is { } type
                && AttributesOf(set) is var attributes
                && !attributes.Text("NAME").StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal)
            )
            {
                _variables.Add(
                    new Stored(
                        this,
                        set,
                        prefix + set.Name.Replace("_nc4_non_coord_", "", StringComparison.Ordinal),
                        type,
                        attributes
                    )
                );
            }
        }
    }

    private Metadata AttributesOf(IH5Object owner) =>
        new(() =>
        {
            _stream.Renew();
            return owner
                .Attributes()
                .Select(attribute => (attribute.Name, new Lazy<object?>(() => ValueOf(attribute))));
        });

    private object? ValueOf(IH5Attribute attribute)
    {
        _stream.Renew();
        double count = attribute.Space.Dimensions.Aggregate(1.0, (total, length) => total * length);
        if (attribute.Space.Type == H5DataspaceType.Null || count == 0 || count * attribute.Type.Size > _stream.Length)
        {
            return null;
        }

        return TypeOf(attribute.Type) switch
        {
            null => null,
            ClassicType.Char => string.Join(attribute.Type.Size == 1 ? "" : " ", attribute.Read<string[]>()),
            ClassicType type => type.AsAttribute(
                InOwnOrder(BytesOf(attribute), type, Inside(attribute, "InternalElementDataType"))
            ),
        };
    }

    private string[] DimensionsOf(NativeDataset set, Metadata attributes)
    {
        _stream.Renew();
        if (!set.AttributeExists("DIMENSION_LIST"))
        {
            return
            [
                .. Enumerable
                    .Range(0, set.Space.Rank)
                    .Select(axis => axis == 0 && attributes.Text("CLASS") == "DIMENSION_SCALE" ? set.Name : ""),
            ];
        }

        return
        [
            .. set.Attribute("DIMENSION_LIST")
                .Read<NativeObjectReference1[]?[]>()
                .Select(scales => scales is [var scale, ..] ? NameOf(scale) : ""),
        ];

        string NameOf(NativeObjectReference1 scale)
        {
            _stream.Renew();
            return _dimensionNames.TryGetValue(scale, out string? name)
                ? name
                : _dimensionNames[scale] = _file.Get(scale).Name;
        }
    }

    private sealed class Stored(
        Hdf5Reader reader,
        NativeDataset set,
        string path,
        ClassicType type,
        Metadata attributes
    ) : Variable(path, [.. set.Space.Dimensions.Select(length => checked((int)length))], type, attributes)
    {
        public override string[] Dimensions => field ??= reader.DimensionsOf(set, Attributes);

        public override bool HoldsStrings => !IsNumeric && set.Type.Size > 1;

        public override string[] ReadStrings()
        {
            if (!HoldsStrings)
            {
                return base.ReadStrings();
            }

            reader._stream.Renew();
            return Count * set.Type.Size <= MostValues
                ? [.. set.Read<string?[]>(Access(Shape)).Select(text => text ?? "")]
                : throw new InvalidDataException($"{this} claims too much text");
        }

        public override byte[] ReadBytes(int[] start, int[] count)
        {
            byte[] bytes = new byte[CheckedCount(count) * Type.Bytes()];
            if (bytes.Length > 0)
            {
                reader._stream.Renew();
                Selection? block =
                    count.Length == 0
                        ? null
                        : new HyperslabSelection(
                            count.Length,
                            Array.ConvertAll(start, index => (ulong)index),
                            Array.ConvertAll(count, length => (ulong)length)
                        );
                try
                {
                    set.Read(Access(count), bytes, block);
                }
                catch (Exception error)
                    when (error.GetBaseException().Message.StartsWith("Could not find filter", StringComparison.Ordinal)
                    )
                {
                    throw new InputException(
                        $"{reader._path}: {this} is compressed by szip or another rare filter. Rewrite the file with nccopy -F none, or h5repack -f GZIP=4."
                    );
                }
            }

            return InOwnOrder(bytes, Type, Inside(set, "InternalDataType"));
        }

        /// <summary>A block is read row by row, so the cache must hold every chunk that one step along the first axis meets.</summary>
        private H5DatasetAccess Access(int[] count)
        {
            if (
                set.Layout.Class == H5DataLayoutClass.VirtualStorage
                || Inside(set, "InternalExternalFileList") is not null
            )
            {
                throw new InputException(
                    $"{reader._path}: {this} is stored in other files, which are not opened. Copy it into one with nccopy or h5repack."
                );
            }

            ulong[] chunk = set.Layout.Class == H5DataLayoutClass.Chunked ? set.Layout.Chunks : [];
            double chunkBytes = chunk
                .Take(count.Length)
                .Aggregate((double)set.Type.Size, (bytes, length) => bytes * length);
            if (chunkBytes > LargestChunkBytes)
            {
                throw new InvalidDataException($"{this} claims chunks of {chunkBytes / 1e6:0} MB");
            }

            int shared = Array.FindIndex(chunk, length => length > 1);
            double chunks = chunk
                .Zip(count, (length, wanted) => Math.Ceiling((wanted - 1.0) / length) + 1)
                .Skip(shared + 1)
                .Aggregate(1.0, (total, along) => total * along);
            return new(
                ChunkCache: new SimpleReadingChunkCache(
                    (int)Math.Clamp(chunks + 1, 2, 1e6),
                    (ulong)Math.Min(2 * LargestChunkBytes, (chunks + 1) * chunkBytes)
                )
            );
        }
    }
}
