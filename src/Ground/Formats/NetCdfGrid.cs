using System.Globalization;
using ChlEdge.Link.Files;
using ChlEdge.Numerics.Geography;
using PureHDF;
using PureHDF.Selections;

namespace ChlEdge.Ground.Formats;

/// <summary>Reads a NetCDF-4 grid: a NASA Level-3 image, or a CF series with a time axis.</summary>
internal static class NetCdfGrid
{
    private static readonly string[] ChlorophyllNames = ["chlor_a", "chl", "chlorophyll", "chla"];

    public static Archive Read(string path, Box? box, string? variable)
    {
        using FileStream stream = InputFile.Open(path);
        try
        {
            using var file = H5File.Open(stream);
            Dictionary<string, IH5Dataset> sets = file.Children().OfType<IH5Dataset>().ToDictionary(set => set.Name.ToLowerInvariant());
            IH5Dataset Find(params string[] names) => names.Select(name => sets.GetValueOrDefault(name.ToLowerInvariant())).FirstOrDefault(set => set is not null)
                ?? throw new InputException($"{path} has no variable named {string.Join(" or ", names)}. It has {string.Join(", ", sets.Values.Select(set => set.Name))}.");

            IH5Dataset data = Find(variable is null ? ChlorophyllNames : [variable]);
            double[] lat = Numbers(Find("lat", "latitude")), lon = Numbers(Find("lon", "longitude"));
            Box area = box ?? new(lon.Min() - 1e-6, -90, lon.Min() + 360, 90);
            int[] rows = [.. Enumerable.Range(0, lat.Length).Where(i => lat[i] >= area.South && lat[i] <= area.North).OrderBy(i => lat[i])];
            int[] columns = [.. Enumerable.Range(0, lon.Length).Where(i => area.EastOfWest(lon[i]) <= area.WidthDegrees).OrderBy(i => area.EastOfWest(lon[i]))];
            if (rows.Length < 2 || columns.Length < 2)
            {
                throw new InputException($"the box {area} holds fewer than 2 x 2 pixels of {path}, which covers {new Box(lon.Min(), lat.Min(), lon.Max(), lat.Max())}.");
            }

            double lonSpan = area.EastOfWest(lon[columns[^1]]) - area.EastOfWest(lon[columns[0]]);
            var grid = new GeoGrid(new(lat[rows[0]], lon[columns[0]]), (lat[rows[^1]] - lat[rows[0]]) / (rows.Length - 1), lonSpan / (columns.Length - 1), rows.Length, columns.Length);
            (DateTimeOffset Start, DateTimeOffset End)[] periods = sets.TryGetValue("time", out IH5Dataset? axis)
                ? [.. Times(axis).Select(time => (time, time))]
                : [(Time(Text(file, "time_coverage_start")), Time(Text(file, "time_coverage_end")))];
            Image[] images = [.. periods.Select((period, index) => new Image(period.Start, period.End, Crop(data, index, rows, columns)))];
            return new(grid, new(data.Name, Text(data, "units"), data.Name.Contains("chl", StringComparison.OrdinalIgnoreCase)), images)
            {
                Axes = new([.. rows.Select(i => lat[i])], [.. columns.Select(i => lon[i] < lon[columns[0]] ? lon[i] + 360 : lon[i])], rows[0] > rows[1]),
            };
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{path} is cut short, damaged, or not a NetCDF-4 grid.", error);
        }
    }

    private static float[] Crop(IH5Dataset data, int index, int[] rows, int[] columns)
    {
        int rank = data.Space.Rank, top = rows.Min(), left = columns.Min(), width = columns.Max() - left + 1;
        ulong[] starts = new ulong[rank], counts = [.. Enumerable.Repeat(1UL, rank)];
        starts[0] = (ulong)index;
        (starts[^2], starts[^1], counts[^2], counts[^1]) = ((ulong)top, (ulong)left, (ulong)rows.Length, (ulong)width);
        double[] window = Numbers(data, new HyperslabSelection(rank, starts, counts));
        double fill = Number(data, "_FillValue") ?? double.NaN, scale = Number(data, "scale_factor") ?? 1, offset = Number(data, "add_offset") ?? 0;
        float[] values = new float[rows.Length * columns.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double raw = window[((rows[i / columns.Length] - top) * width) + columns[i % columns.Length] - left];
            values[i] = raw == fill ? float.NaN : (float)((raw * scale) + offset);
        }

        return values;
    }

    private static IEnumerable<DateTimeOffset> Times(IH5Dataset axis)
    {
        string[] units = Text(axis, "units").Split(" since ");
        double seconds = units[0][0] switch { 'd' => 86400, 'h' => 3600, 'm' => 60, _ => 1 };
        return Numbers(axis).Select(value => Time(units[1]).AddSeconds(value * seconds));
    }

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    private static string Text(IH5Object owner, string name) => owner.AttributeExists(name) ? owner.Attribute(name).Read<string>() : "";

    private static double? Number(IH5Object owner, string name) => !owner.AttributeExists(name) ? null : owner.Attribute(name) switch
    {
        { Type: { Class: H5DataTypeClass.FloatingPoint, Size: 4 } } single => single.Read<float>(),
        { Type.Class: H5DataTypeClass.FloatingPoint } wide => wide.Read<double>(),
        { Type.Size: 2 } narrow => narrow.Read<short>(),
        var whole => whole.Read<int>(),
    };

    private static double[] Numbers(IH5Dataset set, Selection? part = null) => (set.Type.Class, set.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => Array.ConvertAll(set.Read<float[]>(part), value => (double)value),
        (H5DataTypeClass.FloatingPoint, _) => set.Read<double[]>(part),
        (_, 2) => Array.ConvertAll(set.Read<short[]>(part), value => (double)value),
        (_, 4) => Array.ConvertAll(set.Read<int[]>(part), value => (double)value),
        _ => Array.ConvertAll(set.Read<long[]>(part), value => (double)value),
    };
}
