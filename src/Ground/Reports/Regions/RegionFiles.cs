using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.Plottables;

namespace ChlEdge.Ground.Reports.Regions;

/// <summary>Regions as a grid, a picture, a table of cycles and GeoJSON.</summary>
internal static class RegionFiles
{
    public const string Variable = "region";

    /// <summary>Writes the grid at a path and the rest beside it, and returns every file's name.</summary>
    public static List<string> Write(string path, RegionStudy study, Archive archive, ILogger log)
    {
        string stem = Path.ChangeExtension(path, null);
        RegionMap map = study.Map;
        WriteGrid(path, map, archive);
        Figure.Save(
            $"{stem}-map.png",
            $"{map.Count} eco-regions",
            [Draw(map), DrawCycles(study, archive.Quantity)],
            2,
            plotHeight: Math.Max(380, MapPlot.HeightFor(archive.Grid))
        );
        WriteCycles($"{stem}-cycles.csv", study, archive.Quantity);

        var outlines = RegionOutlines.Of(map);
        if (outlines.BlockPixels > 1)
        {
            log.Note(
                $"the GeoJSON follows squares of {outlines.BlockPixels} pixels a side, to stay within the {Region.MaxVertices} vertices of a fence."
            );
        }

        List<string> files =
        [
            path,
            $"{stem}-map.png",
            $"{stem}-cycles.csv",
            WriteGeoJson($"{stem}.geojson", map, outlines, Enumerable.Range(0, map.Count)),
        ];
        for (int region = 0; region < map.Count; region++)
        {
            files.Add(WriteGeoJson($"{stem}-{region + 1}.geojson", map, outlines, [region]));
            if (outlines.Regions[region].Count == 0)
            {
                log.Warn(
                    $"region {region + 1} is too narrow to outline at that size, so {files[^1]} is empty. Give a smaller --box."
                );
            }
        }

        return files;
    }

    public static void WriteGrid(string path, RegionMap map, Archive like) =>
        GridWriter.Write(
            path,
            "Eco-regions",
            like,
            Layer.Map(
                Variable,
                "1",
                "eco-region, numbered from 1 in order of rising mean",
                map.Sea.ToImage([.. map.Labels.Select(label => label + 1f)])
            ) with
            {
                IsInteger = true,
            }
        );

    /// <summary>The regions that a grid gives to a sea, which may be on another grid. Cells that it gives none are left out.</summary>
    public static RegionMap ReadGrid(string path, Sea sea, ILogger log)
    {
        Archive grid = ArchiveReader.Read(new([path], Variable: Variable), NullLogger.Instance);
        float[] numbers =
        [
            .. Enumerable
                .Range(0, sea.Cells)
                .Select(cell =>
                    grid.Grid.PixelAt(sea.Centre(cell)) is >= 0 and int pixel ? grid.Images[0].Values[pixel] : float.NaN
                ),
        ];
        float[] used = [.. numbers.Where(float.IsFinite).Distinct().Order()];
        if (
            used.Length is 0 or > EcoRegions.MostRegions
            || !used.SequenceEqual(Enumerable.Range(1, used.Length).Select(number => (float)number))
        )
        {
            string found = used.Length switch
            {
                0 => "no region",
                <= 8 => $"the regions {string.Join(", ", used)}",
                _ => $"the regions {string.Join(", ", used.Take(8))} and more",
            };
            throw new InputException(
                $"{path} has {found} in this sea, and they must run from 1 to at most {EcoRegions.MostRegions} with none missing. Was it made with another --box?"
            );
        }

        if (numbers.Count(float.IsNaN) is > 0 and int missing)
        {
            log.Note($"{path} gives no region to {missing} of the {sea.Cells} sea cells, and they are left out.");
        }

        return new(
            new(sea.Grid, Array.ConvertAll(sea.ToImage(numbers), float.IsFinite)),
            [.. numbers.Where(float.IsFinite).Select(number => (int)number - 1)]
        );
    }

    /// <summary>The map, with each region's number on it.</summary>
    public static Plot Draw(RegionMap map)
    {
        var drawn = new MapPlot(
            "Regions",
            map.Sea,
            [.. map.Labels.Select(label => (float)label)],
            ColourScale.Classes("", 0, map.Count)
        );
        drawn.Plot.Axes.Remove(drawn.Plot.Axes.GetPanels().OfType<ColorBar>().Single());
        drawn.Plot.Axes.Right.MinimumSize = 24;
        for (int region = 0; region < map.Count; region++)
        {
            ScottPlot.Plottables.Text label = drawn.Plot.Add.Text($"{region + 1}", drawn.Place(map.Heart(region)));
            label.LabelFontSize = 14;
            label.LabelBold = true;
            label.LabelAlignment = Alignment.MiddleCenter;
            label.LabelPadding = 2;
            label.LabelFontColor = Colors.Black;
            label.LabelBackgroundColor = Colors.White.WithAlpha(0.8);
        }

        return drawn.Plot;
    }

    private static Plot DrawCycles(RegionStudy study, Quantity quantity)
    {
        Plot plot = Charts.OverYear("Seasonal cycles", quantity.Label());
        var colours = new ClassColours(study.Map.Count);
        foreach ((int region, MonthlyMean[] cycle) in study.Cycles.Index())
        {
            plot.Curve(cycle.Select(month => ((double)month.Month, month.Mean)), colours[region], markers: 5);
        }

        return plot.Fitted(quantity);
    }

    private static void WriteCycles(string path, RegionStudy study, Quantity quantity) =>
        new CsvTable<(int Region, MonthlyMean Mean)>()
            .Column("region", row => $"{row.Region + 1}")
            .Column("month", row => $"{row.Mean.Month}")
            .Column(quantity.IsChlorophyll ? "chl" : "value", row => $"{quantity.Natural(row.Mean.Mean):G5}")
            .Column(quantity.IsChlorophyll ? "sd_log10" : "sd", row => $"{row.Mean.Sd:G3}")
            .Column("images", row => $"{row.Mean.Images}")
            .Write(path, study.Cycles.SelectMany((cycle, region) => cycle.Select(mean => (region, mean))));

    private static string WriteGeoJson(string path, RegionMap map, RegionOutlines outlines, IEnumerable<int> regions)
    {
        var features = regions
            .Where(region => outlines.Regions[region].Count > 0)
            .Select(region => new
            {
                type = "Feature",
                properties = new
                {
                    region = region + 1,
                    cells = map.Sizes[region],
                    area_km2 = Math.Round(map.AreaKm2(region), 1),
                },
                geometry = new
                {
                    type = "MultiPolygon",
                    coordinates = outlines.Regions[region].Select(rings => rings.Select(ring => ring.Select(Position))),
                },
            });
        OutputFile.Write(path, file => JsonSerializer.Serialize(file, new { type = "FeatureCollection", features }));
        return path;

        static double[] Position(GeoPoint point) => [Math.Round(point.Lon, 6), Math.Round(point.Lat, 6)];
    }
}
