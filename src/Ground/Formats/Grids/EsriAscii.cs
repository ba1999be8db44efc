using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>An ESRI ASCII grid: a few lines of keys and numbers, and then the values from the north-west, however they are wrapped.</summary>
internal static class EsriAscii
{
    private static readonly string[] Keys =
    [
        "ncols",
        "nrows",
        "xllcorner",
        "yllcorner",
        "xllcenter",
        "yllcenter",
        "cellsize",
        "dx",
        "dy",
        "nodata_value",
    ];

    public static bool Recognises(string text)
    {
        int at = 0;
        return Keys.Take(7).Contains(NextWord(text, ref at).ToString(), StringComparer.OrdinalIgnoreCase);
    }

    public static GridFile Read(string text, GridRequest request)
    {
        Dictionary<string, double> header = [];
        int at = 0;
        for (
            int next = 0;
            NextWord(text, ref next).ToString().ToLowerInvariant() is var key && Keys.Contains(key);
            at = next
        )
        {
            header[key] = CellText.Number(NextWord(text, ref next).ToString());
        }

        double Number(string key) => header.GetValueOrDefault(key, double.NaN);
        (double width, double height) = header.ContainsKey("dx")
            ? (Number("dx"), Number("dy"))
            : (Number("cellsize"), Number("cellsize"));
        double west = header.GetValueOrDefault("xllcorner", Number("xllcenter") - (width / 2)),
            south = header.GetValueOrDefault("yllcorner", Number("yllcenter") - (height / 2));
        if (!(Number("ncols") >= 1 && Number("nrows") >= 1 && width > 0 && height > 0 && double.IsFinite(west + south)))
        {
            throw request.Refusal(
                "starts as an ESRI ASCII grid, but needs ncols, nrows, xllcorner, yllcorner and cellsize."
            );
        }

        if (Number("ncols") * Number("nrows") > text.Length)
        {
            throw new InvalidDataException($"it is too short for {Number("ncols")} x {Number("nrows")} values");
        }

        int columns = (int)Number("ncols");
        int rows = (int)Number("nrows");
        float[] values = Values(
            text,
            at,
            rows * columns,
            (float)header.GetValueOrDefault("nodata_value", -9999),
            request
        );
        double[] lat = Raster.Centres(south + (rows * height), -height, rows);
        double[] lon = Raster.Centres(west, width, columns);
        var raster = new Raster(
            request.Unnamed(),
            lat,
            lon,
            [Periods.InName(request.Path) ?? Periods.Unknown],
            Raster.InMemory([values], columns)
        );
        return new("ESRI ASCII", raster.Crop(request));
    }

    private static float[] Values(string text, int at, int count, float gap, GridRequest request)
    {
        float[] values = new float[count];
        for (int i = 0; i < count; i++)
        {
            string word = NextWord(text, ref at) is { IsEmpty: false } found
                ? found.ToString()
                : throw new InvalidDataException($"it has {i} values of the {count} that its header promises");
            float value = (float)CellText.Number(word);
            if (float.IsNaN(value) && !CellText.IsMissing(word))
            {
                throw request.Refusal(
                    $"line {1 + text.AsSpan(0, at).Count('\n')}: '{CellText.Shortened(word)}' is not a number."
                );
            }

            values[i] = value == gap || Math.Abs(value) > 1e30 ? float.NaN : value;
        }

        return NextWord(text, ref at).IsEmpty
            ? values
            : throw new InvalidDataException($"it has more than the {count} values that its header promises");
    }

    private static ReadOnlySpan<char> NextWord(string text, scoped ref int at)
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
        {
            at++;
        }

        int start = at;
        while (at < text.Length && !char.IsWhiteSpace(text[at]))
        {
            at++;
        }

        return text.AsSpan(start, at - start);
    }
}
