using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Files;
using Attributes = (string Name, object Value)[];

namespace ChlEdge.Ground.Formats.Writing;

/// <summary>
/// CF-1.8 in the classic format with 64-bit offsets, which every NetCDF library opens and which is written at the speed
/// of the disk. Time is the record dimension, so there is no limit on the length of a series.
/// </summary>
internal static class NetCdfWriter
{
    private const int Lat = 0,
        Lon = 1,
        Time = 2,
        Ends = 3;
    private const float FloatFill = -32767;
    private const int IntegerFill = -1;

    public static Attributes TimeAttributes =>
        [
            ("standard_name", "time"),
            ("units", "seconds since 1970-01-01 00:00:00"),
            ("calendar", "standard"),
            ("axis", "T"),
        ];

    public static Attributes Globals(string title) =>
        [
            ("Conventions", "CF-1.8"),
            ("title", title),
            ("source", $"ChlEdge {typeof(NetCdfWriter).Assembly.GetName().Version!.ToString(3)}"),
        ];

    public static void Write(string path, GridProduct product) => OutputFile.Write(path, file =>
        {
            (string, int)[] dimensions =
            [
                ("lat", product.Grid.Rows),
                ("lon", product.Grid.Columns),
                ("time", 0),
                ("nv", 2),
            ];
            ClassicFile.Write(
                file,
                product.Periods.Count > 0 ? dimensions : dimensions[..Time],
                product.Periods.Count,
                Globals(product.Title),
                [
                    .. TimeVariables(product.Periods),
                    .. PlaceVariables(product.Axes),
                    .. product.Layers.Select(layer => Variable(layer, product.Axes, product.Cancel)),
                ]
            );
        });

    private static IEnumerable<ClassicVariable> TimeVariables(IReadOnlyList<Image> periods)
    {
        if (periods.Count == 0)
        {
            yield break;
        }

        bool bounded = periods.Any(period => period.End > period.Start);
        yield return Doubles(
            "time",
            [Time],
            bounded ? [.. TimeAttributes, ("bounds", "time_bnds")] : TimeAttributes,
            step => [Seconds(periods[step].Label)]
        );
        if (bounded)
        {
            yield return Doubles("time_bnds", [Time, Ends], [], step =>
                [Seconds(periods[step].Start), Seconds(periods[step].End)]
            );
        }

        static double Seconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;
    }

    private static ClassicVariable[] PlaceVariables(GridAxes axes) =>
        [
            Doubles("lat", [Lat], [("standard_name", "latitude"), ("units", "degrees_north"), ("axis", "Y")], _ =>
                axes.NorthFirst ? [.. axes.Lat.Reverse()] : axes.Lat
            ),
            Doubles("lon", [Lon], [("standard_name", "longitude"), ("units", "degrees_east"), ("axis", "X")], _ =>
                axes.Lon
            ),
            new(
                "crs",
                [],
                ClassicType.Int,
                [
                    ("grid_mapping_name", "latitude_longitude"),
                    ("semi_major_axis", 6378137.0),
                    ("inverse_flattening", 298.257223563),
                ],
                (_, bytes) => bytes.Clear()
            ),
        ];

    public static ClassicVariable Doubles(
        string name,
        int[] dimensions,
        Attributes attributes,
        Func<int, double[]> values
    ) =>
        new(name, dimensions, ClassicType.Double, attributes, (step, bytes) =>
            MemoryMarshal.AsBytes(values(step).AsSpan()).CopyTo(bytes)
        );

    private static ClassicVariable Variable(Layer layer, GridAxes axes, CancellationToken cancel)
    {
        Attributes attributes =
        [
            ("_FillValue", layer.IsInteger ? (object)IntegerFill : FloatFill),
            ("long_name", layer.LongName),
            ("units", layer.Units),
            ("grid_mapping", "crs"),
            .. layer.IsChlorophyll ? [("standard_name", Quantity.ChlorophyllStandardName)] : (Attributes)[],
        ];
        return new(
            layer.Name,
            layer.HasTime ? [Time, Lat, Lon] : [Lat, Lon],
            layer.IsInteger ? ClassicType.Int : ClassicType.Float,
            attributes,
            (step, bytes) =>
            {
                cancel.ThrowIfCancellationRequested();
                int columns = axes.Lon.Length;
                Span<float> stored = MemoryMarshal.Cast<byte, float>(bytes);
                for (int place = 0; place < axes.Lat.Length; place++)
                {
                    layer
                        .Maps[step]
                        .AsSpan(axes.RowStoredAt(place) * columns, columns)
                        .CopyTo(stored[(place * columns)..]);
                }

                if (layer.IsInteger)
                {
                    ToIntegers(stored);
                }
                else
                {
                    MarkGaps(stored);
                }
            }
        );
    }

    private static void ToIntegers(Span<float> values)
    {
        foreach (ref float value in values)
        {
            value = BitConverter.Int32BitsToSingle(float.IsFinite(value) ? (int)MathF.Round(value) : IntegerFill);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkGaps(Span<float> values)
    {
        foreach (ref float value in values)
        {
            value = float.IsFinite(value) ? value : FloatFill;
        }
    }
}
