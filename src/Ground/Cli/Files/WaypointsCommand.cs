using System.CommandLine;
using System.Text.RegularExpressions;
using ChlEdge.Ground.Formats.Waypoints;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Cli.Files;

internal static partial class WaypointsCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("file")
        {
            Description =
                "A table of lat and lon, such as a replay's waypoints.csv, or a device's decision in JSON. "
                + "Of a list of decisions, the latest counts.",
        };
        var output = new Option<string>("--out")
        {
            Description = "The file to write: goto_lNN.ma for a Slocum, or a .gpx or .geojson.",
            HelpName = "file",
            Required = true,
        };
        Option<ListEnd?> end = Options.Choice<ListEnd>(
            "--end",
            "For a .ma file, what follows the last waypoint. By default the glider retraces its legs, and never stops."
        );
        Option<int?> arrivalM = Options.Number(
            "--arrival-m",
            $"For a .ma file, how near a waypoint counts as reached. By default, {GotoList.UsualArrivalM}.",
            10,
            5000
        );
        return new Command("waypoints", "Export a route for a pilot.") { input, output, end, arrivalM }.Runs(
            (parsed, _) =>
            {
                string path = parsed.GetRequiredValue(output);
                WaypointFormat format = WaypointFormat.Of(Path.GetExtension(path))
                    ?? throw new InputException($"--out must end in .ma, .gpx or .geojson, and '{path}' does not.");
                if (
                    format != WaypointFormat.Slocum
                    && (parsed.GetValue(end), parsed.GetValue(arrivalM)) is not (null, null)
                )
                {
                    throw new InputException($"--end and --arrival-m are for a .ma file, and '{path}' is not one.");
                }

                List<GeoPoint> route = RouteFile.Read(parsed.GetRequiredValue(input), parsed.Log());
                string name = Path.GetFileNameWithoutExtension(path);
                if (format != WaypointFormat.Slocum)
                {
                    OutputFile.WriteText(path, text => text.Write(format.Write(name, route)));
                    return (new { Path = path, Waypoints = route.Count }, $"{path}: {route.Count} waypoints.");
                }

                ListEnd ending = parsed.GetValue(end) ?? ListEnd.Retrace;
                var list = new GotoList(route, ending, parsed.GetValue(arrivalM) ?? GotoList.UsualArrivalM);
                OutputFile.WriteText(path, text => text.Write(list.Text(name)));
                Warn(list, ending, path, parsed.Log());
                int count = list.Waypoints.Count;
                return (new { Path = path, Waypoints = count }, $"{path}: {count} waypoints. {list.Ending}");
            }
        );
    }

    private static void Warn(GotoList list, ListEnd end, string path, ILogger log)
    {
        if (list.TooClose > 0)
        {
            log.Note($"dropped for lying within the arrival radius of the waypoint before: {list.TooClose}.");
        }

        if (list.LeftOut > 0)
        {
            string room = $"{list.Waypoints.Count} waypoints{(end == ListEnd.Retrace ? " and the way back" : "")}";
            log.Warn(
                $"the list has room for {room}, so the last {list.LeftOut} are left out. "
                    + "Export again before it reaches the end."
            );
        }

        if (end == ListEnd.Loop && list.Waypoints.Count > 2)
        {
            log.Warn("nothing has checked the leg from the last waypoint back to the first. Look at it on a chart.");
        }

        if (!GotoListName().IsMatch(Path.GetFileName(path)))
        {
            log.Warn("the glider looks for goto_lNN.ma, where NN is its mission's args_from_file.");
        }
    }

    [GeneratedRegex(@"^goto_l\d\d\.ma$", RegexOptions.IgnoreCase)]
    private static partial Regex GotoListName();
}
