using System.Text;
using System.Text.Json;
using System.Xml;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Waypoints;

/// <summary>A kind of file that hands a route to a pilot. A decision to hold has no waypoints: export the place where it holds.</summary>
/// <param name="Extension">The extension, without its dot.</param>
/// <param name="MediaType">The type to serve it as.</param>
/// <param name="MostWaypoints">A longer route is cut to this many.</param>
/// <param name="Write">Gives the text for a route's name and at least one waypoint.</param>
internal sealed record WaypointFormat(
    string Extension,
    string MediaType,
    int MostWaypoints,
    Func<string, IReadOnlyList<GeoPoint>, string> Write
)
{
    // The limit that Slocum firmware 8.3 lists.
    private const int SlocumWaypoints = 8;

    /// <summary>The arguments of a Slocum's goto_list behaviour. The file must be named goto_lNN.ma.</summary>
    public static WaypointFormat Slocum { get; } = new("ma", "text/plain", SlocumWaypoints, GotoList);

    public static WaypointFormat Gpx { get; } = new("gpx", "application/gpx+xml", int.MaxValue, GpxRoute);

    public static WaypointFormat GeoJson { get; } = new("geojson", "application/geo+json", int.MaxValue, Features);

    public static WaypointFormat? Of(string extension) =>
        new[] { Slocum, Gpx, GeoJson }.FirstOrDefault(format =>
            format.Extension.Equals(extension.TrimStart('.'), StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>Six decimals, and a longitude from -180 up to 180.</summary>
    private static GeoPoint Tidy(GeoPoint point) =>
        new(Math.Round(point.Lat, 6), Math.Round(GeoPoint.Wrap(Math.Round(point.Lon, 6)), 6));

    private static string GotoList(string name, IReadOnlyList<GeoPoint> route)
    {
        string[] rows =
        [
            .. route
                .Take(SlocumWaypoints)
                .Select(point =>
                    $"{DegreesMinutes.FromDegrees(GeoPoint.Wrap(point.Lon)):0.0000} {DegreesMinutes.FromDegrees(point.Lat):0.0000}"
                ),
        ];
        string title = string.Concat(
            name.Take(40)
                .Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or ' ' or '.' ? letter : '_')
        );
        return $"""
            behavior_name=goto_list
            # ChlEdge route {title}: {rows.Length} of {route.Count} waypoints
            <start:b_arg>
            b_arg: num_legs_to_run(nodim) -2    # once through the list
            b_arg: start_when(enum) 0           # at once
            b_arg: list_stop_when(enum) 7       # reached when within the distance below
            b_arg: list_when_wpt_dist(m) 100
            b_arg: initial_wpt(enum) 0
            b_arg: num_waypoints(nodim) {rows.Length}
            <end:b_arg>
            <start:waypoints>
            {string.Join('\n', rows)}
            <end:waypoints>

            """;
    }

    private static string GpxRoute(string name, IReadOnlyList<GeoPoint> route)
    {
        var bytes = new MemoryStream();
        using (
            var xml = XmlWriter.Create(
                bytes,
                new()
                {
                    Indent = true,
                    NewLineChars = "\n",
                    Encoding = new UTF8Encoding(false),
                }
            )
        )
        {
            xml.WriteStartElement("gpx", "http://www.topografix.com/GPX/1/1");
            xml.WriteAttributeString("version", "1.1");
            xml.WriteAttributeString("creator", "ChlEdge");
            xml.WriteStartElement("rte");
            xml.WriteElementString("name", string.Concat(name.Where(XmlConvert.IsXmlChar)));
            foreach ((int index, GeoPoint point) in route.Select(Tidy).Index())
            {
                xml.WriteStartElement("rtept");
                xml.WriteAttributeString("lat", $"{point.Lat:0.000000}");
                xml.WriteAttributeString("lon", $"{point.Lon:0.000000}");
                xml.WriteElementString("name", $"WP{index + 1:00}");
                xml.WriteEndElement();
            }
        }

        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }

    private static string Features(string name, IReadOnlyList<GeoPoint> route)
    {
        GeoPoint[] points = [.. route.Select(Tidy)];
        List<List<double[]>> lines = CutAtAntimeridian(points);
        object track = lines is [var only]
            ? new { type = "LineString", coordinates = only }
            : new { type = "MultiLineString", coordinates = lines };
        IEnumerable<object> features = points.Select(
            (point, index) =>
                Feature(
                    new { type = "Point", coordinates = new[] { point.Lon, point.Lat } },
                    new { name, waypoint = index + 1 }
                )
        );
        return JsonSerializer.Serialize(
                new
                {
                    type = "FeatureCollection",
                    features = points.Length > 1 ? features.Prepend(Feature(track, new { name })) : features,
                }
            ) + "\n";

        static object Feature(object geometry, object properties) =>
            new
            {
                type = "Feature",
                geometry,
                properties,
            };
    }

    /// <summary>RFC 7946 asks for this, and without it a map draws the leg round the world.</summary>
    private static List<List<double[]>> CutAtAntimeridian(GeoPoint[] points)
    {
        List<List<double[]>> lines =
        [
            [
                [points[0].Lon, points[0].Lat],
            ],
        ];
        foreach ((GeoPoint from, GeoPoint to) in points.Zip(points[1..]))
        {
            if (Math.Abs(to.Lon - from.Lon) > 180)
            {
                double edge = Math.CopySign(180, from.Lon),
                    lat = double.Lerp(from.Lat, to.Lat, (edge - from.Lon) / GeoPoint.Wrap(to.Lon - from.Lon));
                lines[^1].Add([edge, lat]);
                lines.Add([
                    [-edge, lat],
                ]);
            }

            lines[^1].Add([to.Lon, to.Lat]);
        }

        return lines;
    }
}
