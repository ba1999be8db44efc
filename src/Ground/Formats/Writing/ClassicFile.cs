using System.Text;
using ChlEdge.Ground.Formats.NetCdf;

namespace ChlEdge.Ground.Formats.Writing;

/// <summary>A variable that takes a multiple of four bytes. Fill gives its values for a record, in this machine's byte order.</summary>
internal sealed record ClassicVariable(
    string Name,
    int[] Dimensions,
    ClassicType Type,
    (string Name, object Value)[] Attributes,
    Action<int, Span<byte>> Fill
);

/// <summary>Lays out a classic NetCDF file with 64-bit offsets (Unidata's File Format Specification, version 2).</summary>
internal static class ClassicFile
{
    /// <summary>A dimension of length zero is the record dimension.</summary>
    public static void Write(
        Stream file,
        (string Name, int Length)[] dimensions,
        int records,
        (string, object)[] attributes,
        ClassicVariable[] variables
    )
    {
        ILookup<bool, ClassicVariable> byRecord = variables.ToLookup(variable =>
            variable.Dimensions.Any(id => dimensions[id].Length == 0)
        );
        ClassicVariable[] stored = [.. byRecord[false], .. byRecord[true]];

        // The header holds offsets that depend on its own length, which they do not change.
        WriteHeader(0);
        long headerBytes = file.Position;
        file.Position = 0;
        WriteHeader(headerBytes);

        byte[] buffer = new byte[variables.Max(Size)];
        WriteValues(byRecord[false], 0);
        for (int record = 0; record < records; record++)
        {
            WriteValues(byRecord[true], record);
        }

        int Size(ClassicVariable variable) =>
            variable.Dimensions.Aggregate(variable.Type.Bytes(), (size, id) =>
                checked(size * Math.Max(1, dimensions[id].Length))
            );

        void WriteHeader(long dataStart)
        {
            file.Write("CDF\x02"u8);
            Integers(file, records, ClassicTypes.DimensionList, dimensions.Length);
            foreach ((string name, int length) in dimensions)
            {
                Text(file, name);
                Integers(file, length);
            }

            Attributes(file, attributes);
            Integers(file, ClassicTypes.VariableList, stored.Length);
            foreach (ClassicVariable variable in stored)
            {
                Text(file, variable.Name);
                Integers(file, [variable.Dimensions.Length, .. variable.Dimensions]);
                Attributes(file, variable.Attributes);
                Integers(file, (int)variable.Type, Size(variable), (int)(dataStart >> 32), (int)dataStart);
                dataStart += Size(variable);
            }
        }

        void WriteValues(IEnumerable<ClassicVariable> some, int record)
        {
            foreach (ClassicVariable variable in some)
            {
                Span<byte> bytes = buffer.AsSpan(0, Size(variable));
                variable.Fill(record, bytes);
                variable.Type.SwapBytes(bytes);
                file.Write(bytes);
            }
        }
    }

    private static void Attributes(Stream file, (string Name, object Value)[] attributes)
    {
        Integers(file, attributes.Length == 0 ? 0 : ClassicTypes.AttributeList, attributes.Length);
        foreach ((string name, object value) in attributes)
        {
            Text(file, name);
            Integers(
                file,
                value switch
                {
                    int whole => [(int)ClassicType.Int, 1, whole],
                    int[] many => [(int)ClassicType.Int, many.Length, .. many],
                    float single => [(int)ClassicType.Float, 1, BitConverter.SingleToInt32Bits(single)],
                    double wide =>
                    [
                        (int)ClassicType.Double,
                        1,
                        (int)(BitConverter.DoubleToInt64Bits(wide) >> 32),
                        (int)BitConverter.DoubleToInt64Bits(wide),
                    ],
                    _ => [(int)ClassicType.Char],
                }
            );
            if (value is string text)
            {
                Text(file, text);
            }
        }
    }

    private static void Text(Stream file, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Integers(file, bytes.Length);
        file.Write([.. bytes, .. new byte[-bytes.Length & 3]]);
    }

    private static void Integers(Stream file, params ReadOnlySpan<int> values)
    {
        foreach (int value in values)
        {
            file.Write([(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value]);
        }
    }
}
