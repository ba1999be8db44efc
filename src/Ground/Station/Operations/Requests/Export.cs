using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Exports;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Operations.Requests;

/// <summary>Writes what a station holds to a file, in the format that its extension names.</summary>
/// <param name="Kind">What to write.</param>
/// <param name="Path">The file.</param>
/// <param name="PackFolder">Where packs that were put aboard by hand may be.</param>
internal sealed record Export(ExportKind Kind, string Path, string PackFolder) : StationRequest
{
    /// <summary>By default, all of them.</summary>
    public string? Device { get; init; }

    public DateTimeOffset? From { get; init; }

    /// <summary>The last time wanted, which is the time of a map. By default, now.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>The area to map. By default that of the device, or the one with the most devices.</summary>
    public string? Area { get; init; }

    public override object Answer(GroundStation station)
    {
        if (!Enum.IsDefined(Kind))
        {
            throw new InputException($"there is no kind of export numbered {(int)Kind}.");
        }

        if (From > Until)
        {
            throw new InputException($"the dates run backwards, from {From:yyyy-MM-dd} to {Until:yyyy-MM-dd}.");
        }

        int count = Kind == ExportKind.Map ? WriteMap(station) : WriteRecords(station);
        return new
        {
            Path,
            Count = count,
            Bytes = new FileInfo(Path).Length,
        };
    }

    private int WriteRecords(GroundStation station)
    {
        Action<string, DeviceReadings[], bool> write = System.IO.Path.GetExtension(Path).ToLowerInvariant() switch
        {
            ".csv" => RecordFiles.WriteCsv,
            ".geojson" or ".json" => RecordFiles.WriteGeoJson,
            ".nc" => RecordFiles.WriteNetCdf,
            _ => throw new InputException(
                $"{Kind.ToString().ToLowerInvariant()} are written as .csv, .geojson or .nc."
            ),
        };
        bool isTrack = Kind == ExportKind.Tracks;
        DeviceReadings[] records =
        [
            .. (Device is null ? station.Devices() : [station.Device(Device)])
                .Select(device => new DeviceReadings(device.Name, station.Readings(device.Name, From, Until)))
                .Select(record =>
                    isTrack
                        ? record with
                        {
                            Readings =
                            [
                                .. record
                                    .Readings.Where(reading => reading.Position.IsValid)
                                    .DistinctBy(reading => reading.Seconds),
                            ],
                        }
                        : record
                ),
        ];
        write(Path, records, isTrack);
        return records.Sum(record => record.Readings.Length);
    }

    private int WriteMap(GroundStation station)
    {
        var mapper = new FleetMapper(station, PackFolder);
        string? area = Area
            ?? (
                Device is null
                    ? null
                    : mapper.Areas().FirstOrDefault(area => area.Devices.Contains(Device))?.Id
                        ?? throw new InputException(
                            $"{station.Device(Device).Name} has been sent no pack, so it has no map."
                        )
            );
        FleetMap map = mapper.Map(area, Until ?? station.Clock.GetUtcNow());
        Sea sea = map.Prior.Sea;
        float[] Chl(float[] log10) => sea.ToImage(Array.ConvertAll(log10, float.Exp10));
        GridWriter.Write(
            Path,
            "A satellite prior merged with a fleet's readings",
            new(sea.Grid, Quantity.Chlorophyll, [new(map.Time, map.Time, [])]),
            Layer.Of(Quantity.Chlorophyll, [Chl(map.Log10)]),
            new("sd_log10", "1", "standard deviation of log10 chlorophyll", [sea.ToImage(map.SdLog10)]),
            Layer.Of(Quantity.Chlorophyll, [Chl(map.PriorLog10)]) with
            {
                Name = "prior",
                LongName = "chlorophyll-a concentration that the pack expected",
            },
            new("anomaly_log10", "1", "merged minus prior, in log10", [sea.ToImage(map.AnomalyLog10)])
        );
        return sea.Cells;
    }
}
