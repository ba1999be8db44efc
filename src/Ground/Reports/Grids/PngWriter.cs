using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Numerics.Geography;
using ScottPlot;

namespace ChlEdge.Ground.Reports.Grids;

/// <summary>A row of maps for each layer. Of a long series, four times are shown, from the first to the last.</summary>
internal static class PngWriter
{
    private const int MostTimes = 4;
    private const int MostLayers = 9;

    public static void Write(string path, GridProduct product)
    {
        int times = product.Periods.Count,
            shown = Math.Clamp(times, 1, MostTimes);
        int[] steps = [.. Enumerable.Range(0, shown).Select(i => i * (times - 1) / Math.Max(1, shown - 1))];
        Layer[] layers = [.. product.Layers.Take(MostLayers)];

        // What never has a value is drawn as land.
        var sea = new Sea(
            product.Grid,
            [
                .. Enumerable
                    .Range(0, product.Grid.Pixels)
                    .Select(pixel => layers.Any(layer => layer.Maps.Any(map => float.IsFinite(map[pixel])))),
            ]
        );
        Plot[] plots =
        [
            .. layers
                .OrderByDescending(layer => layer.HasTime)
                .SelectMany(layer => Row(layer, layer.HasTime && times > 0 ? steps : [0], product, sea)),
        ];
        string title =
            product.Title
            + (times > shown ? $" ({shown} of {times} times)" : "")
            + (product.Layers.Count > MostLayers ? $" ({MostLayers} of {product.Layers.Count} variables)" : "");
        int columns = (shown, plots.Length) switch
        {
            (> 1, _) => shown,
            (_, 4) => 2,
            _ => Math.Min(plots.Length, 3),
        };
        Figure.Save(path, title, plots, columns, plotHeight: MapPlot.HeightFor(product.Grid));
    }

    private static IEnumerable<Plot> Row(Layer layer, int[] steps, GridProduct product, Sea sea)
    {
        float[][] fields = [.. steps.Select(step => sea.ToField(layer.Maps[step]))];
        fields = layer.IsChlorophyll
            ? [.. fields.Select(field => Array.ConvertAll(field, chl => chl > 0 ? MathF.Log10(chl) : float.NaN))]
            : fields;
        ColourScale scale = Scale(layer, [.. fields.SelectMany(field => field).Where(float.IsFinite)]);
        return steps.Select(
            (step, i) =>
                new MapPlot(
                    layer.HasTime ? $"{layer.Name}, {product.Periods[step].Label:yyyy-MM-dd}" : layer.Name,
                    sea,
                    fields[i],
                    scale
                ).Plot
        );
    }

    private static ColourScale Scale(Layer layer, float[] values)
    {
        string label = layer.Units is "1" or "" ? layer.LongName : $"{layer.LongName} ({layer.Units})";
        (float least, float most) = values.Length == 0 ? (0, 0) : (values.Min(), values.Max());
        if (layer.IsInteger && most - least < ClassColours.MostDistinct)
        {
            return ColourScale.Classes(label, (int)least, (int)(most - least) + 1);
        }

        if (layer.IsChlorophyll)
        {
            return ColourScale.Chlorophyll(values);
        }

        if (layer.Name.StartsWith("sd", StringComparison.Ordinal))
        {
            return ColourScale.FromZero(label, values);
        }

        return Math.Min(-least, most) > (most - least) / 5
            ? ColourScale.AboutZero(label, values)
            : ColourScale.Spanning(label, values);
    }
}
