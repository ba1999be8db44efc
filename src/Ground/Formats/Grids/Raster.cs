using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>A run of indices along one axis.</summary>
internal readonly record struct Run(int First, int Count)
{
    public int End => First + Count;

    /// <summary>Consecutive runs of at most a given length.</summary>
    public IEnumerable<Run> Split(int most)
    {
        for (int first = First; first < End; first += most)
        {
            yield return new(first, Math.Min(most, End - first));
        }
    }
}

/// <summary>Gives a block's values in the order image, row, column, with NaN where there is none.</summary>
internal delegate float[] BlockReader(Run images, Run rows, Run columns);

/// <summary>What every mapped format comes down to: two axes as they are stored, some dates, and a way to read a block.</summary>
/// <param name="Quantity">What is mapped, in the file's own units.</param>
/// <param name="Lat">The centre of each row.</param>
/// <param name="Lon">The centre of each column.</param>
/// <param name="Periods">An image without values for each that is stored.</param>
/// <param name="Read">Reads a block.</param>
internal sealed record Raster(
    Quantity Quantity,
    double[] Lat,
    double[] Lon,
    IReadOnlyList<Image> Periods,
    BlockReader Read
)
{
    public static double[] Centres(double firstEdge, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(index => firstEdge + ((index + 0.5) * step))];

    /// <summary>For a format that has to be read whole.</summary>
    public static BlockReader InMemory(IReadOnlyList<float[]> maps, int width) =>
        (images, rows, columns) =>
        {
            float[] block = new float[images.Count * rows.Count * columns.Count];
            for (int line = 0; line < images.Count * rows.Count; line++)
            {
                maps[images.First + (line / rows.Count)]
                    .AsSpan(((rows.First + (line % rows.Count)) * width) + columns.First, columns.Count)
                    .CopyTo(block.AsSpan(line * columns.Count));
            }

            return block;
        };

    /// <summary>Puts chlorophyll into mg/m3, in place.</summary>
    public static Quantity InStandardUnits(Quantity quantity, IEnumerable<float[]> maps, GridRequest request)
    {
        bool isLog10 = new TableColumn(0, quantity.Units).Says("log10", "lg");
        float factor = (float)ChlorophyllUnits.Factor(quantity.Units);
        if (quantity.IsChlorophyll && (isLog10 || factor != 1))
        {
            request.Notes.Add($"{quantity.Name} is converted from {quantity.Units} to mg/m3.");
            foreach (float[] map in maps)
            {
                foreach (ref float value in map.AsSpan())
                {
                    value = factor * (isLog10 ? float.Exp10(value) : value);
                }
            }
        }

        return quantity.IsChlorophyll ? Quantity.Chlorophyll with { Name = quantity.Name } : quantity;
    }

    /// <summary>Reads the part that lies in the box.</summary>
    public Archive Crop(GridRequest request)
    {
        var window = new GridWindow(Lat, Lon, request.Source.Box, request);
        float[][] maps = window.Read(new(0, Periods.Count), Read);
        return new(
            window.Grid,
            InStandardUnits(Quantity, maps, request),
            [.. Periods.Zip(maps, (period, map) => period with { Values = map })]
        )
        {
            Axes = window.Axes,
        };
    }
}
