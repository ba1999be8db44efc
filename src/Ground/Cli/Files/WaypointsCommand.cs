using System.CommandLine;
using System.Text.RegularExpressions;
using ChlEdge.Ground.Formats.Waypoints;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Files;

internal static partial class WaypointsCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("file")
        {
            Description =
                "A table of lat and lon, such as a replay's waypoints.csv, or a device's decision in JSON. Of a list of decisions, the latest counts.",
        };
        var output = new Option<string>("--out")
        {
            Description = "The file to write: goto_lNN.ma for a Slocum, or a .gpx or .geojson.",
            HelpName = "file",
            Required = true,
        };
        return new Command("waypoints", "Export a route for a pilot.") { input, output }.Runs(
            (parsed, _) =>
            {
                string path = parsed.GetRequiredValue(output);
                WaypointFormat format = WaypointFormat.Of(Path.GetExtension(path))
                    ?? throw new InputException($"--out must end in .ma, .gpx or .geojson, and '{path}' does not.");
                List<GeoPoint> route = RouteFile.Read(parsed.GetRequiredValue(input), parsed.Log());
                OutputFile.WriteText(path, text =>
                    text.Write(format.Write(Path.GetFileNameWithoutExtension(path), route))
                );
                int written = Math.Min(route.Count, format.MostWaypoints);
                if (written < route.Count)
                {
                    parsed
                        .Log()
                        .Warn(
                            $"a glider takes {written} waypoints, so the last {route.Count - written} are left out. Export again before it reaches the end."
                        );
                }

                if (format == WaypointFormat.Slocum && !GotoListName().IsMatch(Path.GetFileName(path)))
                {
                    parsed.Log().Warn("the glider looks for goto_lNN.ma, where NN is its mission's args_from_file.");
                }

                return (new { Path = path, Waypoints = written }, $"{path}: {written} waypoints.");
            }
        );
    }

    [GeneratedRegex(@"^goto_l\d\d\.ma$", RegexOptions.IgnoreCase)]
    private static partial Regex GotoListName();
}
