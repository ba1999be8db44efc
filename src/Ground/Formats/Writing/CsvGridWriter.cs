using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Formats.Writing;

/// <summary>A row for each time and pixel, laid out as ERDDAP's CSV but with no row of units. A gap is an empty field.</summary>
internal static class CsvGridWriter
{
    public static void Write(string path, GridProduct product) => OutputFile.WriteText(path, text =>
        {
            bool timed = product.Periods.Count > 0;
            string[] lats = [.. product.Axes.Lat.Select(lat => $"{lat:0.######},")],
                lons = [.. product.Axes.Lon.Select(lon => $"{lon:0.######}")];
            text.WriteLine(
                $"{(timed ? "time," : "")}lat,lon,{string.Join(',', product.Layers.Select(layer => Heading(layer.Name)))}"
            );
            for (int step = 0; step < Math.Max(1, product.Periods.Count); step++)
            {
                product.Cancel.ThrowIfCancellationRequested();
                string time = timed ? $"{product.Periods[step].Label.UtcDateTime:s}Z," : "";
                float[][] maps = [.. product.Layers.Select(layer => layer.Maps[layer.HasTime ? step : 0])];
                for (int place = 0; place < product.Grid.Pixels; place++)
                {
                    int row = product.Axes.RowStoredAt(place / lons.Length);
                    int column = place % lons.Length;
                    text.Write($"{time}{lats[row]}{lons[column]}");
                    foreach (float[] map in maps)
                    {
                        float value = map[(row * lons.Length) + column];
                        text.Write(float.IsFinite(value) ? $",{value}" : ",");
                    }

                    text.WriteLine();
                }
            }
        });

    /// <summary>A name from a user's file must not become a second column, or a formula in a spreadsheet.</summary>
    private static string Heading(string name) =>
        string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));
}
