using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChlEdge.Ground.Formats.Files;

namespace ChlEdge.Ground.Formats.NetCdf;

/// <summary>How stored numbers become values (CF sections 2.5.1 and 8.1). Gaps and limits are tested before scaling.</summary>
/// <param name="Type">The stored type.</param>
internal sealed record CfPacking(ClassicType Type)
{
    /// <summary>The numbers that stand for no value.</summary>
    public double[] Gaps { get; init; } = [];

    public double Least { get; init; } = double.MinValue;

    public double Most { get; init; } = double.MaxValue;

    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    public static CfPacking Of(Variable variable) => Of(variable.Type, variable.Attributes);

    /// <summary>Reads CF's attributes, and NASA's older Slope, Intercept and Fill.</summary>
    public static CfPacking Of(ClassicType stored, Metadata attributes)
    {
        bool unsigned =
            attributes.Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase)
            && stored is ClassicType.Byte or ClassicType.Short or ClassicType.Int;
        ClassicType type = !unsigned
            ? stored
            : stored switch
            {
                ClassicType.Byte => ClassicType.UByte,
                ClassicType.Short => ClassicType.UShort,
                _ => ClassicType.UInt,
            };
        double scale = attributes.Number("scale_factor", "Slope") is { } factor and not 0 ? factor : 1;
        double offset = attributes.Number("add_offset", "Intercept") ?? 0;
        (double? least, double? most) = attributes.Numbers("valid_range") is [double low, double high]
            ? (low, high)
            : (attributes.Number("valid_min"), attributes.Number("valid_max"));

        // Limits belong to the stored numbers. Some producers give them in units instead, which their type betrays.
        if (
            type is not (ClassicType.Float or ClassicType.Double)
            && (scale, offset) != (1, 0)
            && ((string[])["valid_range", "valid_min", "valid_max"]).Any(attributes.IsFloatingPoint)
            && Math.Max(Math.Abs(least ?? 0), Math.Abs(most ?? 0))
                < Math.Abs(offset) + (Math.Abs(scale) * Math.Pow(256, type.Bytes()))
        )
        {
            (least, most) = (
                ((scale > 0 ? least : most) - offset) / scale - 0.5,
                ((scale > 0 ? most : least) - offset) / scale + 0.5
            );
        }

        double[] gaps =
        [
            attributes.Number("_FillValue", "Fill", "bad_value_scaled") ?? DefaultFill(stored),
            .. attributes.Numbers("missing_value").Take(8),
        ];
        return new(type)
        {
            Gaps = [.. gaps.Select(AsStored).Distinct()],
            Least = least is { } first && double.IsFinite(first) ? AsStored(first) : double.MinValue,
            Most = most is { } last && double.IsFinite(last) ? AsStored(last) : double.MaxValue,
            Scale = scale,
            Offset = offset,
        };

        double AsStored(double value)
        {
            if (type == ClassicType.Float)
            {
                return Math.Clamp((float)value, float.MinValue, float.MaxValue);
            }

            return unsigned && value < 0 ? value + Math.Pow(256, type.Bytes()) : value;
        }
    }

    /// <summary>Values in their units, NaN where there is none.</summary>
    public T[] Unpack<T>(ReadOnlySpan<byte> bytes)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Type switch
        {
            ClassicType.Byte => Unpack<sbyte, T>(bytes),
            ClassicType.UByte or ClassicType.Char => Unpack<byte, T>(bytes),
            ClassicType.Short => Unpack<short, T>(bytes),
            ClassicType.UShort => Unpack<ushort, T>(bytes),
            ClassicType.Int => Unpack<int, T>(bytes),
            ClassicType.UInt => Unpack<uint, T>(bytes),
            ClassicType.Int64 => Unpack<long, T>(bytes),
            ClassicType.UInt64 => Unpack<ulong, T>(bytes),
            ClassicType.Float => Unpack<float, T>(bytes),
            _ => Unpack<double, T>(bytes),
        };

    /// <summary>What the NetCDF library leaves where nothing was written. Bytes have none.</summary>
    private static double DefaultFill(ClassicType type) =>
        type switch
        {
            ClassicType.Short => -32767,
            ClassicType.UShort => ushort.MaxValue,
            ClassicType.Int => -2147483647,
            ClassicType.UInt => uint.MaxValue,
            ClassicType.Int64 => long.MinValue + 2,
            ClassicType.UInt64 => ulong.MaxValue - 1,
            ClassicType.Float or ClassicType.Double => 9.9692099683868690e36,
            _ => double.NaN,
        };

    // Every pixel passes through here once, too soon for the runtime to promote the loop by itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[] Unpack<TStored, T>(ReadOnlySpan<byte> bytes)
        where TStored : unmanaged, INumber<TStored>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<TStored> stored = MemoryMarshal.Cast<byte, TStored>(bytes);
        T[] values = GC.AllocateUninitializedArray<T>(stored.Length);
        double[] gaps = Gaps;
        double least = Least;
        double most = Most;
        double scale = Scale;
        double offset = Offset;
        for (int i = 0; i < values.Length; i++)
        {
            double number = double.CreateTruncating(stored[i]);
            bool valid = number >= least && number <= most;
            foreach (double gap in gaps)
            {
                valid &= number != gap;
            }

            values[i] = valid ? T.CreateTruncating((number * scale) + offset) : T.NaN;
        }

        return values;
    }
}
