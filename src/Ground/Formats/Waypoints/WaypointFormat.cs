using System.Text;
using System.Text.Json;
using System.Xml;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Formats.Waypoints;

/// <summary>
/// A kind of file that hands a route to a pilot. A decision to hold has no waypoints: export the place where it holds.
/// </summary>
/// <param name="Extension">The extension, without its dot.</param>
/// <param name="MediaType">The type to serve it as.</param>
/// <param name="Write">Gives the text for a route's name and at least one waypoint.</param>
internal sealed record WaypointFormat(
    string Extension,
    string MediaType,
    Func<string, IReadOnlyList<GeoPoint>, string> Write
)
{
    /// <summary>The arguments of a Slocum's goto_list behaviour. The file must be named goto_lNN.ma.</summary>
    public static WaypointFormat Slocum { get; } =
        new("ma", "text/plain", (name, route) => new GotoList(route).Text(name));

    public static WaypointFormat Gpx { get; } = new("gpx", "application/gpx+xml", GpxRoute);

    public static WaypointFormat GeoJson { get; } = new("geojson", "application/geo+json", Features);

    public static WaypointFormat? Of(string extension) =>
        new[] { Slocum, Gpx, GeoJson }.FirstOrDefault(format =>
            format.Extension.Equals(extension.TrimStart('.'), StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>Six decimals, and a longitude from -180 up to 180.</summary>
    private static GeoPoint Tidy(GeoPoint point) =>
        new(Math.Round(point.Lat, 6), Math.Round(GeoPoint.Wrap(Math.Round(point.Lon, 6)), 6));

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
