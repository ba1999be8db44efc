using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Writing;

/// <summary>A row for each time and pixel, laid out as ERDDAP's CSV but with no row of units. A gap is an empty field.</summary>
internal static class CsvGridWriter
{
    public static void Write(string path, GridProduct product)
    {
        string[] lats = [.. product.Axes.Lat.Select(lat => $"{lat:0.######}")];
        string[] lons = [.. product.Axes.Lon.Select(lon => $"{lon:0.######}")];
        var table = new CsvTable<Pixel>();
        if (product.Periods.Count > 0)
        {
            table.Time("time", pixel => product.Periods[pixel.Step].Label);
        }

        table.Column("lat", pixel => lats[pixel.Row]).Column("lon", pixel => lons[pixel.Column]);
        foreach (Layer layer in product.Layers)
        {
            table.Column(Heading(layer.Name), pixel =>
            {
                float value = layer.Maps[layer.HasTime ? pixel.Step : 0][(pixel.Row * lons.Length) + pixel.Column];
                return float.IsFinite(value) ? $"{value}" : "";
            });
        }

        table.Write(path, Pixels(product));
    }

    /// <summary>At each time, in the order that the source stored them.</summary>
    private static IEnumerable<Pixel> Pixels(GridProduct product)
    {
        for (int step = 0; step < Math.Max(1, product.Periods.Count); step++)
        {
            product.Cancel.ThrowIfCancellationRequested();
            for (int place = 0; place < product.Grid.Pixels; place++)
            {
                (int stored, int column) = Math.DivRem(place, product.Grid.Columns);
                yield return new(step, product.Axes.RowStoredAt(stored), column);
            }
        }
    }

    /// <summary>A name from a user's file must not become a second column, or a formula in a spreadsheet.</summary>
    private static string Heading(string name) =>
        string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));

    private readonly record struct Pixel(int Step, int Row, int Column);
}
