using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>Where and when the values of a NetCDF variable lie.</summary>
/// <param name="File">The file.</param>
/// <param name="Slab">The variable and its axes.</param>
/// <param name="Lat">Its latitudes: an axis, an array of a swath, or null where only the file's attributes place it.</param>
/// <param name="Lon">Its longitudes, likewise.</param>
/// <param name="Time">Its times, if it has any.</param>
internal sealed record GridLayout(Dataset File, ImageDimensions Slab, Variable? Lat, Variable? Lon, Variable? Time)
{
    private const int LongestAxis = 2_000_000;

    public bool IsSwath => Lat?.Shape.Length == 2;

    /// <summary>Null for a variable that is not an image.</summary>
    public static GridLayout? Of(Dataset file, Variable data)
    {
        int rank = data.Shape.Length;
        if (rank < 2 || !data.IsNumeric || file.Latitudes.Contains(data) || file.Longitudes.Contains(data))
        {
            return null;
        }

        Variable? lat = file.Latitudes.FirstOrDefault(axis => axis.Shape.Length == 1 && data.AxisOf(axis) >= 0);
        int rows = lat is null ? -1 : data.AxisOf(lat);
        Variable? lon = file.Longitudes.FirstOrDefault(axis =>
            axis.Shape.Length == 1 && data.AxisOf(axis, except: rows) >= 0
        );
        int columns = lon is null ? -1 : data.AxisOf(lon, except: rows);
        if (lat is null || lon is null)
        {
            // NASA names the columns of a swath's coordinates differently from those of its data, so lengths decide.
            rows = Enumerable
                .Range(0, rank - 1)
                .FirstOrDefault(
                    axis => file.Latitudes.Any(array => array.Shape.SequenceEqual(data.Shape.AsSpan(axis, 2))),
                    rank - 2
                );
            columns = rows + 1;
            bool Fits(Variable array) => array.Shape.SequenceEqual(data.Shape.AsSpan(rows, 2)) && array.Shape.Min() > 1;
            lat = file.Latitudes.FirstOrDefault(Fits);
            lon = file.Longitudes.FirstOrDefault(Fits);
            bool placed =
                lat is not null && lon is not null
                    ? !IsSampled(file)
                    : file.Latitudes.Count == 0
                        && NasaProducts.Edges(file.Attributes) is not null
                        && data.Name != "palette";
            if (!placed)
            {
                return null;
            }
        }

        bool Fills(int axis) => axis >= 0 && axis != rows && axis != columns;
        Variable? time = file.Times.FirstOrDefault(axis => axis.Shape.Length == 1 && Fills(data.AxisOf(axis)))
            ?? file.Times.FirstOrDefault(axis => axis.Count == 1);
        int images = time?.Shape.Length == 1 && Fills(data.AxisOf(time)) ? data.AxisOf(time) : -1;
        return new(file, new(data, rows, columns, images), lat, lon, time);
    }

    /// <summary>The centres of the rows and columns of a mapped image.</summary>
    public (double[] Lat, double[] Lon) Axes()
    {
        int rows = Slab.Data.Shape[Slab.RowAxis];
        int columns = Slab.Data.Shape[Slab.ColumnAxis];
        if (Math.Max(rows, columns) > LongestAxis)
        {
            throw new InvalidDataException($"it claims {columns} x {rows} pixels");
        }

        return Lat is null || Lon is null
            ? NasaProducts.Axes(NasaProducts.Edges(File.Attributes)!.Value, rows, columns)
            : (Coordinates(Lat), Coordinates(Lon));
    }

    /// <summary>The variable that labels a further axis, such as depth or wavelength.</summary>
    public Variable? Labels(int axis) =>
        File
            .Variables.Where(variable =>
                variable is { IsNumeric: true, Shape.Length: 1 } && Slab.Data.AxisOf(variable) == axis
            )
            .MaxBy(variable => variable.Name == Slab.Data.Dimensions[axis]);

    public bool IsVertical(int axis) =>
        Labels(axis) is { } labels
        && (
            labels.Attributes.Text("axis") == "Z"
            || labels.Attributes.Text("positive").Length > 0
            || labels.Heading.Has("depth", "deptht", "z", "lev", "level", "altitude")
        );

    /// <summary>An image without values for each time.</summary>
    public Image[] ReadPeriods()
    {
        if (Time is null)
        {
            return [Periods.Of(File.Attributes, File.Path)];
        }

        var clock = new CfTime(File.Path, Time);
        DateTimeOffset When(double count) =>
            CfTime.FromUnixSeconds(clock.UnixSeconds(count))
            ?? throw new InputException(
                $"{File.Path}: {Time} holds {count} {CellText.Shortened(Time.Units)}, which is no date from 1800 to 2199."
            );
        DateTimeOffset[] stamps =
            Time.Count <= LongestAxis
                ? [.. Coordinates(Time).Select(When)]
                : throw new InvalidDataException($"it claims {Time.Count} times");
        double[] bounds =
            File.Find(Time.Attributes.Text("bounds")) is { IsNumeric: true } ends && ends.Count == 2 * stamps.Length
                ? ends.Read()
                : [];
        if (bounds.Length > 0 && bounds.Chunk(2).All(pair => pair[0] <= pair[1]))
        {
            return
            [
                .. stamps.Select(
                    (stamp, i) => new Image(When(bounds[2 * i]), When(bounds[(2 * i) + 1]), []) { Stamp = stamp }
                ),
            ];
        }

        // An image cut from a series keeps the whole series' attributes, which are then too long to be its own.
        return
            stamps is [var only]
            && Periods.InAttributes(File.Attributes) is { } period
            && period.Start <= only
            && only <= period.End
            && (period.End - period.Start).TotalDays <= 32
            ? [period with { Stamp = only }]
            : [.. stamps.Select(stamp => Periods.At(stamp) with { Stamp = stamp })];
    }

    /// <summary>The limits of an axis are often stale or rounded, as after a change from -180 to 0-360, and are ignored.</summary>
    private static double[] Coordinates(Variable axis) =>
        (CfPacking.Of(axis) with { Least = double.MinValue, Most = double.MaxValue }).Unpack<double>(
            axis.ReadAllBytes()
        );

    /// <summary>A set of profiles or trajectories can also have two-dimensional coordinates.</summary>
    private static bool IsSampled(Dataset file) =>
        file.Attributes.Text("featureType", "cdm_data_type").ToLowerInvariant()
            is "point"
                or "timeseries"
                or "trajectory"
                or "profile"
                or "timeseriesprofile"
                or "trajectoryprofile";
}
