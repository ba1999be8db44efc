using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace ChlEdge.Ground.Formats.NetCdf;

/// <summary>NetCDF's types of value, numbered as the classic format numbers them.</summary>
internal enum ClassicType
{
    Byte = 1,
    Char,
    Short,
    Int,
    Float,
    Double,
    UByte,
    UShort,
    UInt,
    Int64,
    UInt64,
}

internal static class ClassicTypes
{
    /// <summary>The tags that open the lists of a classic header.</summary>
    public const int DimensionList = 10,
        VariableList = 11,
        AttributeList = 12;

    public static int Bytes(this ClassicType type) =>
        type switch
        {
            ClassicType.Byte or ClassicType.UByte or ClassicType.Char => 1,
            ClassicType.Short or ClassicType.UShort => 2,
            ClassicType.Int or ClassicType.UInt or ClassicType.Float => 4,
            ClassicType.Double or ClassicType.Int64 or ClassicType.UInt64 => 8,
            _ => throw new InvalidDataException($"type {(int)type} is unknown"),
        };

    /// <summary>Numbers in this machine's byte order, as <see cref="Metadata"/> holds them.</summary>
    public static object AsAttribute(this ClassicType type, byte[] bytes) =>
        type switch
        {
            ClassicType.Float => Array.ConvertAll(MemoryMarshal.Cast<byte, float>(bytes).ToArray(), value =>
                (double)value
            ),
            ClassicType.Double => MemoryMarshal.Cast<byte, double>(bytes).ToArray(),
            _ => Array.ConvertAll(new CfPacking(type).Unpack<double>(bytes), value => (long)value),
        };

    /// <summary>Turns big-endian values into this machine's order, or back.</summary>
    public static void SwapBytes(this ClassicType type, Span<byte> values)
    {
        switch (type.Bytes())
        {
            case 2:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, short>(values),
                    MemoryMarshal.Cast<byte, short>(values)
                );
                break;
            case 4:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, int>(values),
                    MemoryMarshal.Cast<byte, int>(values)
                );
                break;
            case 8:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, long>(values),
                    MemoryMarshal.Cast<byte, long>(values)
                );
                break;
        }
    }
}
