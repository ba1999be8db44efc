using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;

namespace ChlEdge.Ground.Station.Web.Pictures;

/// <summary>Where a device took its readings, in order. One that was not used has no value.</summary>
internal sealed record Track(string Name, double[] Lat, double[] Lon, float?[] Chl)
{
    public static Track Of(string name, IEnumerable<LoggedReading> readings) =>
        Of(
            name,
            readings.Select(reading => reading.IsRejected ? reading.Reading with { Chl = double.NaN } : reading.Reading)
        );

    public static Track Of(string name, IEnumerable<Reading> readings)
    {
        Reading[] placed = [.. readings.Where(reading => reading.Position.IsValid)];
        return new(
            name,
            Array.ConvertAll(placed, reading => reading.Position.Lat),
            Array.ConvertAll(placed, reading => reading.Position.Lon),
            Array.ConvertAll(placed, reading => ApiJson.Number(reading.Chl))
        );
    }
}
