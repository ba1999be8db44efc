using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Platforms.Simulated;

/// <summary>The water that a simulated platform floats in.</summary>
internal interface IOcean
{
    /// <summary>True log10 chlorophyll, or NaN where there is no water.</summary>
    double Log10Chl(GeoPoint place, DateTimeOffset time);

    Current CurrentAt(GeoPoint place);
}

/// <summary>
/// Water without a shore, whose chlorophyll is a pattern of slow waves. It serves for trying the program on a desk.
/// </summary>
/// <param name="current">The current everywhere. By default the water is still.</param>
internal sealed class WavyOcean(Current current = default) : IOcean
{
    public double Log10Chl(GeoPoint place, DateTimeOffset time)
    {
        double phase = (time - DateTimeOffset.UnixEpoch).TotalDays / 30;
        return -0.2 + (0.25 * double.SinPi((2 * place.Lon) + phase)) + (0.2 * double.CosPi((3 * place.Lat) - phase));
    }

    public Current CurrentAt(GeoPoint place) => current;
}
