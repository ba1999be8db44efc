using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Numerics.Quality;

namespace ChlEdge.Device.Platforms.Real;

/// <summary>A value that is not yet a reading: the time, or the place, may only be known later.</summary>
/// <param name="Chl">Chlorophyll in mg/m3.</param>
/// <param name="Uptime">When it was taken.</param>
/// <param name="Fix">The position then, if there was one.</param>
internal sealed record UndatedValue(double Chl, TimeSpan Uptime, Fix? Fix);

/// <summary>
/// The latest pass through each metre of the upper ocean. A climb replaces the descent before it, and memory is bounded
/// however long the dive.
/// </summary>
internal sealed class DiveRecorder
{
    private const int DeepestM = 100;
    private const int MostPerMetre = 9;

    private readonly Layer?[] _layers = new Layer?[DeepestM];
    private int _metre = -1;

    public void Add(double depthM, ChlSample sample, TimeSpan uptime, Fix? fix)
    {
        int metre = (int)depthM;
        if (metre < DeepestM && !sample.Saturated)
        {
            Layer layer = (metre == _metre ? _layers[metre] : null) ?? (_layers[metre] = new([], uptime, fix));
            if (layer.Samples.Count < MostPerMetre)
            {
                layer.Samples.Add(new(depthM, sample.Chl));
            }
        }

        _metre = metre;
    }

    /// <summary>
    /// What a satellite would see, at the time and place of the shallowest samples, which count for most.
    /// </summary>
    public UndatedValue? NearSurface()
    {
        Layer[] layers = [.. _layers.OfType<Layer>()];
        return DiveProfile.NearSurfaceChl([.. layers.SelectMany(layer => layer.Samples)]) is { } chl
            ? new(chl, layers[0].Uptime, layers[0].Fix)
            : null;
    }

    public void Clear() => Array.Clear(_layers);

    private sealed record Layer(List<ProfileSample> Samples, TimeSpan Uptime, Fix? Fix);
}
