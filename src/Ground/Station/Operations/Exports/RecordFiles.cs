using System.Text.Json;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Station.Operations.Exports;

/// <summary>Readings, or the tracks that they were taken along, as files.</summary>
internal static class RecordFiles
{
    private static readonly string[] Verdicts =
    [
        .. Enum.GetNames<Verdict>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName),
    ];

    public static void WriteCsv(string path, DeviceReadings[] devices, bool isTrack)
    {
        CsvTable<(string Device, LoggedReading Reading)> table = new();
        table
            .Text("device", row => row.Device)
            .Time("time", row => row.Reading.Time)
            .Column("lat", row => $"{Known(row.Reading.Position.Lat)}")
            .Column("lon", row => $"{Known(row.Reading.Position.Lon)}");
        if (!isTrack)
        {
            table
                .Column("chl", row => $"{Known(row.Reading.Chl):0.#####}")
                .Column("qartod", row => $"{Qartod(row.Reading)}")
                .Column("verdict", row => VerdictOf(row.Reading))
                .Text("reason", row => FlagReasons.ReasonOf(row.Reading) ?? "");
        }

        table.Write(path, devices.SelectMany(device => device.Readings.Select(reading => (device.Device, reading))));
    }

    public static void WriteGeoJson(string path, DeviceReadings[] devices, bool isTrack) =>
        OutputFile.Write(path, file =>
        {
            IEnumerable<object> features = isTrack
                ? devices.Where(device => device.Readings.Length > 0).Select(Track)
                : devices.SelectMany(device =>
                    device.Readings.Select(reading =>
                        Feature(
                            reading.Position.IsValid ? Point(reading.Position) : null,
                            JsonTopics.Of(device.Device, reading)
                        )
                    )
                );
            JsonSerializer.Serialize(file, new { Type = "FeatureCollection", Features = features }, ResultJson.Options);
        });

    /// <summary>CF gives a reading with no position no place in a trajectory.</summary>
    public static void WriteNetCdf(string path, DeviceReadings[] devices, bool isTrack)
    {
        devices =
        [
            .. devices
                .Select(device =>
                    device with
                    {
                        Readings = Array.FindAll(device.Readings, reading => reading.Position.IsValid),
                    }
                )
                .Where(device => device.Readings.Length > 0),
        ];
        LoggedReading[] all =
            devices.Length > 0
                ? [.. devices.SelectMany(device => device.Readings)]
                : throw new InputException("there is no reading with a position to write.");
        TrajectoryVariable[] variables = isTrack
            ? []
            :
            [
                TrajectoryVariable.Chlorophyll(Array.ConvertAll(all, reading => reading.Chl)),
                TrajectoryVariable.Quality("chl", Array.ConvertAll(all, reading => (double)Qartod(reading))),
                new(
                    "verdict",
                    "1",
                    "what the device made of the reading",
                    Array.ConvertAll(all, reading => (double)reading.Verdict)
                )
                {
                    Flags = [.. Verdicts.Index()],
                },
            ];
        OutputFile.WriteBytes(
            path,
            TrajectoryWriter.Encode(
                isTrack ? "Tracks" : "Chlorophyll readings, as the sensors gave them",
                [.. devices.Select(device => (device.Device, device.Readings.Length))],
                Array.ConvertAll(all, reading => (reading.Time, reading.Position)),
                variables
            )
        );
    }

    private static int Qartod(LoggedReading reading) => (int)reading.Flags.Overall;

    private static string VerdictOf(LoggedReading reading) =>
        Verdicts.ElementAtOrDefault((int)reading.Verdict) ?? "unknown";

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private static object Feature(object? geometry, object properties) =>
        new
        {
            Type = "Feature",
            Geometry = geometry,
            Properties = properties,
        };

    private static object Point(GeoPoint point) =>
        new { Type = "Point", Coordinates = (double[])[point.Lon, point.Lat] };

    /// <summary>
    /// A line is cut where it crosses 180 degrees, as RFC 7946 asks. A device that never moved is a point.
    /// </summary>
    private static object Track(DeviceReadings device)
    {
        GeoPoint last = device.Readings[0].Position;
        List<List<double[]>> lines =
        [
            [
                [last.Lon, last.Lat],
            ],
        ];
        foreach (GeoPoint next in device.Readings.Select(reading => reading.Position).Where(next => next != last))
        {
            if (Math.Abs(next.Lon - last.Lon) > 180)
            {
                double edge = Math.CopySign(180, last.Lon),
                    step = GeoPoint.Wrap(next.Lon - last.Lon);
                double lat = step == 0 ? last.Lat : double.Lerp(last.Lat, next.Lat, (edge - last.Lon) / step);
                lines[^1].Add([edge, lat]);
                lines.Add([
                    [-edge, lat],
                ]);
            }

            lines[^1].Add([next.Lon, next.Lat]);
            last = next;
        }

        object geometry = lines is [[_]] ? Point(last) : new { Type = "MultiLineString", Coordinates = lines };
        return Feature(
            geometry,
            new
            {
                device.Device,
                From = device.Readings[0].Time.UtcDateTime,
                Until = device.Readings[^1].Time.UtcDateTime,
            }
        );
    }
}
