using System.CommandLine;
using ChlEdge.Ground.Formats.Shapes;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Ground.Cli.Files;

internal static class PolygonsCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("file") { Description = "KML, KMZ, GeoJSON, or a shapefile, zipped or not." };
        var output = new Option<string>("--out")
        {
            Description = "The GeoJSON to write.",
            HelpName = "file.geojson",
            Required = true,
        };
        var command = new Command("polygons", "Convert a fence or a keep-out to the GeoJSON that a device reads.")
        {
            input,
            output,
        };
        return command.Runs(
            (parsed, _) =>
            {
                string source = parsed.GetRequiredValue(input);
                string path = parsed.GetRequiredValue(output);
                parsed.Protect([source]);
                Region region = PolygonFile.Load(source);
                parsed.Log().Warn(PolygonWarnings.Of(source, region, grid: null));

                OutputFile.Write(path, file => GeoJson.Write(file, region));
                int vertices = region.Polygons.Sum(rings => rings.Sum(ring => ring.Count));
                return (
                    new
                    {
                        Path = path,
                        Polygons = region.Polygons.Count,
                        Vertices = vertices,
                    },
                    $"{path}: {CommandResults.Counted(region.Polygons.Count, "polygon")} of {vertices} vertices."
                );
            }
        );
    }
}
