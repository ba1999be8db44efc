using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// An ocean that changes steadily from each image to the next. Its currents move vehicles, not chlorophyll.
/// </summary>
internal sealed class ImageOcean(SeaSeries images, CurrentField? currents) : IOcean
{
    public CurrentField? Currents => currents;

    public double Log10Chl(GeoPoint place, DateTimeOffset time) =>
        images.Sea.CellAt(place) is >= 0 and int cell ? Log10Chl(cell, time) : double.NaN;

    public double Log10Chl(int cell, DateTimeOffset time)
    {
        double day = Math.Clamp(SeaSeries.DaysOf(time), images.Days[0], images.Days[^1]);
        int found = Array.BinarySearch(images.Days, day),
            next = ~found;
        return found >= 0
            ? images.Values[found, cell]
            : double.Lerp(
                images.Values[next - 1, cell],
                images.Values[next, cell],
                (day - images.Days[next - 1]) / (images.Days[next] - images.Days[next - 1])
            );
    }

    public Current CurrentAt(GeoPoint place) =>
        currents is not null && images.Sea.CellAt(place) is >= 0 and int cell
            ? new(currents.EastMps.Span[cell], currents.NorthMps.Span[cell])
            : default;
}
